import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { sample } from '../../../../common/paths.js';
import { EmbeddedDevice } from '../../../../harness/devices/embedded/device.js';
import { embeddedSession } from '../../../support/embedded-session.js';

describe('the Appium driver of the embedded device', () => {
  const session = embeddedSession(() => sample.apk);
  const find = (selector: string) => session.browser.$(selector);
  beforeEach(() => session.mobile('activateApp', { appId: session.appId }));

  it('finds the same element by every strategy', async () => {
    const { elementId } = await find('~Account').getElement();
    assert.ok(elementId);
    for (const selector of [
      'id=open_account',
      `id=${session.appId}:id/open_account`,
      '#open_account',
      '//android.widget.Button[@text="Account"]',
      'android=new UiSelector().className(android.widget.Button.class).textStartsWith("acc").clickable(true)',
      'android=new UiSelector().description("Lab").fromParent(new UiSelector().resourceIdMatches(".*_account"))',
      'android=new UiSelector().className("android.widget.Button").instance(2)',
    ]) {
      assert.equal((await find(selector).getElement()).elementId, elementId, selector);
    }
    assert.equal(await session.browser.$$('android.widget.Button').length, 4);
  });

  it('says what is wrong with a selector, a command or an intent', async () => {
    const search = (using: string, value: string) => session.browser.findElements(using, value);
    await assert.rejects(search('xpath', '//['), /is not an XPath 1.0 expression/);
    await assert.rejects(search('-android uiautomator', 'new UiSelector().txet("a")'), /has no method txet/);
    await assert.rejects(search('-android uiautomator', 'new UiSelector().text("a"'), /Expected a closing bracket/);
    await assert.rejects(session.mobile('fingerprint'), /has no "mobile: fingerprint"\. Its mobile: commands are/);
    await assert.rejects(session.mobile('deepLink', { url: 'nothing://here' }), /unable to resolve/);
    await assert.rejects(session.mobile('installApp', { appPath: import.meta.filename }), /is not an APK/);
    await assert.rejects(find('~Refresh').setValue('text'), /is not editable/);
  });

  it('keeps typed text across a rotation, and goes back to the activity below', async () => {
    await find('~Account').click();
    await find('android.widget.EditText').setValue('naïve ');
    await find('android.widget.EditText').addValue('<reader>');
    await session.browser.setOrientation('LANDSCAPE');
    assert.match(await session.browser.getPageSource(), /rotation="1"[^]*text="naïve &lt;reader&gt;"/);
    const png = Buffer.from(await session.browser.takeScreenshot(), 'base64');
    assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(20)], [1600, 720]);
    await session.browser.back();
    assert.equal(await session.mobile('getCurrentActivity'), '.ui.FeedActivity');
  });

  it('reports the app in front, behind and stopped, and its elements as stale after that', async () => {
    const { elementId } = await find('~Refresh').getElement();
    assert.equal(await session.state(), 4);
    await session.mobile('backgroundApp');
    assert.equal(await session.state(), 3);
    assert.equal(await session.mobile('terminateApp', { appId: session.appId }), true);
    assert.equal(await session.state(), 1);
    await assert.rejects(session.browser.getElementText(elementId), /no longer on the screen/);
  });

  it('splits words as a phone’s shell would', async () => {
    await session.shell('setprop', 'debug.test', `'it'\\''s "two" $words'`);
    assert.equal(await session.shell('getprop', 'debug.test'), `it's "two" $words`);
    await assert.rejects(session.shell('setprop', 'debug.test', 'a;b'), /would act on the ;/);
  });
});

describe('an embedded device', () => {
  it('takes system requests only from its harness, says when its JVM has died, and leaves no files', async () => {
    const device = await EmbeddedDevice.start();
    const ownFolders = () =>
      readdirSync(tmpdir()).filter((name) => name.startsWith(`backcourt-device-${process.pid}-`));
    try {
      const stranger = await fetch(`http://127.0.0.1:${device.port}/system/packages`, { method: 'POST' });
      assert.match(await stranger.text(), /not from the harness/);
      assert.equal(ownFolders().length, 1);
      process.kill(device.pid, 'SIGKILL');
      await assert.rejects(device.packages(), /The embedded device's JVM has died: SIGKILL/);
      assert.deepEqual(ownFolders(), []);
    } finally {
      await device.stop();
    }
  });
});
