// Spec files for the sample app, for tests of what happens around a spec.

const launching = `
  it('shows the feed', async () => {
    await app.launch();
    await expect(backend).toHaveReceived('GET /feed', { times: 1 });
    await expect($('~Refresh')).toExist();
  });`;

const specOf = (tests: string) =>
  `import { app, backend } from 'backcourt/wdio';\ndescribe('the app', () => {${tests}\n});`;

export const launchingSpec = specOf(launching);

/** Its first test says where it runs, and then goes on using the device until something ends it. */
export const waitingSpec = specOf(`
  it('waits', async () => {
    await app.launch();
    const { udid, automationName } = browser.capabilities;
    console.log('waiting on', udid, 'with', automationName);
    await $('~Never').waitForExist({ timeout: 50_000, interval: 200 });
  });${launching}`);

/** For losing a device under the first file, while the others are still to run. */
export const oneWaitingOfFour = {
  'a.spec.mjs': waitingSpec,
  'b.spec.mjs': launchingSpec,
  'c.spec.mjs': launchingSpec,
  'd.spec.mjs': launchingSpec,
};
