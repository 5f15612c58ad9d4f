import { basename, join } from 'node:path';
import { splitUrl } from '../../../common/addresses.js';
import { ReportPage } from '../../report/html.js';
import { addJobSummary } from '../../report/publish.js';
import { toStored, type ReportedGap } from '../../report/results/format.js';
import { nameOf, type Target } from '../../trace/target.js';
import { inOrder } from './blame.js';
import { labelOf } from './contract.js';
import { gapsOfTrial, rowsOf } from './rows.js';
import type { Summary } from './summary.js';
import { maskedIn, tableOf } from './table.js';
import { likenessOf, type AuditFinding, type JudgedRun } from './verdict.js';

/** Writes one page with the table, and a timeline for each run, and returns its path. */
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
  const hasOneOrigin = new Set(summary.requests.map(({ url }) => splitUrl(url)[0])).size === 1;
  const masked = maskedIn(runs, summary.requests.map(nameOf));
  const names = new Map(summary.requests.map((row, index) => [nameOf(row), masked[index] as string]));
  const shortName = (target: Target): string =>
    names.get(nameOf(target))?.replace(hasOneOrigin ? splitUrl(target.url)[0] : '', '') ?? '';
  const page = new ReportPage();
  for (const [planned, judged] of runs.entries()) {
    const { trial, test, timeline, screenshot } = judged.run;
    const variant = trial && labelOf(trial.disturbance);
    const notJudged = gapsOf(judged, shortName);
    const stored = toStored({
      title: trial ? `under ${trial.fault}${variant ? `: ${variant}` : ''}` : 'with no fault',
      suite: [...(test ? [test] : []), trial ? inOrder(trial.targets).map(shortName).join(', ') : 'The journey'],
      planned,
      outcome: judged.findings.some(counts) ? 'failed' : 'passed',
      recording: timeline,
      findings: judged.findings.map((finding) => ({ ...finding, level: counts(finding) ? 'fail' : 'warn' })),
      notJudged,
      screenshot,
    });
    page.add(stored, stored.outcome === 'passed' && notJudged.length > 0 ? 'not-judged' : stored.outcome);
  }
  const index = await page.write(file, {
    title: `Audit of ${basename(apk)}`,
    audit: tableOf(summary, runs, page.links()),
  });
  await addJobSummary(index, file);
  return file;
}

/** Every reason for which a cell of this run would not be `ok`, though it has no finding. */
function gapsOf(judged: JudgedRun, shortName: (target: Target) => string): ReportedGap[] {
  const gaps = [...judged.notJudged, ...gapsOfTrial(judged).map((gap) => ({ ...gap, requests: [] }))];
  const unsure = rowsOf([judged]).flatMap((row) => {
    if (Object.values(row.faults).includes(null)) return `${shortName(row)} did not meet the fault in this run`;
    return row.partlyJudged && gaps.length === 0 ? `only the server sees ${shortName(row)}` : [];
  });
  return [...gaps, ...unsure.map((why) => ({ rule: 'the fault', why, requests: [] }))];
}
