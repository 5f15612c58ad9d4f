import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { decodeText } from '../../../common/encoding.js';
import { InputError } from '../../../common/errors.js';
import { writeFileAtomic } from '../../../common/files.js';
import { faultNames } from './faults.js';
import { keyOf, type AuditFinding } from './verdict.js';

const entry = z.looseObject({
  rule: z.string(),
  fault: z.enum(faultNames).nullable(),
  request: z.object({ method: z.string(), url: z.string() }).nullable(),
});
const format = z.looseObject({ v: z.literal(1), accepted: z.array(entry) });
const wayOut = 'Correct it, or make a new baseline with --accept.';

/** The findings that a team has accepted. Fields that they add, such as a reason, are kept. */
export type Baseline = z.infer<typeof format>;

export async function readBaseline(file: string | undefined, { mayBeNew = false } = {}): Promise<Baseline> {
  if (file === undefined || (mayBeNew && !existsSync(file))) return { v: 1, accepted: [] };
  let json: unknown;
  try {
    json = JSON.parse(decodeText(await readFile(file)));
  } catch (cause) {
    throw new InputError(`${file}: ${(cause as Error).message}. ${wayOut}`, { cause });
  }
  const parsed = format.safeParse(json);
  if (parsed.success) return parsed.data;
  const { v } = (json ?? {}) as { v?: unknown };
  if (typeof v === 'number' && v > 1)
    throw new InputError(`${file}: its version ${v} is newer than this backcourt. Upgrade.`);
  const [issue] = parsed.error.issues;
  throw new InputError(`${file}: at ${issue?.path.join('.') || 'the top'}: ${issue?.message}. ${wayOut}`);
}

export function isAccepted({ accepted }: Baseline, finding: AuditFinding): boolean {
  return accepted.some((known) => keyOf(known) === keyOf(finding));
}

/** Only adds, since this audit may have covered one shard or one route of what the file speaks of. */
export async function accept(file: string, baseline: Baseline, findings: AuditFinding[]): Promise<Baseline> {
  const added = findings
    .filter((finding) => !isAccepted(baseline, finding))
    .map(({ rule, fault, request }) => ({ rule, fault, request }));
  const updated = { ...baseline, accepted: [...baseline.accepted, ...added] };
  await writeFileAtomic(file, `${JSON.stringify(updated, null, 2)}\n`);
  return updated;
}
