import assert from 'node:assert/strict';
import { sample } from '../../../../common/paths.js';
import { Undo } from '../../../../common/processes/undo.js';
import { findDevice, prepareAdb } from '../../../../harness/devices/adb/prepare.js';
import { findSdk } from '../../../../harness/devices/adb/sdk.js';
import { instrument } from '../../../../harness/instrument/instrument.js';
import { animationScales, StandIn } from '../../../stand-in/stand-in.js';
import { Project } from '../../../support/cli.js';
import { awkward, stateOf, usePhones } from '../../../support/phones.js';

describe('setting up an adb device', function () {
  this.timeout(300_000);
  const desk = usePhones();
  const undo = new Undo();
  let properties: Record<string, string>;

  const shell = (line: string) => desk.adb.run('-s', desk.phone.serial, 'shell', line);
  const installOriginal = () =>
    desk.adb.run('-s', desk.phone.serial, 'install', '-t', '--bypass-low-target-sdk-block', awkward.apk);
  async function prepare(options = {}) {
    const all = { app: awkward.apk, ...options };
    const adb = await findDevice(desk.phone.serial, findSdk(), all, undo);
    return prepareAdb(adb, await instrument(awkward.apk), all, undo);
  }

  before(async () => {
    await awkward.build();
    properties = { ...desk.phone.properties };
  });

  afterEach(async () => {
    await undo.run();
    await desk.phone.packages.uninstall(awkward.id);
    await desk.phone.device.connectivity({ airplaneMode: false, wifi: true });
    Object.assign(desk.phone.properties, properties);
  });

  describe('the stand-in', () => {
    it('fails on an unknown command, and on a word that sh would act on', async () => {
      await assert.rejects(shell('reboot'), { code: 127, stderr: /reboot: inaccessible or not found/ });
      await assert.rejects(shell('echo (a)'), { stderr: /syntax error/ });
      assert.equal(await shell(`echo {"a":   "b  c"}`), '{a: b  c}');
    });

    it("refuses a testOnly app, an old target, and UiAutomator2's server until it is installed", async () => {
      const install = (...flags: string[]) => desk.adb.run('-s', desk.phone.serial, 'install', ...flags, awkward.apk);
      await assert.rejects(install(), /INSTALL_FAILED_TEST_ONLY/);
      await assert.rejects(install('-t'), /INSTALL_FAILED_DEPRECATED_SDK_VERSION/);
      const runner = 'io.appium.uiautomator2.server.test/androidx.test.runner.AndroidJUnitRunner';
      await assert.rejects(shell(`am instrument -w ${runner}`), /INSTRUMENTATION_FAILED/);
    });
  });

  describe('installing', () => {
    it('gets a testOnly app with an old target on, with its permissions, and removes it afterwards', async () => {
      const { access } = await prepare();
      assert.ok(desk.phone.packages.has(awkward.id));
      assert.deepEqual(access.kind === 'adb' && access.permissions, ['android.permission.CAMERA']);
      await undo.run();
      assert.ok(!desk.phone.packages.has(awkward.id));
    });

    it("leaves a phone's copy alone when another key signed it, unless it is told to replace it", async () => {
      await installOriginal();
      await assert.rejects(prepare(), /already has dev\.backcourt\.awkward, signed by another key.*--replace-app/);
      await undo.run();
      assert.ok(desk.phone.packages.has(awkward.id));
      assert.equal((await prepare({ replaceApp: true })).name, desk.phone.serial);
    });

    it("replaces an emulator's copy unasked", async () => {
      await installOriginal();
      desk.phone.properties['ro.boot.qemu'] = '1';
      desk.phone.history.length = 0;
      await prepare();
      assert.ok(desk.phone.history.some((words) => words.join(' ') === `cmd package uninstall ${awkward.id}`));
    });
  });

  it('switches airplane mode off for the run, and puts everything back afterwards', async () => {
    await shell('cmd connectivity airplane-mode enable; settings put system user_rotation 3');
    await desk.adb.run('-s', desk.phone.serial, 'reverse', 'tcp:0', 'tcp:1');
    const before = await stateOf(desk.phone);
    await prepare();
    assert.equal((await desk.phone.device.connectivity()).airplaneMode, false);

    // What a worker leaves behind when it is killed.
    await desk.adb.run('-s', desk.phone.serial, 'reverse', 'tcp:0', 'tcp:2');
    await shell(
      'setprop debug.backcourt.server x; settings put system user_rotation 1; settings put global hidden_api_policy 1',
    );
    await undo.run();
    assert.deepEqual(await stateOf(desk.phone), before);
  });

  it('turns the animations on again after an interrupted run, also where no setting named them', async () => {
    await shell('settings put global window_animation_scale 0.5; settings delete global animator_duration_scale');
    await prepare();
    for (const name of animationScales) await shell(`settings put global ${name} 0.0`);
    await undo.run();
    // Android keeps the last scale when its setting is deleted.
    assert.deepEqual(
      animationScales.map((name) => desk.phone.settings.get(`global ${name}`)),
      ['0.5', '1.0', '1.0'],
    );
  });

  it('keeps the screen on for the run', async () => {
    await prepare();
    assert.equal(await shell('settings get global stay_on_while_plugged_in'), '15');
    await undo.run();
    assert.equal(await shell('settings get global stay_on_while_plugged_in'), 'null');
  });

  it('waits for a device that is still booting', async () => {
    desk.phone.properties['sys.boot_completed'] = '';
    const told: string[] = [];
    const onProgress = (message: string) => {
      told.push(message);
      desk.phone.properties['sys.boot_completed'] = '1';
    };
    await prepare({ onProgress });
    assert.equal(told[0], `Waiting for ${desk.phone.serial} to boot`);
  });

  it('says what an old device cannot do', async () => {
    desk.phone.properties['ro.build.version.sdk'] = '29';
    await assert.rejects(prepare({ isolate: true }), /cannot be isolated: below API level 30/);
    desk.phone.properties['ro.build.version.sdk'] = '25';
    await assert.rejects(prepare(), /has API level 25, and Appium needs 26/);
  });

  describe('a device that cannot be used', () => {
    async function assertRefused(serial: string, message: RegExp) {
      const { code, output } = await new Project().backcourt('trace', sample.apk, '--device', serial).ended;
      assert.match(output, message);
      assert.equal(code, 3);
    }

    it('is missing', () =>
      assertRefused('R58M', /The device R58M is not connected: adb sees 127\.0\.0\.1:\d+\. Start it/));

    it('is unauthorised', async () => {
      const locked = await StandIn.start({ device: desk.phone.device });
      locked.faults.unauthorised = true;
      try {
        await desk.adb.run('connect', locked.serial).catch(() => undefined);
        await assertRefused(locked.serial, /is unauthorised\. Unlock it, and accept/);
      } finally {
        await desk.adb.run('disconnect', locked.serial);
        await locked.stopAnswering();
      }
    });

    it('is offline', async () => {
      const frozen = await StandIn.start({ device: desk.phone.device });
      await desk.adb.run('connect', frozen.serial);
      await frozen.stopAnswering();
      await assertRefused(frozen.serial, /is offline\. Plug it in again/);
    });
  });
});
