import Table from 'cli-table3';
import { groupBy } from '../../../common/lists.js';
import { printable, plural } from '../../../common/text.js';
import { describeNotJudged } from '../../report/text.js';
import type { NotJudged } from '../../trace/findings.js';
import { nameOf, targetOf, type Target } from '../../trace/target.js';
import { faultNames, type FaultName } from './faults.js';
import { keyOf, type AuditFinding, type JudgedRun } from './verdict.js';

export interface Row extends Target {
  /** For each fault that was tried: the rules that it set off, or null if the app never made the request in that run. */
  faults: Partial<Record<FaultName, string[] | null>>;
  /** The faults under which some rule could not judge it. Having set off no rule then does not make it sound. */
  partlyJudged?: FaultName[];
}

export interface Summary {
  v: 1;
  runs: number;
  requests: Row[];
  findings: (AuditFinding & { accepted: boolean })[];
  notJudged: (Omit<NotJudged, 'requests'> & { requests: Target[] })[];
}

export function distinctFindings(runs: JudgedRun[]): AuditFinding[] {
  return groupBy(
    runs.flatMap(({ findings }) => findings),
    keyOf,
  ).map(([first]) => first);
}

function notJudgedIn(runs: JudgedRun[]): Summary['notJudged'] {
  const all = runs.flatMap(({ run, notJudged }) =>
    notJudged.flatMap(({ rule, why, requests }) =>
      requests.map((number) => ({ rule, why, target: targetOf(run.timeline.requests[number - 1] as Target) })),
    ),
  );
  return groupBy(all, ({ rule }) => rule).map((same) => ({
    rule: same[0].rule,
    requests: groupBy(same, ({ target }) => nameOf(target)).map(([{ target }]) => target),
    why: same[0].why,
  }));
}

export function summarise(runs: JudgedRun[], isAccepted: (finding: AuditFinding) => boolean): Summary {
  const rows = new Map<string, Row>();
  for (const judged of runs) {
    const { run, clean, findings } = judged;
    const { trial, timeline } = run;
    if (!trial) continue;
    // Offline, another client's request reaches neither witness, so only the clean run shows whose it is.
    const unjudged = new Set([
      ...notJudgedIn([judged]).flatMap(({ requests }) => requests.map(nameOf)),
      ...clean.timeline.requests
        .filter(({ seenBy }) => seenBy === 'server')
        .map((request) => nameOf(targetOf(request))),
    ]);
    for (const target of trial.targets) {
      const name = nameOf(target);
      const row = rows.get(name) ?? { ...target, faults: {} };
      rows.set(name, row);
      if (unjudged.has(name)) row.partlyJudged = [...new Set([...(row.partlyJudged ?? []), trial.fault])];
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
  return { v: 1, runs: runs.length, requests: [...rows.values()], findings, notJudged: notJudgedIn(runs) };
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
    if (!row.faults[fault]) return '-';
    return row.partlyJudged?.includes(fault) ? 'n/j' : 'ok';
  };
  const table = new Table({ chars: spacesOnly, style: { 'padding-left': 0, 'padding-right': 0, border: [] } });
  // Two-word names take two lines, which keeps the table within a terminal's width.
  table.push(['', ...columns.map((fault) => ({ content: fault.replace('-', '-\n'), vAlign: 'bottom' as const }))]);
  for (const row of requests) {
    const path = oneHost ? new URL(row.url).pathname : row.url.replace(/^\w+:\/\//, '');
    table.push([`${row.method} ${path}`, ...columns.map((fault) => cell(row, fault))]);
  }
  const shown = new Set(requests.flatMap((row) => columns.map((fault) => cell(row, fault))));
  const legend = [
    shown.has('ok') && 'ok: no finding',
    shown.has('n/j') && 'n/j: not judged by every rule',
    '#n: see below   -: not tried   ?: the request was not made in that run',
  ]
    .filter(Boolean)
    .join('   ');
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
  const accepted = groups.filter(([first]) => first?.accepted).length;
  const fresh = groups.length - accepted;
  const tally = `${plural(summary.requests.length, 'request')}, ${plural(summary.runs, 'run')}, ${plural(fresh, 'finding')}${accepted > 0 ? ` and ${accepted} accepted` : ''}.`;
  return printable(
    [
      summary.requests.length > 0 && describeRows(summary, groups),
      ...details,
      describeNotJudged(summary.notJudged),
      tally,
    ]
      .filter(Boolean)
      .join('\n\n'),
  );
}
