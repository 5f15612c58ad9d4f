// Each of these fails. The test that runs them knows what each group's failures must say.
import { app, backend, clock } from 'backcourt/wdio';
import { open, tap } from '../../../specs/screens.js';

const missing = '~Sign-in';

describe('lists', () => {
  beforeEach(async () => {
    await open('account');
    await $('~Password').setValue('open-sesame');
  });

  it('for an action', () => $(missing).click());
  it('for a wait with its own message', () => $(missing).waitForDisplayed({ timeoutMsg: 'No button' }));
  it('for waitForEnabled', () => $(missing).waitForEnabled());
  it('for toBeDisplayed', () => expect($(missing)).toBeDisplayed());
  it('for toExist', () => expect($(missing)).toExist());
  it('for toHaveText', () => expect($(missing)).toHaveText('Sign in'));
  it('for a missing child', () => $('id=android:id/content').$(missing).click());
  it('for a missing parent', () => $(missing).$('~Email').click());
  it('for an index', () => $$(missing)[0].click());
  it('for a count', () => expect($$(missing)).toBeElementsArrayOfSize(1));
  it('for the texts of none', async () => expect(await $$(missing)).toHaveText('Sign in'));
  it('for a command in a condition', () => browser.waitUntil(() => $(missing).getText(), { timeout: 2000 }));
  it('for two at once', () => Promise.all([$(missing).click(), $('~Sign-In').click()]));
  it('for a missing await', () => void $(missing).click());
  it('for a soft claim, as the screen was then', async () => {
    await expect.soft($(missing)).toBeDisplayed();
    await app.kill();
  });
});

describe('lists nothing', () => {
  beforeEach(() => open('account'));

  it('for a wrong text', () => expect($('~Sign in')).toHaveText('Leave'));
  it('for a view that stays', () => $('~Sign in').waitForExist({ reverse: true }));
  it('for a condition that wants it absent', () =>
    browser.waitUntil(async () => !(await $(missing).isExisting()) && Date.now() < 0));
  it('after a wait that was caught, whose message is unchanged', async () => {
    const error = await $(missing)
      .waitForExist()
      .catch((thrown) => thrown);
    await expect($(missing)).not.toExist();
    expect(error.message).toBe('another failure');
  });
});

describe('says', () => {
  it('The app is not running', () => $(missing).click());
  it('The app has crashed', async () => {
    app.allow('crash');
    backend.stub('GET /feed', { json: { posts: [{ id: 1, author: 'Ann', text: 'No photo' }] } });
    await app.launch({ extras: { bug: 'crash' } });
    await $(missing).click();
  });
  it('The app is not in front', async () => {
    await open('account');
    await app.background();
    await $(missing).click();
  });
});

it('has steps', async () => {
  await open('account');
  await $('~Email').setValue('reader@example.test');
  await clock.advance({ seconds: 1 });
  await $('~Password').setValue('open-sesame');
  await tap('Sign in');
  await app.rotate('LANDSCAPE');
  await app.kill();
  await open('account');
  throw new Error('The end');
});

it('has many steps', async function () {
  this.timeout(200_000);
  await open('account');
  // More frames than the device keeps.
  const email = await $('~Email');
  for (let count = 0; count < 320; count++) await email.setValue(count);
  throw new Error('The end');
});

it('has a password on its screen', async () => {
  await open('account');
  await $('~Password').setValue('open-sesame');
  throw new Error('The end');
});
