import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { decodeText } from '../../../common/encoding.js';
import { InputError } from '../../../common/errors.js';
import { writeFileAtomic } from '../../../common/files.js';
import { groupBy } from '../../../common/lists.js';
import { routeOf } from '../../trace/target.js';
import { firstCoverage, fullCoverage, isCovered, widened } from './coverage.js';
import { faultNames, type FaultName } from './faults.js';
import { keyOf, type AuditFinding } from './verdict.js';

const entry = z.looseObject({
  rule: z.string(),
  fault: z.enum(faultNames).nullable(),
  request: z.object({ method: z.string(), url: z.string(), operation: z.string().optional() }).nullable(),
});
const names = z.array(z.string());
const coverage = z.object({ faults: names, rules: names, clients: names, late: z.boolean().optional() });
const format = z.looseObject({ v: z.literal(1), accepted: z.array(entry), covers: coverage.optional() });
const wayOut = 'Correct it, or make a new baseline with --accept.';

/** The findings that a team has accepted. Fields that they add, such as a reason, are kept. */
export type Baseline = z.infer<typeof format>;

export async function readBaseline(file: string | undefined, { mayBeNew = false } = {}): Promise<Baseline> {
  if (file === undefined || (mayBeNew && !existsSync(file))) return { v: 1, accepted: [], covers: fullCoverage };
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

export interface Standing {
  accepted: boolean;
  /** Whether it fails the audit. */
  counts: boolean;
}

function isAccepted({ accepted }: Baseline, finding: AuditFinding): boolean {
  const { rule, fault, together, seenUnder } = finding;
  const causes = [finding, ...together.map((request) => ({ fault, request })), ...seenUnder];
  // An entry that names no GraphQL operation accepts the finding on any, as it did before they were told apart.
  const keys = causes.flatMap(({ fault, request }) =>
    [request, request && routeOf(request)].map((place) => keyOf({ rule, fault, request: place })),
  );
  return accepted.some((known) => keys.includes(keyOf(known)));
}

/** @param named the faults that the user asked for. Naming one that is newer than the baseline makes all that it finds count. */
export function standingOf(baseline: Baseline, finding: AuditFinding, named: FaultName[] = []): Standing {
  const { covers = firstCoverage } = baseline;
  const accepted = isAccepted(baseline, finding);
  const isAskedFor = finding.seenUnder.some(
    ({ fault }) => fault && named.includes(fault) && !covers.faults.includes(fault),
  );
  return { accepted, counts: !accepted && !finding.incidental && (isAskedFor || isCovered(covers, finding)) };
}

/** Only adds, since this audit may have covered one shard or one route of what the file speaks of. */
export async function accept(
  file: string,
  baseline: Baseline,
  findings: AuditFinding[],
  named?: FaultName[],
): Promise<Baseline> {
  const fresh = findings.filter((finding) => !finding.incidental && !isAccepted(baseline, finding));
  const added = groupBy(fresh, keyOf).map(([{ rule, fault, request }]) => ({ rule, fault, request }));
  const updated = { ...baseline, accepted: [...baseline.accepted, ...added] };
  const { covers = firstCoverage } = baseline;
  // An audit of a few faults that met nothing newer than the baseline says too little to bring it up to date.
  if (!named || fresh.some((finding) => !isCovered(covers, finding)))
    updated.covers = widened(covers, { ...fullCoverage, faults: named ?? faultNames });
  await writeFileAtomic(file, `${JSON.stringify(updated, null, 2)}\n`);
  return updated;
}
