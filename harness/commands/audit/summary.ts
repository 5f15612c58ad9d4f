import Table from 'cli-table3';
import { withOperation } from '../../../common/graphql/label.js';
import { groupBy, type Group } from '../../../common/lists.js';
import { printable, plural } from '../../../common/text.js';
import { describeNotJudged } from '../../report/text.js';
import { nameOf } from '../../trace/target.js';
import type { Standing } from './baseline.js';
import { unusedContractFaults } from './contract.js';
import { faultNames, type FaultName } from './faults.js';
import { journeyTimeline, planTrials, type Scope } from './plan.js';
import { gapsIn, isBlamedOn, rowsOf, type Gap, type Row } from './rows.js';
import { crashSite, isDrift } from './signs.js';
import { distinctFindings, likenessOf, type AuditFinding, type JudgedRun } from './verdict.js';

export interface Summary {
  v: 1;
  runs: number;
  requests: Row[];
  findings: (AuditFinding & Standing)[];
  notJudged: Gap[];
  notApplicable: { fault: FaultName; why: string }[];
}

type Findings = Group<Summary['findings'][number]>;

/** Asks the whole plan, since another shard may have the trials. */
function notApplicableIn(runs: JudgedRun[], scope: Scope): Summary['notApplicable'] {
  const clean = runs.flatMap(({ run }) => (run.trial ? [] : journeyTimeline(run)));
  const applies = (fault: FaultName): boolean =>
    clean.some((timeline) => planTrials(timeline, { ...scope, faults: [fault], shard: undefined }).length > 0);
  const fault: FaultName = 'expired-tokens';
  const tokens = scope.faults?.includes(fault) === false || applies(fault) ? [] : [{ fault, why: noTokens }];
  return [...tokens, ...unusedContractFaults(clean, scope.faults, applies)];
}

export const noTokens = 'no request that is audited carries a token';

export function summarise(runs: JudgedRun[], scope: Scope, standingOf: (finding: AuditFinding) => Standing): Summary {
  return {
    v: 1,
    runs: runs.length,
    requests: rowsOf(runs),
    findings: distinctFindings(runs).map((finding) => ({ ...finding, ...standingOf(finding) })),
    notJudged: gapsIn(runs),
    notApplicable: notApplicableIn(runs, scope),
  };
}

/** Findings with one cause differ only in their fault, and are told once. */
export function groupsOf({ findings }: Summary): Findings[] {
  return groupBy(findings, (finding) => {
    const { rule, message, fault, accepted, counts } = finding;
    const cause = rule === 'crash' ? crashSite(message) : '';
    return [likenessOf({ ...finding, fault: null }), cause, fault === null, accepted, counts].join();
  });
}

const borders =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid';
const spacesOnly = { ...Object.fromEntries(borders.split(' ').map((border) => [border, ''])), middle: ' ' };

export const columnsOf = ({ requests }: Summary): FaultName[] =>
  faultNames.filter((fault) => requests.some((row) => fault in row.faults));

/** `#1,#2` for the findings that it caused, or else `ok`, `n/j`, `?` or `-`. */
export function cellOf(row: Row, fault: FaultName, groups: Findings[]): string {
  const isHere = (finding: AuditFinding): boolean => isBlamedOn(finding, row, fault);
  const numbers = groups.flatMap((group, index) => (group.some(isHere) ? [`#${index + 1}`] : []));
  if (numbers.length > 0) return numbers.join(',');
  if (row.faults[fault] === null) return '?';
  if (!row.faults[fault]) return '-';
  return row.partlyJudged?.includes(fault) ? 'n/j' : 'ok';
}

