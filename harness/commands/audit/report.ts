import { basename, join } from 'node:path';
import { writeReport } from '../../report/html.js';
import { addJobSummary } from '../../report/publish.js';
import { nameOf } from '../../trace/target.js';
import type { Summary } from './summary.js';
import { likenessOf, type AuditFinding, type JudgedRun } from './verdict.js';

/** Writes one page with a timeline for each run, and returns its path. */
export async function writeAuditReport(
  folder: string,
  apk: string,
  runs: JudgedRun[],
  summary: Summary,
  shard?: { current: number; total: number },
): Promise<string> {
  const counted = new Set(summary.findings.filter(({ counts }) => counts).map(likenessOf));
  const counts = (finding: AuditFinding): boolean => counted.has(likenessOf(finding));
  const file = join(folder, shard ? `audit-${shard.current}-of-${shard.total}.html` : 'audit.html');
  const index = await writeReport(
    file,
    { title: `Audit of ${basename(apk)}` },
    runs.map(({ run: { trial, test, timeline, screenshot }, findings, notJudged }) => ({
      title: trial ? `under ${trial.fault}` : 'with no fault',
      suite: [...(test ? [test] : []), trial ? trial.targets.map(nameOf).join(', ') : 'The journey'],
      outcome: findings.some(counts) ? 'failed' : 'passed',
      recording: timeline,
      findings: findings.map((finding) => ({ ...finding, level: counts(finding) ? 'fail' : 'warn' })),
      notJudged,
      screenshot,
    })),
  );
  await addJobSummary(index, file);
  return file;
}
