import { duration } from '../../../common/page/browser/format.js';
import type { ListLayout } from '../../../common/page/browser/list.js';
import { Badge } from '../../../common/page/browser/parts.js';
import type { Tone } from '../../../common/page/tone.js';
import { number } from '../../../common/text.js';
import type { ReportIndex, TestSummary } from '../view/types.js';

/** `block` is where its view is packed. */
export type ListedTest = ReportIndex['tests'][number] & { block: number };

export type Group = { label: string; tone: Tone; tests: ListedTest[] };

export const outcomeLooks: Record<TestSummary['outcome'], { tone: Tone; sign: string; name: string }> = {
  failed: { tone: 'bad', sign: '✕', name: 'failed' },
  'timed-out': { tone: 'bad', sign: '✕', name: 'timed out' },
  interrupted: { tone: 'bad', sign: '■', name: 'interrupted' },
  'not-run': { tone: 'warn', sign: '?', name: 'did not run' },
  retried: { tone: 'warn', sign: '↻', name: 'failed, and was run again' },
  'not-judged': { tone: 'warn', sign: '?', name: 'not judged' },
  passed: { tone: 'good', sign: '✓', name: 'passed' },
  skipped: { tone: 'plain', sign: '–', name: 'skipped' },
};

export const timeTaken = ({ outcome, durationMs }: Pick<TestSummary, 'outcome' | 'durationMs'>): string =>
  outcome === 'skipped' || outcome === 'not-run' ? '' : duration(durationMs);

export function groupsOf(all: ListedTest[]): Group[] {
  function group(name: string, tone: Tone, has: (test: ListedTest) => boolean): Group {
    const tests = all.filter(has);
    return { label: `${number(tests.length)} ${name}`, tone, tests };
  }
  return [
    group('failed', 'bad', ({ outcome }) => outcome === 'failed' || outcome === 'timed-out'),
    group('interrupted', 'bad', ({ outcome }) => outcome === 'interrupted'),
    group('did not run', 'warn', ({ outcome }) => outcome === 'not-run'),
    group('retried', 'warn', ({ outcome }) => outcome === 'retried'),
    group('with findings', 'warn', ({ rules }) => rules.length > 0),
    group('not judged', 'warn', ({ outcome }) => outcome === 'not-judged'),
    group('passed', 'good', ({ outcome }) => outcome === 'passed'),
    group(
      'with rules not judged',
      'plain',
      ({ outcome, notJudged = [] }) => outcome !== 'not-judged' && notJudged.length > 0,
    ),
    group('skipped', 'plain', ({ outcome }) => outcome === 'skipped'),
  ].filter(({ tests }) => tests.length > 0);
}

export const testLayout: ListLayout<ListedTest> = {
  label: 'Tests',
  rowHeight: 50,
  whenEmpty: 'No test has finished.',
  key: ({ block }) => block,
  searched: (test) => [test.suite, test.title, test.file, test.rules, test.cause],
  cells({ title, suite, file, ...test }) {
    const { tone, sign, name } = outcomeLooks[test.outcome];
    const context = [test.rules[0] && <Badge tone="warn" text={test.rules[0]} />, ' ', suite.join(' › ') || file];
    return [
      <b class={`sign ${tone}`} role="img" aria-label={name}>
        {sign}
      </b>,
      [
        <div class="line" title={title}>
          {title}
        </div>,
        <div class="line faint small" title={suite.join(' › ')}>
          {context}
        </div>,
      ],
      <span class="faint small">{timeTaken(test)}</span>,
    ];
  },
};

/** A run is told from the others by its request, so that gets more lines. */
export const runLayout: ListLayout<ListedTest> = { ...testLayout, label: 'Runs', rowHeight: 68 };
