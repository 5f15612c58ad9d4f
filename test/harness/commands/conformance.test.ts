import assert from 'node:assert/strict';
import { Project } from '../../support/cli.js';
import { stateOf, usePhones } from '../../support/phones.js';

describe('doctor --conformance', function () {
  this.timeout(900_000);
  const desk = usePhones();
  const compareWith = (...flags: string[]) =>
    new Project().backcourt('doctor', '--device', desk.phone.serial, '--conformance', ...flags).ended;

  it('finds a sound device the same as the embedded one, and leaves it as it was', async () => {
    const before = await stateOf(desk.phone);
    const { code, output } = await compareWith('--json');
    assert.equal(code, 0, output);
    const { conformance } = JSON.parse(output.slice(output.indexOf('{\n')));
    assert.deepEqual(conformance.differences, []);
    assert.equal(conformance.scenarios.length, 13);
    assert.match(conformance.setting.device, /Android 15 \(API level 35\), .*, adb$/);
    assert.deepEqual(desk.phone.refused, []);
    assert.deepEqual(await stateOf(desk.phone), before);
  });

  it('reports a device that says it has cleared the app’s data, and has not', async () => {
    const { device } = desk.phone;
    device.clearData = device.forceStop;
    const { code, output } = await compareWith();
    assert.equal(code, 1, output);
    assert.match(output, /^## Conformance$/m);
    const report = output.slice(output.indexOf('## Conformance'));
    assert.match(
      report,
      /### A fresh start after a reset\n\nSteps: launch.*\n\n {4}embedded: 1\. GET \S+\/feed, cache miss, .*\n {4}device: {3}1\. GET \S+\/feed, cache (?!miss)/,
    );
    assert.match(report, /<summary>Timeline and log: device<\/summary>\n\n {4}> launch/);
    assert.match(report, /differ in \d+ of 13 scenarios\.\n$/);
    assert.ok(!report.includes(desk.phone.serial));
  });
});