function describeRows(summary: Summary, groups: Findings[]): string {
  const { requests } = summary;
  const columns = columnsOf(summary);
  const oneHost = new Set(requests.map(({ url }) => new URL(url).host)).size === 1;
  const cell = (row: Row, fault: FaultName): string => cellOf(row, fault, groups);
  const table = new Table({ chars: spacesOnly, style: { 'padding-left': 0, 'padding-right': 0, border: [] } });
  // Two-word names take two lines, which keeps the table within a terminal's width.
  table.push(['', ...columns.map((fault) => ({ content: fault.replace('-', '-\n'), vAlign: 'bottom' as const }))]);
  for (const row of requests) {
    const path = oneHost ? new URL(row.url).pathname : row.url.replace(/^\w+:\/\//, '');
    table.push([withOperation(`${row.method} ${path}`, row.operation), ...columns.map((fault) => cell(row, fault))]);
  }
  const shown = new Set(requests.flatMap((row) => columns.map((fault) => cell(row, fault))));
  const legend = [
    shown.has('ok') && 'ok: no finding',
    shown.has('n/j') && 'n/j: not judged by every rule',
    '#n: see below   -: not tried   ?: the request did not meet the fault',
  ]
    .filter(Boolean)
    .join('   ');
  return `${table.toString().replace(/ +$/gm, '')}\n\n${legend}`;
}

function titleOf(group: Findings): string {
  const [{ rule, fault, request, together, seenUnder }] = group;
  const faults = group.map((finding) => finding.fault ?? 'no fault').join(', ');
  const others = together.length > 0 ? ` and ${together.length} more` : '';
  const where = request ? `${nameOf(request)}${others} ` : '';
  const [first] = seenUnder;
  if (fault || !first?.request) return `[${rule}] ${where}under ${faults}`;
  const more = seenUnder.length > 1 ? ` and in ${plural(seenUnder.length - 1, 'more run')}` : '';
  return `[${rule}] ${where}by no fault, but seen while ${nameOf(first.request)} met ${first.fault}${more}`;
}

/** The line above a group of findings, in the terminal and in the page. */
export function headingOf(group: Findings, index: number): string {
  const [{ accepted, counts }] = group;
  return `#${index + 1} ${titleOf(group)}${accepted ? ' (accepted)' : counts ? '' : ' (not counted)'}`;
}

export const describeNotApplicable = ({ notApplicable }: Summary): string[] =>
  notApplicable.map(({ fault, why }) => `Not applicable: ${fault}, since ${why}.`);

/** Why a finding that was not accepted may still not count. */
const excuses = {
  late: 'that no fault caused and that showed only after the journey. To take that time into the journey, add --run-for, or clock.runFor in a spec.',
  drift: 'of a stub that has drifted from the contract. Until it is corrected, its reply is not varied.',
  newer:
    "by a fault, a rule, a client or a look past the journey's end that is newer than the baseline. Run once with --accept, and new ones will count.",
};

function excuseOf([first]: Findings): keyof typeof excuses | undefined {
  if (first.accepted || first.counts) return undefined;
  if (isDrift(first)) return 'drift';
  return first.incidental ? 'late' : 'newer';
}

function describeUncounted(groups: Findings[]): string[] {
  return Object.entries(excuses).flatMap(([excuse, words]) => {
    const count = groups.filter((group) => excuseOf(group) === excuse).length;
    return count > 0 ? `Not counted: ${plural(count, 'finding')} ${words}` : [];
  });
}

export function describeSummary(summary: Summary): string {
  const groups = groupsOf(summary);
  const details = groups.map((group, index) => {
    const [first] = group;
    const heading = headingOf(group, index);
    if (first.accepted) return heading;
    const replies = group.flatMap(({ variants = [] }) => variants.map((label) => `Reply: ${label}`));
    return [heading, ...replies, first.message, `Harm: ${first.harm}`, `Fix:  ${first.fix}`].join('\n');
  });
  const accepted = groups.filter(([first]) => first.accepted).length;
  const fresh = groups.length - accepted;
  const tally = `${plural(summary.requests.length, 'request')}, ${plural(summary.runs, 'run')}, ${plural(fresh, 'finding')}${accepted > 0 ? ` and ${accepted} accepted` : ''}.`;
  return printable(
    [
      summary.requests.length > 0 && describeRows(summary, groups),
      ...details,
      ...describeUncounted(groups),
      ...describeNotApplicable(summary),
      describeNotJudged(summary.notJudged),
      tally,
    ]
      .filter(Boolean)
      .join('\n\n'),
  );
}
