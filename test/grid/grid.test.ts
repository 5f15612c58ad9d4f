import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { startAppium, type Appium } from '../../harness/devices/appium/server.js';
import { findSdk } from '../../harness/devices/adb/sdk.js';
import { sample } from '../../harness/devices/paths.js';
import { Project } from '../adb/support/cli.js';
import { stateOf, useDesk } from '../adb/support/desk.js';
import { launchingSpec, waitingSpec } from '../adb/support/specs.js';
import { Grid } from './grid.js';

const sampleApp = ['--app', sample.apk, '--fixtures', sample.fixtures];

describe('a remote Appium', function () {
  this.timeout(300_000);

  it('started with backcourt node runs a trace from the URL that it prints', async () => {
    const project = new Project();
    const node = project.backcourt('node', '--port', '0');
    try {
      const [url] = await node.prints(/^http:.*Backcourt$/m);
      const { code, output } = await project.backcourt(
        'trace',
        sample.apk,
        '--fixtures',
        sample.fixtures,
        '--device',
        url,
      ).ended;
      assert.equal(code, 0, output);
      assert.match(output, /GET https:\/\/api\.example\.test\/feed: cache miss, 1 attempt, 1 arrival, delivered, 200/);
    } finally {
      node.child.kill();
      await node.ended;
    }
  });
});

describe('Selenium Grid, relaying to our driver and to UiAutomator2', function () {
  this.timeout(1_200_000);
  const desk = useDesk();
  const grid = new Grid();
  const appiums: Record<string, Appium> = {};

  before(async () => {
    [appiums.Backcourt, appiums.UiAutomator2] = await Promise.all([
      startAppium({ embeddedOnly: true, warmDevices: ['embedded-1'] }),
      startAppium({ env: { ANDROID_HOME: findSdk().root } }),
      grid.start(),
    ]);
    const phone = { 'appium:udid': desk.phone.serial, 'appium:adbPort': desk.adb.port };
    await Promise.all([
      grid.addNode(appiums.Backcourt.url, { 'appium:automationName': 'Backcourt' }),
      grid.addNode(appiums.UiAutomator2.url, { 'appium:automationName': 'UiAutomator2', ...phone }),
    ]);
  });

  after(() => Promise.all([grid.stop(), ...Object.values(appiums).map((appium) => appium.stop())]));

  it('runs the whole sample suite on both nodes', async () => {
    const before = await stateOf(desk.phone);
    const project = new Project();
    const { code, output } = await project.backcourt('test', '--device', grid.url, '--workers', '2').ended;
    assert.equal(code, 0, output);

    const specFiles = readdirSync(sample.specs).filter((name) => name.endsWith('.spec.ts'));
    assert.equal(new Set(project.junit().map(({ file }) => file)).size, specFiles.length);
    const sessionsOnPhone = desk.phone.history.filter((words) => words[1] === 'instrument').length;
    assert.ok(sessionsOnPhone > 0 && sessionsOnPhone < specFiles.length, `${sessionsOnPhone} files ran on the phone`);
    assert.equal(desk.phone.reversed.connections.size, 0, 'the phone used the advertised address, not adb');
    assert.deepEqual(desk.phone.refused, []);
    assert.deepEqual(await stateOf(desk.phone), before);
  });

  it('fails the test whose node dies, clearly, and finishes the others', async () => {
    const files = {
      'a.spec.mjs': waitingSpec,
      'b.spec.mjs': launchingSpec,
      'c.spec.mjs': launchingSpec,
      'd.spec.mjs': launchingSpec,
    };
    const project = new Project(files);
    const run = project.backcourt('test', ...Object.keys(files), ...sampleApp, '--device', grid.url, '--workers', '2');
    const [, driver] = await run.prints(/waiting on \S+ with (\w+)\n/);
    process.kill(appiums[driver].pid, 'SIGKILL');
    const { code, output } = await run.ended;
    assert.equal(code, 1, output);

    const tests = project.junit();
    const failures = tests.filter(({ failure }) => failure);
    assert.deepEqual(
      failures.map(({ name }) => name),
      ['waits'],
      output,
    );
    assert.match(failures[0].failure!, /^The device http:\/\/127\.0\.0\.1:\d+ was lost/);
    assert.equal(tests.length, 5, output);
  });
});
