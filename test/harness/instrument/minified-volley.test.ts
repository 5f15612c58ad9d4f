import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sample } from '../../../common/paths.js';
import { Project } from '../../support/cli.js';
import { testApp } from '../../support/test-apps.js';

/** The tests of a run that were not skipped, and its output. */
async function resultsOf(project: Project, ...args: string[]) {
  const results = join(project.folder, 'backcourt-results');
  const { output } = await project.backcourt('test', ...args, '--results', results).ended;
  const tests = project.junit().filter(({ skipped }) => !skipped);
  return { output, tests, failed: tests.filter(({ failure, error }) => failure ?? error) };
}

describe('a Volley that R8 has minified in full mode', function () {
  this.timeout(1_800_000);

  it('gives the sample suite’s results, apart from its claims about RequestFuture', async () => {
    const config = join(sample.specs, 'wdio.conf.js');
    const app = await testApp('sample-r8');
    const { output, tests, failed } = await resultsOf(new Project(), '--config', config, '--app', app);
    assert.ok(tests.length >= 95, output);
    assert.deepEqual(failed.map(({ name }) => /\[A[14]\]|main-thread-wait/.exec(name)?.[0] ?? name).sort(), [
      '[A1]',
      '[A4]',
      'main-thread-wait',
    ]);
  });

  it('gives the same results in a version from before 1.0', async () => {
    const project = new Project({
      'app.spec.ts': readFileSync(join(import.meta.dirname, 'old-volley.spec.ts'), 'utf8'),
    });
    const { output, tests, failed } = await resultsOf(project, 'app.spec.ts', '--app', await testApp('old-volley-r8'));
    assert.deepEqual([tests.length, failed], [14, []], output);
  });
});
