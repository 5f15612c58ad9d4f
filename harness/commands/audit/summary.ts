import { printable, plural } from '../../../common/text.js';
import { nameOf, targetOf, type Target } from '../../trace/target.js';
import { faultNames, type FaultName } from './faults.js';
import { keyOf, type AuditFinding, type JudgedRun } from './verdict.js';

export interface Row extends Target {
  /** For each fault that was tried: the rules that it set off, or null if the app never made the request in that run. */
  faults: Partial<Record<FaultName, string[] | null>>;
}

export interface Summary {
  v: 1;
  runs: number;
  requests: Row[];
  findings: (AuditFinding & { accepted: boolean })[];
}

export function distinctFindings(runs: JudgedRun[]): AuditFinding[] {
  const seen = new Set<string>();
  return runs
    .flatMap(({ findings }) => findings)
    .filter((finding) => !seen.has(keyOf(finding)) && seen.add(keyOf(finding)));
}

export function summarise(runs: JudgedRun[], isAccepted: (finding: AuditFinding) => boolean): Summary {
  const rows = new Map<string, Row>();
  for (const { run, findings } of runs) {
    const { trial, timeline } = run;
    for (const target of trial?.targets ?? []) {
      if (!trial) continue;
      const name = nameOf(target);
      const row = rows.get(name) ?? { ...target, faults: {} };
      rows.set(name, row);
      const rules = findings.filter(({ request }) => request && nameOf(request) === name).map(({ rule }) => rule);
      // Offline, an app is right not to try.
      const tried =
        'offline' in trial.disturbance || timeline.exchanges.some(({ request }) => nameOf(targetOf(request)) === name);
      const earlier = row.faults[trial.fault];
      row.faults[trial.fault] =
        tried || earlier || rules.length > 0 ? [...new Set([...(earlier ?? []), ...rules])] : null;
    }
  }
  const findings = distinctFindings(runs).map((finding) => ({ ...finding, accepted: isAccepted(finding) }));
  return { v: 1, runs: runs.length, requests: [...rows.values()], findings };
}

/** Findings with one cause differ only in their fault, and are told once. */
function groupsOf({ findings }: Summary): Summary['findings'][] {
  const groups = new Map<string, Summary['findings']>();
  for (const finding of findings) {
    const cause = finding.rule === 'crash' ? finding.message.split('\n', 2).join() : '';
    const key = keyOf({ ...finding, fault: null }) + cause + finding.accepted;
    groups.set(key, [...(groups.get(key) ?? []), finding]);
  }
  return [...groups.values()];
}

function table({ requests }: Summary, groups: Summary['findings'][]): string[] {
  const columns = faultNames.filter((fault) => requests.some((row) => fault in row.faults));
  const oneHost = new Set(requests.map(({ url }) => new URL(url).host)).size === 1;
  const cell = (row: Row, fault: FaultName): string => {
    const isHere = ({ request, fault: under }: AuditFinding): boolean =>
      under === fault && !!request && nameOf(request) === nameOf(row);
    const numbers = groups.flatMap((group, index) => (group.some(isHere) ? [`#${index + 1}`] : []));
    return numbers.join(',') || (row.faults[fault] ? 'ok' : row.faults[fault] === null ? '?' : '-');
  };
  const lines = [
    // Two-word names take two lines, which keeps the table within a terminal's width.
    ['', ...columns.map((fault) => (fault.includes('-') ? fault.replace(/-.*/, '-') : ''))],
    ['', ...columns.map((fault) => fault.replace(/.*-/, ''))],
    ...requests.map((row) => [
      `${row.method} ${oneHost ? new URL(row.url).pathname : row.url.replace(/^\w+:\/\//, '')}`,
      ...columns.map((fault) => cell(row, fault)),
    ]),
  ];
  const widths = ['', ...columns].map((_, column) => Math.max(...lines.map((line) => line[column]?.length ?? 0)));
  const drawn = lines.map((line) =>
    line
      .map((text, column) => text.padEnd(widths[column] ?? 0))
      .join(' ')
      .trimEnd(),
  );
  return [
    ...drawn.filter(Boolean),
    '',
    'ok: no finding   #n: see below   -: not tried   ?: the request was not made in that run',
  ];
}

export function describeSummary(summary: Summary): string {
  const groups = groupsOf(summary);
  const details = groups.flatMap(([first, ...others], index) => {
    if (!first) return [];
    const under = [first, ...others].map(({ fault }) => fault ?? 'no fault').join(', ');
    const title = `#${index + 1} [${first.rule}] ${first.request ? `${nameOf(first.request)} ` : ''}under ${under}`;
    return first.accepted
      ? [`${title} (accepted)`]
      : [[title, first.message, `Harm: ${first.harm}`, `Fix:  ${first.fix}`].join('\n')];
  });
  const fresh = summary.findings.filter(({ accepted }) => !accepted).length;
  const accepted = summary.findings.length - fresh;
  const tally = `${plural(summary.requests.length, 'request')}, ${plural(summary.runs, 'run')}, ${plural(fresh, 'finding')}${accepted > 0 ? ` and ${accepted} accepted` : ''}.`;
  return printable(
    [summary.requests.length > 0 && table(summary, groups).join('\n'), ...details, tally].filter(Boolean).join('\n\n'),
  );
}
