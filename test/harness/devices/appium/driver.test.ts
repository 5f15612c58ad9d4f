import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { METHOD_MAP } from 'appium/driver.js';
import { AndroidUiautomator2Driver } from 'appium-uiautomator2-driver';
import { sample } from '../../../../common/paths.js';
import { EmbeddedDriver } from '../../../../harness/devices/appium/driver.js';
import { mobileCommands } from '../../../../harness/devices/appium/mobile/index.js';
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
    await assert.rejects(
      session.mobile('shake'),
      /has no "mobile: shake", and neither has UiAutomator2\. Its mobile: commands are/,
    );
    await assert.rejects(session.mobile('deepLink', { url: 'nothing://here' }), /unable to resolve/);
    await assert.rejects(session.mobile('installApp', { appPath: import.meta.filename }), /is not an APK/);
    await assert.rejects(find('~Refresh').setValue('text'), /is not editable/);
  });

  describe('beside the real UiAutomator2 driver', () => {
    type Route = Record<string, { command?: string; payloadParams?: { required?: readonly unknown[] } }>;
    type Parameters = { required?: readonly string[]; optional?: readonly string[] };
    const wayOut = 'Use an emulator or a phone: --device SERIAL\\.';
    const real = new AndroidUiautomator2Driver();
    const realMobile = Object.entries<{ command: string; params?: Parameters }>(
      AndroidUiautomator2Driver.executeMethodMap,
    );
    const realRoutes = Object.entries({ ...METHOD_MAP, ...AndroidUiautomator2Driver.newMethodMap } as Record<
      string,
      Route
    >);

    it('has each mobile: command with all of its arguments, or refuses it by name with a reason', async () => {
      assert.ok(realMobile.length > 100);
      for (const [title, { params: { required = [], optional = [] } = {} }] of realMobile) {
        const name = title.replace('mobile: ', '');
        const ours = mobileCommands[name];
        if (!ours) {
          await assert.rejects(session.mobile(name), new RegExp(`not support ${title}: it .+\\. ${wayOut}`), title);
          continue;
        }
        const forgotten = [...required, ...optional].filter((key) => ![...ours.takes, ...ours.lacks].includes(key));
        assert.deepEqual(forgotten, [], title);
      }
      const invented = Object.keys(mobileCommands).filter(
        (name) => !realMobile.some(([title]) => title === `mobile: ${name}`),
      );
      assert.deepEqual(invented, []);
    });

    it('has each route, or refuses it by name with a reason', async () => {
      const routes = { ...METHOD_MAP, ...EmbeddedDriver.newMethodMap };
      assert.deepEqual(
        realRoutes.map(([path]) => path).filter((path) => !(path in routes)),
        [],
      );
      // Appium itself answers these, before any driver.
      const appiums = ['getAppiumSessions', 'listCommands', 'listExtensions'];
      let refused = 0;
      for (const [path, route] of realRoutes) {
        for (const [method, { command, payloadParams }] of Object.entries(route)) {
          if (!command || command in EmbeddedDriver.prototype || appiums.includes(command)) continue;
          const url = path.replace(':sessionId', session.browser.sessionId).replaceAll(/:\w+/g, 'any');
          const body = Object.fromEntries((payloadParams?.required ?? []).map((key) => [String(key), 'any']));
          const response = await fetch(new URL(url, session.appium.url), {
            method,
            headers: { 'content-type': 'application/json' },
            body: method === 'POST' ? JSON.stringify(body) : undefined,
          });
          const { value } = (await response.json()) as { value: { message: string } };
          const why = command in real ? `: it .+\\. ${wayOut}` : ', and neither does UiAutomator2 in a native app';
          assert.match(value.message, new RegExp(`does not support ${command}${why}`));
          refused++;
        }
      }
      assert.ok(refused > 50);
    });
  });

  it('refuses an argument, a setting, a key or a context that it would have to ignore', async () => {
    const { browser, mobile, appId } = session;
    await assert.rejects(
      mobile('clickGesture', { elementID: '1' }),
      /mobile: clickGesture: The field "elementID" is unknown/,
    );
    assert.equal(await mobile('isAppInstalled', { appId, bundleId: 'for.another.platform' }), true);
    await assert.rejects(mobile('clickGesture', { x: 5 }), /Give all of x, y, or none/);
    await assert.rejects(mobile('setConnectivity', { wifi: 'off' }), /"wifi" must be true or false/);
    await assert.rejects(mobile('removeApp', { appId, keepData: true }), /keepData in mobile: removeApp.*--device/);
    await assert.rejects(browser.updateSettings({ allowInvisibleElements: true }), /allowInvisibleElements.*--device/);
    await browser.updateSettings({ allowInvisibleElements: false, waitForIdleTimeout: 0 });
    await assert.rejects(browser.pressKeyCode(187), /cannot press KEYCODE_APP_SWITCH.*--device/);
    await assert.rejects(session.shell('am', 'force-stop', '--user', '0', appId), /the words "--user 0 .*--device/);
    await assert.rejects(session.shell('input', 'keyevent', '--longpress', '4'), /cannot press --longpress/);
    await assert.rejects(browser.switchAppiumContext('WEBVIEW_1'), /no context WEBVIEW_1.*--device/);
    await assert.rejects(browser.executeScript('return 1', []), /does not support JavaScript/);
    await assert.rejects(browser.lock(), /does not support mobile: lock: it has no lock screen/);
  });

  it('tells WebdriverIO of its contexts, screen, clock and network', async () => {
    const { browser } = session;
    await browser.switchContext('NATIVE_APP');
    assert.deepEqual(await browser.getContexts(), ['NATIVE_APP']);
    assert.equal(await browser.getDisplayDensity(), 320);
    assert.equal(await browser.isLocked(), false);
    assert.deepEqual(await session.mobile('viewportRect'), { left: 0, top: 0, width: 720, height: 1600 });
    await browser.rotateDevice(0, 0, 90);
    assert.equal(await browser.getOrientation(), 'LANDSCAPE');

    const before = Math.floor(Date.now() / 1000) * 1000;
    const time = await browser.getDeviceTime();
    assert.match(time, /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d\d:\d\d$/);
    assert.ok(Date.parse(time) >= before && Date.parse(time) <= Date.now(), time);
    assert.match(String(await session.mobile('getDeviceTime', { format: '[year] YYYY' })), /^year \d{4}$/);

    await browser.setNetworkConnection(4);
    assert.deepEqual(await session.mobile('getConnectivity'), { wifi: false, data: true, airplaneMode: false });
    await browser.toggleWiFi(true);
    assert.equal(await browser.getNetworkConnection(), 6);
  });

  it('follows WebdriverIO’s deep link, background and relaunch', async () => {
    const { browser, appId } = session;
    await browser.deepLink('courtside://account', appId);
    await browser.background(0);
    assert.equal(await find('~Email').isDisplayed(), true);
    await browser.relaunchActiveApp();
    assert.equal(await browser.getCurrentActivity(), '.ui.FeedActivity');
    await browser.navigateTo('courtside://account');
    assert.equal(await find('~Email').isDisplayed(), true);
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
