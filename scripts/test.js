// `npm test`, also on a fresh clone. Arguments name the tiers to run in place of the usual ones, or `all`.
import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { testAndroid } from './lib/android.js';
import { buildToRun } from './lib/build.js';
import { ScriptError, main, root, runNode } from './lib/process.js';
import { runStages } from './lib/stages.js';

/** The files and folders of test/ that need more than Node. Every other file is a unit test, so none is left out. */
const needs = {
  e2e: [
    'docs/',
    'harness/commands/on-a-device.test.ts',
    'harness/devices/appium/driver.test.ts',
    'harness/devices/embedded/runtime-download.test.ts',
    'harness/devices/proxy.test.ts',
    'harness/report/page.test.ts',
    'harness/report/page-links.test.ts',
    'harness/report/page-timeline.test.ts',
    'harness/trace/live-probe.test.ts',
    'harness/trace/pool-view.test.ts',
    'harness/wdio/runs.test.ts',
    'harness/wdio/verdicts.test.ts',
    'harness/wdio/workers.test.ts',
    'releases/on-a-device.test.ts',
    'releases/types.test.ts',
    'server/dashboard-forms.test.ts',
    'server/dashboard-page.test.ts',
    'server/fixtures/wiremock-agreement.test.ts',
  ],
  apps: [
    'harness/devices/embedded/current.test.ts',
    'harness/devices/embedded/compose-input.test.ts',
    'harness/devices/embedded/input.test.ts',
    'harness/devices/embedded/isolation.test.ts',
    'harness/devices/embedded/process.test.ts',
    'harness/devices/embedded/screens.test.ts',
    'harness/instrument/clients.test.ts',
    'harness/instrument/connections.test.ts',
    'harness/journey/steps.test.ts',
    'harness/session/time.test.ts',
    'okhttp/cookbook.test.ts',
  ],
  adb: ['harness/devices/adb/', 'harness/instrument/woven.test.ts'],
  art: ['art/'],
  grid: ['harness/devices/remote/grid.test.ts'],
  workflows: ['scripts/workflows.test.ts'],
  slow: [
    'harness/commands/audit.test.ts',
    'harness/commands/audit-contract.test.ts',
    'harness/commands/audit-graphql.test.ts',
    'harness/commands/audit-okhttp.test.ts',
    'harness/commands/audit-spec.test.ts',
    'harness/commands/audit-streams.test.ts',
    'harness/commands/audit-time.test.ts',
    'harness/commands/conformance.test.ts',
    'harness/commands/init.test.ts',
    'harness/commands/watch-and-record.test.ts',
    'harness/wdio/worker-supply.test.ts',
    'harness/devices/appium/inspector.test.ts',
    'harness/devices/damaged-cache.test.ts',
    'harness/devices/embedded/current-r8.test.ts',
    'harness/devices/embedded/java-library.test.ts',
    'harness/devices/embedded/jetpack.test.ts',
    'harness/instrument/inlined-okhttp.test.ts',
    'harness/instrument/inputs.test.ts',
    'harness/instrument/minified-volley.test.ts',
    'harness/trace/minified-model-app.test.ts',
    'harness/instrument/left-alone.test.ts',
    'harness/mapping/agreement.test.ts',
    'harness/mapping/on-a-device.test.ts',
    'harness/open/recorded.test.ts',
    'harness/open/through-adb.test.ts',
    'harness/session/alarms-and-jobs.test.ts',
    'harness/session/alarms-and-jobs-slow.test.ts',
    'harness/session/late-work.test.ts',
    'harness/session/time-difference.test.ts',
    'harness/session/time-endless.test.ts',
    'harness/open/page.test.ts',
    'harness/trace/live-clients.test.ts',
    'harness/wdio/debug.test.ts',
    'harness/wdio/endings.test.ts',
    'harness/wdio/failure-evidence.test.ts',
    'okhttp/builds.test.ts',
    'okhttp/live.test.ts',
    'okhttp/through-adb.test.ts',
    'package/install.test.ts',
    'sample/order.test.ts',
  ],
};

const testFiles = readdirSync(join(root, 'test'), { recursive: true })
  .filter((path) => path.endsWith('.test.ts'))
  .map((path) => path.replaceAll(sep, '/'))
  .sort();

/** Mocha only warns of a name that fits no file, and a test that was moved would then pass by not running. */
function filesAt(path) {
  const files = testFiles.filter((file) => file.startsWith(path));
  if (files.length === 0) throw new ScriptError(`scripts/test.js names test/${path}, where there is no test.`, 2);
  return files;
}

function mocha(files) {
  const paths = files.map((file) => `test/${file}`);
  // Mocha's own exit code is the number of failures, which could be mistaken for one of ours.
  return runNode('node_modules/mocha/bin/mocha.js', '--posix-exit-codes', '--forbid-only', ...paths);
}

function unitFiles() {
  const others = Object.values(needs).flat().flatMap(filesAt);
  return testFiles.filter((file) => !others.includes(file));
}

const tier = (name) => () => mocha(needs[name].flatMap(filesAt));
const tiers = {
  unit: () => mocha(unitFiles()),
  jvm: testAndroid,
  e2e: tier('e2e'),
  sample: () => runNode('bin/backcourt.js', 'test'),
  apps: tier('apps'),
  adb: tier('adb'),
  art: tier('art'),
  grid: tier('grid'),
  workflows: tier('workflows'),
  slow: tier('slow'),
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
