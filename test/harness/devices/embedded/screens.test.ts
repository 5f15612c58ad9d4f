import assert from 'node:assert/strict';
import { PNG } from 'pngjs';
import { embeddedSession } from '../../../support/embedded-session.js';
import { testApp } from '../../../support/test-apps.js';

describe('activities and windows on the embedded device', () => {
  const session = embeddedSession(() => testApp('platform'));
  const { byText, hear, mobile, shell } = session;
  const tap = (name: string) => session.browser.$(`~${name}`).click();
  async function colourAt(x: number, y: number) {
    const { width, data } = PNG.sync.read(Buffer.from(await session.browser.takeScreenshot(), 'base64'));
    return data.subarray(4 * (y * width + x)).toString('hex', 0, 3);
  }

  beforeEach(async () => {
    await mobile('activateApp', { appId: session.appId });
    await session.browser.$('~Count').waitForExist();
  });

  it('creates providers first, and leaves a splash screen on its timer', async () => {
    await hear('provider created', 'main created: instance 1');
    await session.browser.back();
    assert.equal(await session.state(), 3);
  });

  it('runs two activities’ lifecycles in Android’s order, and returns a result', async () => {
    await tap('Pick');
    await hear('main paused', 'picker resumed', 'main stopped');
    const list = 'new UiScrollable(new UiSelector().scrollable(true))';
    await session.browser.$(`android=${list}.scrollIntoView(new UiSelector().text("Row 47"))`).click();
    await hear('result 7: Row 47');
    await tap('Pick');
    await session.browser.back();
    await hear('result 7: none');
  });

  it('scrolls by gesture until the list says that it has ended', async () => {
    await tap('Pick');
    const { elementId } = await session.browser.$('id=android:id/list').getElement();
    assert.equal(await mobile('scrollGesture', { elementId, direction: 'down', percent: 0.5 }), true);
    assert.equal(await byText('Row 1').isExisting(), false);
    assert.equal(await mobile('scrollGesture', { elementId, direction: 'down', percent: 5 }), false);
    assert.equal(await byText('Row 60').isExisting(), true);
  });

  it('flings, and scrolls to an element by UiAutomator2’s command and by WebdriverIO’s', async () => {
    await tap('Pick');
    const list = await session.browser.$('id=android:id/list').getElement();
    assert.equal(await mobile('flingGesture', { element: list, direction: 'down', speed: 1000 }), true);
    assert.equal(await mobile('flingGesture', { element: list, direction: 'down' }), false);
    assert.equal(await byText('Row 60').isExisting(), true);
    const scrollTo = (text: string) =>
      mobile('scroll', { strategy: '-android uiautomator', selector: `new UiSelector().text("${text}")` });
    await scrollTo('Row 2');
    assert.equal(await byText('Row 2').isExisting(), true);
    await byText('Row 25').scrollIntoView({ scrollableElement: list, percent: 0.5, duration: 800 });
    assert.equal(await byText('Row 2').isExisting(), false);
    // WebdriverIO returns this one error rather than throw it.
    assert.equal(((await scrollTo('Row 61')) as { error: string }).error, 'no such element');
  });

  it('plays a drag and a long press given as W3C actions', async () => {
    await tap('Pick');
    const finger = () => session.browser.action('pointer', { parameters: { pointerType: 'touch' } });
    await finger()
      .move({ origin: await byText('Row 3').getElement() })
      .down()
      .pause(1500)
      .up()
      .perform();
    await hear('held Row 3');
    await finger().move({ x: 300, y: 1400 }).down().move({ x: 300, y: 400, duration: 200 }).up().perform();
    assert.equal(await byText('Row 3').isExisting(), false);
  });

  it('shows only a dialog while it is open, and cancels it on Back', async () => {
    await tap('Delete');
    assert.equal(await session.browser.$('~Count').isExisting(), false);
    await session.browser.back();
    await hear('cancelled');
    await tap('Delete');
    await session.browser.$('id=android:id/button1').click();
    await hear('confirmed');
  });

  it('opens the options menu', async () => {
    await tap('More options');
    await byText('Settings').click();
    await hear('chose Settings');
  });

  it('lets XPath find a toast, and draws it', async () => {
    assert.equal(await colourAt(360, 1460), 'fafafa');
    await tap('Toast');
    assert.equal(await session.browser.$('//android.widget.Toast').getText(), 'Saved <all> & "more"');
    assert.equal(await colourAt(360, 1460), '303034');
  });

  it('takes a permission request for an alert, but not a dialog with no title', async () => {
    await tap('Camera');
    assert.equal(await session.browser.getAlertText(), 'Allow CAMERA?');
    await session.browser.dismissAlert();
    await hear('permission [-1]');
    await tap('Camera');
    await session.browser.acceptAlert();
    await hear('permission [0]');
    await tap('Delete');
    await assert.rejects(session.browser.acceptAlert(), { name: 'no such alert', message: /click its button/ });
  });

  it('asks for a permission until it is granted, and takes it back with the data', async () => {
    const answer = (id: string) => session.browser.$(`id=com.android.permissioncontroller:id/${id}`).click();
    await tap('Camera');
    await answer('permission_deny_button');
    await hear('permission [-1], now -1');
    await tap('Camera');
    await answer('permission_allow_button');
    await hear('permission [0], now 0');
    await tap('Camera');
    await hear('permission [0], now 0');
    await mobile('clearApp', { appId: session.appId });
    assert.deepEqual(await mobile('getPermissions', { type: 'denied' }), ['android.permission.CAMERA']);
    await mobile('changePermissions', { permissions: 'all' });
    assert.deepEqual(await mobile('getPermissions', { type: 'denied' }), []);
  });

  it('recreates an activity on rotation, unless it has locked the screen', async () => {
    await tap('Count');
    await session.browser.setOrientation('LANDSCAPE');
    await hear('main created: instance 2, 1 taps');
    await tap('Pick');
    assert.equal(await session.browser.getOrientation(), 'PORTRAIT');
    await assert.rejects(session.browser.setOrientation('LANDSCAPE'), /has locked it/);
  });

  it('restores saved state in a new process after a kill in the background', async () => {
    await tap('Count');
    await tap('Count');
    await mobile('backgroundApp');
    await shell('am', 'kill', session.appId);
    await mobile('activateApp', { appId: session.appId });
    await hear('has died', 'provider created', 'main created: instance 1, 2 taps');
  });

  it('hands a deep link to the activity that is on top', async () => {
    await mobile('deepLink', { url: 'platform://court/3?a=1&b=2' });
    await hear('link platform://court/3?a=1&b=2');
    assert.ok(!(await session.log()).some((line) => line.includes('main created')));
  });
});
