import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { packageRoot } from '../../common/paths.js';
import { needPrograms } from '../support/cli.js';
import { examples } from '../support/docs.js';

const folder = join(packageRoot, '.github', 'workflows');

/** A page may show only some steps, which are then put into a job. */
function asWorkflow(code: string): string {
  if (/^jobs:/m.test(code)) return code;
  return `on: push\njobs:\n  shown:\n    runs-on: ubuntu-latest\n    steps:\n${code.replace(/^(?=.)/gm, '      ')}`;
}

const shown = examples('yaml', 'yml').filter(({ code }) => /^(jobs:|\s*(- )?(uses|run):)/m.test(code));

async function complaints(file: string, input?: string): Promise<string> {
  const { all, exitCode } = await execa('actionlint', ['-no-color', file], {
    cwd: packageRoot,
    input,
    all: true,
    reject: false,
  });
  return exitCode === 0 ? '' : all || `actionlint ended with ${exitCode}.`;
}

describe('actionlint', () => {
  before(function () {
    needPrograms(this, 'actionlint');
  });

  // With a workflow, it checks how that uses the repository's own actions.
  for (const name of readdirSync(folder))
    it(`accepts .github/workflows/${name}`, async () => assert.equal(await complaints(join(folder, name)), ''));

  for (const { name, code } of shown)
    it(`accepts the example ${name}`, async () => assert.equal(await complaints('-', asWorkflow(code)), ''));

  it('is given the workflow of docs/ci.md, and would refuse a slip in it', async () => {
    const { code } = shown.find(({ name }) => name.startsWith('docs-ci-md'))!;
    assert.match(await complaints('-', code.replace('matrix.shard', 'matrix.shards')), /"shards" is not defined/);
  });
});
