// The soak's part that runs both cookbooks again and again on a machine that is short of a core. Nothing is retried.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { packageRoot } from '../../dist/common/paths.js';
import { Project } from '../../test/support/cli.ts';
import { testApp } from './in-process.js';

const configOf = (folder) => ['--config', join(packageRoot, 'test', folder, 'wdio.conf.js')];

function testsOf(project) {
  try {
    return project.junit();
  } catch (error) {
    if (error.code === 'ENOENT') return [];
    throw error;
  }
}

/** A run that fails outside its tests, or runs none, is a flake too. */
async function runOnce(flags) {
  const project = new Project({}, { OKHTTP: undefined });
  const { code, output } = await project.backcourt('test', ...flags, '--results', 'backcourt-results').ended;
  const tests = testsOf(project);
  const flakes = tests.flatMap(({ file, name, failure, error, skipped }) => {
    const problem = failure ?? error ?? (skipped ? 'It was skipped.' : undefined);
    return problem === undefined ? [] : { title: `${file}: ${name}`, problem };
  });
  if (flakes.length === 0 && (code !== 0 || tests.length === 0)) {
    flakes.push({ title: `The run, which ended with ${code} after ${tests.length} tests`, problem: output });
  }
  return { count: tests.length, flakes };
}

export async function flakes({ runs = 20 }) {
  const cookbooks = {
    Volley: configOf('specs'),
    OkHttp: [...configOf('okhttp-specs'), '--app', await testApp('current')],
  };
  // A thread cannot outlive this process, as a child could.
  const busyCore = new Worker('for (;;);', { eval: true, execArgv: [] });
  const total = { tests: 0, flakes: 0 };
  try {
    for (let run = 1; run <= runs; run++) {
      for (const [name, flags] of Object.entries(cookbooks)) {
        const { count, flakes } = await runOnce(flags);
        console.log(`${name} cookbook, run ${run} of ${runs}: ${count} tests, ${flakes.length} flakes`);
        for (const { title, problem } of flakes) console.log(`  ${title}\n${problem.trim().replace(/^/gm, '    ')}`);
        total.tests += count;
        total.flakes += flakes.length;
      }
    }
  } finally {
    await busyCore.terminate();
  }
  console.log(`Flakes: ${total.flakes} in ${total.tests} tests`);
  assert.equal(total.flakes, 0, 'Some tests are flaky.');
}
