import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { deserialize } from 'node:v8';
import { InputError } from '../../../common/errors.js';
import { built } from '../../../common/paths.js';
import type { FindingSettings } from '../../trace/findings.js';
import type { SpecRunner } from '../devices.js';
import type { Run, Scope } from './plan.js';

export const jobVariable = 'BACKCOURT_AUDIT';

/** What the worker process is told. It leaves one `TestAudit` file per test in `folder`. */
export interface SpecJob {
  scope: Scope;
  settings: FindingSettings;
  folder: string;
}

export type TestAudit = { runs: Run[] } | { error: string };

/** Has a WebdriverIO worker audit each test of a spec file. */
export async function auditSpec(
  runSpecs: SpecRunner,
  spec: string,
  scope: Scope,
  settings: FindingSettings,
): Promise<Run[]> {
  const folder = await mkdtemp(join(tmpdir(), 'backcourt-audit-'));
  process.env[jobVariable] = JSON.stringify({ scope, settings, folder } satisfies SpecJob);
  // WebdriverIO tells its progress on stdout, which is kept for the audit's results.
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = () => true;
  try {
    const finished = await runSpecs(built('harness/commands/audit/spec.conf.js'), { spec: [resolve(spec)] });
    const runs: Run[] = [];
    for (const name of (await readdir(folder)).sort()) {
      const audit = deserialize(await readFile(join(folder, name))) as TestAudit;
      if ('error' in audit) throw new InputError(`${spec}: ${audit.error}`);
      runs.push(...audit.runs);
    }
    if (finished && runs.length > 0) return runs;
    throw new InputError(`${spec}: it did not run to its end. Try it with: backcourt test ${spec}`);
  } finally {
    process.stdout.write = write;
    await rm(folder, { recursive: true, force: true });
  }
}
