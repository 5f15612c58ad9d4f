const test = (number) => `
  it('fetches the list again (${number})', async () => {
    await app.launch();
    await $('android=new UiSelector().resourceId("refresh")').click();
    await expect(backend).toHaveReceived('GET /courts', { times: 2 });
  });`;

/** A spec for the Compose app, each of whose tests is a launch, a tap and a request. */
export const composeSpec = (tests) =>
  `import { app, backend } from 'backcourt/wdio';${Array.from({ length: tests }, (_, n) => test(n + 1)).join('')}`;
