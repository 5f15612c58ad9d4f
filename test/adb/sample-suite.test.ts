import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { sample } from '../../harness/devices/paths.js';
import { PrivateAdb } from '../stand-in/adb-server.js';
import { serverPackage, serverTestPackage, StandIn } from '../stand-in/stand-in.js';
import { needPrograms, Project } from './support/cli.js';

describe('the sample suite, through adb and UiAutomator2', function () {
  this.timeout(1_200_000);
  let adb: PrivateAdb;
  let phones: StandIn[] = [];

  before(async function () {
    needPrograms(this, 'adb', 'apksigner');
    adb = await PrivateAdb.start();
    phones = await Promise.all([StandIn.start(), StandIn.start()]);
    for (const { serial } of phones) await adb.run('connect', serial);
  });

  after(() => Promise.all([adb?.stop(), ...phones.map((phone) => phone.stop())]));

  it('passes unchanged on two new devices side by side, and leaves them as they were', async () => {
    const project = new Project(adb.env);
    const { code, output } = await project.backcourt('test', ...phones.flatMap(({ serial }) => ['--device', serial]))
      .ended;
    assert.equal(code, 0, output);

    const tests = project.junit();
    const specFiles = readdirSync(sample.specs).filter((name) => name.endsWith('.spec.ts'));
    assert.deepEqual([...new Set(tests.map(({ file }) => file))].sort(), specFiles.sort());
    assert.deepEqual(
      tests.filter(({ failure, skipped }) => failure ?? skipped),
      [],
    );
    console.log(`      ${tests.length} specs passed`);

    for (const phone of phones) {
      assert.deepEqual(phone.refused, []);
      assert.ok(phone.reversed.connections.size >= 2, 'the control line and the traffic went through adb');
      assert.deepEqual(phone.reversed.list(), []);
      assert.deepEqual(
        phone.packages
          .list()
          .map((app) => app.package)
          .sort(),
        [serverPackage, serverTestPackage],
      );
      assert.deepEqual([...phone.settings], [['system accelerometer_rotation', '1']]);
      assert.equal(await phone.device.getProperty('debug.backcourt.server'), '');
      assert.equal((await phone.device.connectivity()).airplaneMode, false);
    }
    assert.equal(await adb.run('forward', '--list'), '');
  });
});
