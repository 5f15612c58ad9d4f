import { printable, plural, number } from '../../common/text.js';
import { isFailure } from './results/format.js';
import { describeNotJudged } from './text.js';
import type { ReportIndex, TestSummary } from './view/types.js';

/** With these, a summary stays below GitHub's limit of 1 MiB. */
const most = { failures: 20, rules: 30, characters: 300 };

/** Such as `1 failed, 12 passed`. */
export function describeTotals(tests: Pick<TestSummary, 'outcome'>[]): string {
  const outcomes = tests.map(({ outcome }) => (outcome === 'timed-out' ? 'failed' : outcome));
  const totals = ['failed', 'interrupted', 'not-run', 'retried', 'not-judged', 'passed', 'skipped'].flatMap((name) => {
    const total = outcomes.filter((outcome) => outcome === name).length;
    return total > 0 ? `${number(total)} ${name === 'not-run' ? 'did not run' : name.replace('-', ' ')}` : [];
  });
  return totals.join(', ') || 'no tests';
}

/** One line on the rules that lacked evidence in any test. Empty if none did. */
export function unjudgedIn(tests: Pick<TestSummary, 'notJudged'>[]): string {
  const affected = tests.filter(({ notJudged = [] }) => notJudged.length > 0);
  return describeNotJudged(
    affected.flatMap(({ notJudged = [] }) => notJudged),
    ` in ${plural(affected.length, 'test')}`,
  );
}

/** Markdown for the page of a GitHub Actions job. */
export function jobSummary({ title, facts, warnings, tests }: ReportIndex, reportFile: string): string {
  const failures = tests.filter(({ outcome }) => isFailure(outcome));
  const nonePassed = !tests.some(({ outcome }) => outcome === 'passed');
  const hasUnjudged = tests.some(({ outcome }) => outcome === 'not-judged');
  const sign = failures.length > 0 ? '❌' : warnings.length > 0 || nonePassed || hasUnjudged ? '⚠️' : '✅';
  const blocks = [
    `## ${sign} backcourt: ${describeTotals(tests)}`,
    [code(title), ...facts].join(' · '),
    ...warnings.slice(0, most.failures).map((warning) => `> ${code(warning)}`),
    ...failures
      .slice(0, most.failures)
      .map((test) => `#### ${code(fullTitle(test))}\n\n${block(test.cause ?? 'It failed.')}`),
    failures.length > most.failures && `And ${plural(failures.length - most.failures, 'more failure')}.`,
    findingsTable(tests),
    unjudgedIn(tests),
    `Every timeline is in ${code(reportFile)}.`,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n\n`;
}

const fullTitle = ({ suite, title }: TestSummary): string => [...suite, title].join(' › ');

function findingsTable(tests: TestSummary[]): string {
  const rows = [...new Set(tests.flatMap(({ rules }) => rules))].slice(0, most.rules).map((rule) => {
    const having = tests.filter(({ rules }) => rules.includes(rule));
    const cells = [code(rule), number(having.length), code(fullTitle(having[0] as TestSummary))];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return rows.length > 0 ? ['| finding | tests | first seen in |', '|---|--:|---|', ...rows].join('\n') : '';
}

/** Captured text goes only into code, where no link, mention or markup is live. */
function code(text: string): string {
  const line = printable(text).replace(/\s+/g, ' ').slice(0, most.characters);
  const fence = fenceFor(line, 1);
  return `${fence} ${line} ${fence}`;
}

function block(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}text\n${printable(text)}\n${fence}`;
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, { length }) => Math.max(longest, length + 1), least));
}
