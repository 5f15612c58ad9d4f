import { plainExchange } from '../../../common/exchange/json.js';
import { maskSecrets, withoutNumbers } from '../../report/results/mask.js';
import { describeNotJudged } from '../../report/text.js';
import type { AuditCell, AuditTable } from '../../report/view/types.js';
import { nameOf } from '../../trace/target.js';
import type { FaultName } from './faults.js';
import { isBlamedOn, rowsOf, type Row } from './rows.js';
import { cellOf, columnsOf, describeNotApplicable, groupsOf, headingOf, type Summary } from './summary.js';
import { likenessOf, type JudgedRun } from './verdict.js';

const searchedBytes = 64 * 1024;

const looks: Record<string, Omit<AuditCell, 'links'>> = {
  ok: { text: 'ok', tone: 'good', meaning: 'no finding' },
  'n/j': { text: 'n/j', tone: 'warn', meaning: 'not judged by every rule' },
  '?': { text: '?', tone: 'warn', meaning: 'the request did not meet the fault' },
  '-': { text: '-', tone: 'plain', meaning: 'not tried' },
};

/** The terminal's table, for the page. @param links the name of each run in the page's address */
export function tableOf(summary: Summary, runs: JudgedRun[], links: string[]): AuditTable {
  const groups = groupsOf(summary);
  const faults = columnsOf(summary);
  const linked = runs.map((judged, index) => ({ ...judged, rows: rowsOf([judged]), link: links[index] as string }));

  function cell(row: Row, fault: FaultName): AuditCell {
    const text = cellOf(row, fault, groups);
    const ofCell = linked.flatMap(({ rows, findings, link }) => {
      const own = rows.find((each) => fault in each.faults && nameOf(each) === nameOf(row));
      const hasFinding = findings.some((finding) => isBlamedOn(finding, row, fault));
      return own ? { link, urgency: [hasFinding, !!own.partlyJudged, !!own.faults[fault], true].indexOf(true) } : [];
    });
    const counts = summary.findings.some((finding) => finding.counts && isBlamedOn(finding, row, fault));
    const meaning = counts ? 'caused finding n' : 'caused finding n, which does not count';
    return {
      ...(looks[text] ?? { text, tone: counts ? 'bad' : 'special', meaning }),
      links: ofCell.sort((a, b) => a.urgency - b.urgency).map(({ link }) => link),
    };
  }

  const findings = groups.map((group, index): AuditTable['findings'][number] => {
    const [first] = group;
    const run = linked.find((judged) => judged.findings.some((each) => likenessOf(each) === likenessOf(first)));
    return { text: headingOf(group, index), tone: first.counts ? 'bad' : 'special', link: run?.link };
  });
  const notes = [describeNotJudged(summary.notJudged), ...describeNotApplicable(summary)].filter(Boolean);
  const rows = summary.requests.map((row) => ({ name: nameOf(row), cells: faults.map((fault) => cell(row, fault)) }));

  const texts = maskedIn(runs, [...rows.map(({ name }) => name), ...findings.map(({ text }) => text), ...notes]);
  const next = (): string => texts.shift() as string;
  return {
    faults,
    rows: rows.map((row) => ({ ...row, name: next() })),
    findings: findings.map((finding) => ({ ...finding, text: next() })),
    notes: notes.map(next),
  };
}

/** A path may hold what only a header or a body of another run shows to be a secret. Each run has its own numbers. */
export function maskedIn(runs: JudgedRun[], texts: string[]): string[] {
  const seen = runs
    .flatMap(({ run, findings }) => (run.trial && findings.length === 0 ? [] : run.timeline.exchanges))
    .map((exchange) => plainExchange(exchange, searchedBytes));
  return maskSecrets({ seen, texts }).texts.map(withoutNumbers);
}
