import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { built } from '../../common/paths.js';
import { readResults } from '../report/results/account.js';
import { findRuns } from '../report/results/find.js';
import { excerpt } from '../report/view/excerpt.js';

const shownCharacters = 6000;

async function errorsIn(results: string): Promise<string> {
  const errors: string[] = [];
  for (const run of findRuns([results]))
    await readResults(run, {}, ({ error }) => error && errors.push(excerpt(error.stack ?? error.message)));
  return errors.join('\n\n');
}

/** Runs a saved spec as its user will, on an embedded device of its own. Its results are not kept. */
export async function runSaved(
  args: string[],
  variables: Record<string, string>,
  cancelSignal: AbortSignal,
): Promise<{ passed: boolean; output?: string }> {
  const results = await mkdtemp(join(tmpdir(), 'backcourt-check-'));
  try {
    const { failed, all } = await execa(
      process.execPath,
      [built('harness/commands/main.js'), 'test', ...args, '--results', results],
      { env: variables, cancelSignal, forceKillAfterDelay: 20_000, stdin: 'ignore', all: true, reject: false },
    );
    if (!failed) return { passed: true };
    // A run that could not start has left no results.
    const said = (await errorsIn(results).catch(() => '')) || all.slice(-shownCharacters);
    const output = Object.entries(variables).reduce(
      (text, [name, secret]) => text.replaceAll(secret, `$${name}`),
      stripVTControlCharacters(said),
    );
    return { passed: false, output };
  } finally {
    await rm(results, { recursive: true, force: true });
  }
}
