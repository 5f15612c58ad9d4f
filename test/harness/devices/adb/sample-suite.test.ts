import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { sample } from '../../../../common/paths.js';
import { serverPackage } from '../../../stand-in/stand-in.js';
import { Project } from '../../../support/cli.js';
import { stateOf, usePhones } from '../../../support/phones.js';

describe('the sample suite, through adb and UiAutomator2', function () {
  this.timeout(1_200_000);
  const desk = usePhones(2);

  it('passes unchanged on two new devices side by side, and leaves them as they were', async () => {
    const before = await stateOf(desk.phone);
    assert.deepEqual(desk.phone.packages.list(), []);
    const project = new Project();
    const devices = desk.phones.flatMap(({ serial }) => ['--device', serial]);
    const { code, output } = await project.backcourt('test', ...devices).ended;
    assert.equal(code, 0, output);

    const tests = project.junit();
    const specFiles = readdirSync(sample.specs).filter((name) => name.endsWith('.spec.ts'));
    assert.deepEqual([...new Set(tests.map(({ file }) => file))].sort(), specFiles.sort());
    assert.deepEqual(
      tests.filter(({ failure, skipped }) => failure ?? skipped),
      [],
    );
    console.log(`      ${tests.length} specs passed`);

    for (const phone of desk.phones) {
      assert.deepEqual(phone.refused, []);
      assert.ok(phone.packages.has(serverPackage));
      assert.ok(phone.reversed.connections.size >= 2, 'the control line and the traffic went through adb');
      assert.deepEqual(await stateOf(phone), before);
    }
    assert.equal(await desk.adb.run('forward', '--list'), '');
  });
});
