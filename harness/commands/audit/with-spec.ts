import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { deserialize } from 'node:v8';
import { InputError } from '../../../common/errors.js';
import { packageRoot } from '../../../common/paths.js';
import type { Scope } from './plan.js';
import type { Run } from './trial.js';

export const jobVariable = 'BACKCOURT_AUDIT';
/** The audit keeps its own time. Mocha's way to say so is 0, which WebdriverIO takes for no time at all. */
export const noTimeoutMs = 24 * 60 * 60 * 1000;

/** What the worker process is told. It leaves one file per run in `folder`. */
export interface SpecJob {
  scope: Scope;
  folder: string;
}

/** Audits each test of a spec file. The devices must have been started with `startDevicesEarly`. */
export async function auditSpec(spec: string, scope: Scope): Promise<Run[]> {
  const folder = await mkdtemp(join(tmpdir(), 'backcourt-audit-'));
  process.env[jobVariable] = JSON.stringify({ scope, folder } satisfies SpecJob);
  // WebdriverIO tells its progress on stdout, which is kept for the audit's results.
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = () => true;
  try {
    const { Launcher } = await import('@wdio/cli');
    const config = join(packageRoot, 'dist', 'harness', 'commands', 'audit', 'spec.conf.js');
    const exitCode = await new Launcher(config, { spec: [resolve(spec)] }).run();

    const runs: Run[] = [];
    for (const name of (await readdir(folder)).sort()) {
      const result = deserialize(await readFile(join(folder, name))) as Run | { error: string };
      if ('error' in result) throw new InputError(`${spec}: ${result.error}`);
      runs.push(result);
    }
    if (exitCode || runs.length === 0)
      throw new InputError(`${spec}: it did not run to its end. Try it with: backcourt test ${spec}`);
    return runs;
  } finally {
    process.stdout.write = write;
    await rm(folder, { recursive: true, force: true });
  }
}
