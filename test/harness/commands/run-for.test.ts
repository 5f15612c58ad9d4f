import assert from 'node:assert/strict';
import { Command } from 'commander';
import { firstSpec } from '../../../harness/commands/init/first-spec.js';
import { stepOptions } from '../../../harness/commands/options.js';
import { newRedactor } from '../../../server/record/index.js';
import { told } from '../../support/story.js';

function stepsOf(...args: string[]) {
  const command = stepOptions(new Command().exitOverride().configureOutput({ writeErr: () => {} }));
  return command.parse(args, { from: 'user' }).opts().steps;
}

describe('--run-for', () => {
  it('reads each unit, and keeps its place among the steps', () => {
    const read = ['500ms', '30s', '15m', '1.5h', '2d'].map((text) => stepsOf('--run-for', text)[0].ms);
    assert.deepEqual(read, [500, 30_000, 900_000, 5_400_000, 172_800_000]);
    const types = stepsOf('--tap', 'Go', '--run-for', '1s', '--wait', '5').map(({ type }) => type);
    assert.deepEqual(types, ['tap', 'run-for', 'wait']);
  });

  it('refuses a bare number, and whatever else it does not understand', () => {
    for (const text of ['30', '', 's', '0s', '-1s', '1e3s', '5 s', '5M', '1h30m', '2w', '401d'])
      assert.throws(() => stepsOf(`--run-for=${text}`), /with its unit, such as 500ms, 30s/, text);
  });

  it('is clock.runFor in the first spec', async () => {
    const run = { views: [], done: stepsOf('--run-for', '90s'), timeline: told(() => {}) };
    const spec = firstSpec('app', {}, [run, run], await newRedactor());
    assert.match(spec, /^import \{ app, backend, clock \}[^]*await clock\.runFor\(\{ seconds: 90 \}\);/);
  });
});
