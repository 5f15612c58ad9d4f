import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { sample } from '../../../../common/paths.js';
import { findSdk } from '../../../../harness/devices/adb/sdk.js';
import { startAppium, type Appium } from '../../../../harness/devices/appium/server.js';
import { Project, type Run } from '../../../support/cli.js';
import { oneWaitingOfFour } from '../../../support/device-specs.js';
import { awkward, stateOf, usePhones } from '../../../support/phones.js';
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

describe('a phone behind backcourt node --adb', function () {
  this.timeout(300_000);
  const desk = usePhones();
  let node: Run;
  let url: string;
  const trace = (...flags: string[]) => new Project().backcourt('trace', awkward.apk, '--device', url, ...flags).ended;

  before(async () => {
    await awkward.build();
    node = new Project().backcourt('node', '--adb', '--port', '0');
    url = `${(await node.prints(/^http:.*\d$/m))[0]}?adbPort=${desk.adb.port}`;
  });

  after(() => node && (node.child.kill(), node.ended));

  it('says why it cannot take an app with an old target', async () => {
    const { code, output } = await trace();
    assert.match(output, /INSTALL_FAILED_DEPRECATED_SDK_VERSION.*\n.*Raise its targetSdk/);
    assert.equal(code, 3);
  });

  it("replaces another signer's app only when told to, and grants its permissions after clearing", async () => {
    desk.phone.lowestTargetSdk = 23;
    await desk.adb.run('install', '-t', awkward.apk);
    assert.match((await trace()).output, /signed by another key.*--replace-app/);
    assert.match((await trace('--replace-app')).output, /On screen: .*"\[true\]"/);
  });

  it('puts back the settings that a rotation changes', async () => {
    const before = await stateOf(desk.phone);
    const spec = `import { app } from 'backcourt/wdio';
      it('turns', async () => { await app.launch(); await app.rotate('LANDSCAPE'); });`;
    const run = new Project({ 'a.spec.ts': spec }).backcourt('test', 'a.spec.ts', ...sampleApp, '--device', url);
    const { code, output } = await run.ended;
    assert.equal(code, 0, output);
    assert.deepEqual((await stateOf(desk.phone)).settings, before.settings);
  });
});

describe('Selenium Grid, relaying to our driver and to UiAutomator2', function () {
  this.timeout(1_200_000);
  const desk = usePhones();
  const grid = new Grid();
  const appiums: Record<string, Appium> = {};

  before(async () => {
    [appiums.Backcourt, appiums.UiAutomator2] = await Promise.all([
      startAppium({ warmDevices: ['embedded-1'] }),
      startAppium({ sdkRoot: findSdk().root }),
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
    const project = new Project(oneWaitingOfFour);
    const run = project.backcourt(
      'test',
      ...Object.keys(oneWaitingOfFour),
      ...sampleApp,
      '--device',
      grid.url,
      '--workers',
      '2',
    );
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
