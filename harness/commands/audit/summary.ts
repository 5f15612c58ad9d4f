import Table from 'cli-table3';
import { groupBy } from '../../../common/lists.js';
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
  return groupBy(
    runs.flatMap(({ findings }) => findings),
    keyOf,
  ).map(([first]) => first);
}

export function summarise(runs: JudgedRun[], isAccepted: (finding: AuditFinding) => boolean): Summary {
  const rows = new Map<string, Row>();
  for (const { run, findings } of runs) {
    const { trial, timeline } = run;
    if (!trial) continue;
    for (const target of trial.targets) {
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
  return groupBy(findings, (finding) => {
    const cause = finding.rule === 'crash' ? finding.message.split('\n', 2).join() : '';
    return keyOf({ ...finding, fault: null }) + cause + finding.accepted;
  });
}

const borders =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid';
const spacesOnly = { ...Object.fromEntries(borders.split(' ').map((border) => [border, ''])), middle: ' ' };

function describeRows({ requests }: Summary, groups: Summary['findings'][]): string {
  const columns = faultNames.filter((fault) => requests.some((row) => fault in row.faults));
  const oneHost = new Set(requests.map(({ url }) => new URL(url).host)).size === 1;
  const cell = (row: Row, fault: FaultName): string => {
    const isHere = ({ request, fault: under }: AuditFinding): boolean =>
      under === fault && !!request && nameOf(request) === nameOf(row);
    const numbers = groups.flatMap((group, index) => (group.some(isHere) ? [`#${index + 1}`] : []));
    if (numbers.length > 0) return numbers.join(',');
    if (row.faults[fault] === null) return '?';
    return row.faults[fault] ? 'ok' : '-';
  };
  const table = new Table({ chars: spacesOnly, style: { 'padding-left': 0, 'padding-right': 0, border: [] } });
  // Two-word names take two lines, which keeps the table within a terminal's width.
  table.push(['', ...columns.map((fault) => ({ content: fault.replace('-', '-\n'), vAlign: 'bottom' as const }))]);
  for (const row of requests) {
    const path = oneHost ? new URL(row.url).pathname : row.url.replace(/^\w+:\/\//, '');
    table.push([`${row.method} ${path}`, ...columns.map((fault) => cell(row, fault))]);
  }
  const legend = 'ok: no finding   #n: see below   -: not tried   ?: the request was not made in that run';
  return `${table.toString().replace(/ +$/gm, '')}\n\n${legend}`;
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
    [summary.requests.length > 0 && describeRows(summary, groups), ...details, tally].filter(Boolean).join('\n\n'),
  );
}
