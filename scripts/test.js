// `npm test`, also on a fresh clone. Arguments name the tiers to run in place of the usual ones, or `all`.
import { testAndroid } from './lib/android.js';
import { buildToRun } from './lib/build.js';
import { ScriptError, main, runNode } from './lib/process.js';
import { runStages } from './lib/stages.js';

/** The test files that need more than Node, by what they need. Every other file is a unit test, so none is left out. */
const files = {
  e2e: [
    'test/docs/*.test.ts',
    'test/harness/commands/on-a-device.test.ts',
    'test/harness/devices/appium/driver.test.ts',
    'test/harness/devices/embedded/runtime-download.test.ts',
    'test/harness/report/page.test.ts',
    'test/harness/trace/{live-probe,pool-view}.test.ts',
    'test/harness/wdio/{runs,workers}.test.ts',
    'test/releases/{on-a-device,types}.test.ts',
    'test/server/dashboard-page.test.ts',
    'test/server/fixtures/wiremock-agreement.test.ts',
  ],
  apps: [
    'test/harness/devices/embedded/{isolation,jetpack,process,screens}.test.ts',
    'test/harness/instrument/clients.test.ts',
  ],
  adb: ['test/harness/devices/adb/*.test.ts', 'test/harness/instrument/woven.test.ts'],
  grid: ['test/harness/devices/remote/grid.test.ts'],
  slow: [
    'test/harness/commands/{audit,audit-spec,init,watch-and-record}.test.ts',
    'test/harness/instrument/inputs.test.ts',
    'test/package/install.test.ts',
    'test/sample/order.test.ts',
  ],
};

function mocha(args) {
  // Mocha's own exit code is the number of failures, which could be mistaken for one of ours.
  return () => runNode('node_modules/mocha/bin/mocha.js', '--posix-exit-codes', '--forbid-only', ...args);
}

const notUnit = Object.values(files).flat();
const tiers = {
  unit: mocha(['test/**/*.test.ts', ...notUnit.flatMap((pattern) => ['--ignore', pattern])]),
  jvm: testAndroid,
  e2e: mocha(files.e2e),
  sample: () => runNode('bin/backcourt.js', 'test'),
  apps: mocha(files.apps),
  adb: mocha(files.adb),
  grid: mocha(files.grid),
  slow: mocha(files.slow),
};
const usual = ['unit', 'jvm', 'e2e', 'sample', 'apps'];

await main(async () => {
  const asked = process.argv.slice(2);
  const chosen = asked.includes('all') ? Object.keys(tiers) : asked.length > 0 ? asked : usual;
  const unknown = chosen.find((name) => !Object.hasOwn(tiers, name));
  if (unknown) throw new ScriptError(`There is no tier "${unknown}". Use all, or ${Object.keys(tiers).join(', ')}.`, 2);
  await buildToRun();
  await runStages(Object.fromEntries(chosen.map((name) => [name, tiers[name]])));
});
