import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageRoot, sample } from '../../../../common/paths.js';
import { freePort } from '../../../../common/processes/ports.js';
import { findSdk } from '../../../../harness/devices/adb/sdk.js';
import { Project, start } from '../../../support/cli.js';
import { launchingSpec, oneWaitingOfFour, waitingSpec } from '../../../support/device-specs.js';
import { stateOf, usePhones } from '../../../support/phones.js';
import { isAlive } from '../../../support/processes.js';

const sampleApp = ['--app', sample.apk, '--fixtures', sample.fixtures];

describe('backcourt test on an adb device', function () {
  this.timeout(300_000);
  const desk = usePhones();
  const device = () => ['--device', desk.phone.serial];

  it('keeps an isolated device in airplane mode whatever the spec does, and outlives a dead UiAutomator2', async () => {
    const before = await stateOf(desk.phone);
    const project = new Project({
      'isolated.spec.mjs': `
        import { app, backend } from 'backcourt/wdio';
        const flying = async () => (await driver.execute('mobile: getConnectivity', {})).airplaneMode;
        describe('isolated', () => {
          it('goes offline and online', async () => {
            await app.goOffline();
            await app.launch();
            await expect(app).toHaveFailed('GET /feed');
            await app.goOnline();
            await driver.execute('mobile: setConnectivity', { airplaneMode: false, wifi: true });
            await driver.setNetworkConnection(6);
            expect(await flying()).toBe(true);
            await app.launch();
            await expect(backend).toHaveReceived('GET /feed', { times: 1 });
            await app.goOffline();
            await driver.execute('mobile: shell', { command: 'am', args: ['force-stop', 'io.appium.uiautomator2.server'] });
          });
          it('is still isolated after a reset', async () => {
            expect(await flying()).toBe(true);
            await app.launch();
            await expect($('~Refresh')).toExist();
          });
        });`,
    });
    const { code, output } = await project.backcourt(
      'test',
      'isolated.spec.mjs',
      ...sampleApp,
      ...device(),
      '--isolate',
    ).ended;
    assert.equal(code, 0, output);
    const switches = desk.phone.history.filter((words) => words[2] === 'airplane-mode').map((words) => words[3]);
    assert.equal(switches.indexOf('disable'), switches.length - 1, 'airplane mode ended once, after the run');
    assert.deepEqual(await stateOf(desk.phone), before);
  });

  for (const command of ['backcourt test', 'wdio run']) {
    it(`puts the device back when ${command} is interrupted`, async () => {
      const before = await stateOf(desk.phone);
      const backcourt = { app: sample.apk, fixtures: sample.fixtures, device: desk.phone.serial, isolate: true };
      const config = `withBackcourt(${JSON.stringify({ specs: ['./a.spec.mjs'], backcourt })})`;
      const project = new Project({
        'a.spec.mjs': waitingSpec,
        'wdio.conf.mjs': `import { withBackcourt } from 'backcourt/wdio';\nexport const config = ${config};`,
      });
      const wdio = [join(packageRoot, 'node_modules', '@wdio', 'cli', 'bin', 'wdio.js'), 'run', 'wdio.conf.mjs'];
      const run =
        command === 'wdio run' ? start(process.execPath, wdio, { cwd: project.folder }) : project.backcourt('test');
      await run.prints(/waiting on/);
      run.child.kill('SIGINT');
      assert.notEqual((await run.ended).code, 0);
      assert.deepEqual(await stateOf(desk.phone), before);
    });
  }

  it('fails only the file whose device is unplugged, and runs the rest on the other device', async () => {
    const project = new Project(oneWaitingOfFour);
    const run = project.backcourt(
      'test',
      ...Object.keys(oneWaitingOfFour),
      ...sampleApp,
      ...device(),
      '--device',
      'embedded',
    );
    await run.prints(new RegExp(`waiting on ${desk.phone.serial}`));
    await desk.adb.run('disconnect', desk.phone.serial);
    const { code, output } = await run.ended;
    assert.equal(code, 1, output);

    const failures = project.junit().filter(({ failure }) => failure);
    assert.deepEqual(
      failures.map(({ file }) => file),
      ['a.spec.mjs', 'a.spec.mjs'],
      output,
    );
    assert.match(failures[0].failure!, /The device 127\.0\.0\.1:\d+ was lost/);
    assert.match(failures[1].failure!, /is not connected/);
    assert.equal(project.junit().length, 5);
  });

  describe('named as an AVD', () => {
    let handlerPid: () => number;

    /** An SDK with the real adb, and an emulator program of ours. */
    function projectWithSdk() {
      const sdk = new Project().folder;
      symlinkSync(dirname(findSdk().adb), join(sdk, 'platform-tools'));
      const folder = join(sdk, 'emulator');
      mkdirSync(folder);
      copyFileSync('/bin/sleep', join(folder, 'crashpad_handler'));
      handlerPid = () => Number(readFileSync(join(folder, 'handler.pid'), 'utf8'));
      const script = join(packageRoot, 'test', 'stand-in', 'emulator.ts');
      const command = `exec "${process.execPath}" --import "${import.meta.resolve('tsx')}" "${script}" "$@" -folder "${folder}"`;
      writeFileSync(join(folder, 'emulator'), `#!/bin/sh\n${command}\n`, { mode: 0o755 });
      return new Project({ 'a.spec.mjs': launchingSpec }, { ANDROID_HOME: sdk });
    }

    it('is started, waited for and stopped, with the crash handler that it leaves', async () => {
      const { code, output } = await projectWithSdk().backcourt(
        'test',
        'a.spec.mjs',
        ...sampleApp,
        '--device',
        'Pixel_API_35',
      ).ended;
      assert.equal(code, 0, output);
      const port = Number(/Starting the emulator Pixel_API_35\n.* on emulator-(\d+)/.exec(output)?.[1]);
      assert.equal(await freePort(port), port);
      assert.equal(isAlive(handlerPid()), false);
    });

    it("gives the emulator's own words when it cannot start, and lists the AVDs for a wrong name", async () => {
      const broken = await projectWithSdk().backcourt('trace', sample.apk, '--device', 'Broken').ended;
      assert.match(
        broken.output,
        /The emulator for Broken ended before it had booted.*\n.*requires hardware acceleration/,
      );
      assert.equal(broken.code, 3);
      const wrong = await projectWithSdk().backcourt('trace', sample.apk, '--device', 'Pixel').ended;
      assert.match(wrong.output, /Or name an AVD: Pixel_API_35, Broken\./);
    });
  });
});
