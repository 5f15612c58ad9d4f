import { duration } from '../../../common/page/browser/format.js';
import type { ListLayout } from '../../../common/page/browser/list.js';
import { Badge } from '../../../common/page/browser/parts.js';
import type { Tone } from '../../../common/page/tone.js';
import { number } from '../../../common/text.js';
import type { TestSummary } from '../view/types.js';

/** `block` is where its view is packed, and its place in the page's address. */
export type ListedTest = TestSummary & { block: number };

export type Group = { label: string; tone: Tone; tests: ListedTest[] };

export const outcomeLooks: Record<TestSummary['outcome'], { tone: Tone; sign: string; name: string }> = {
  failed: { tone: 'bad', sign: '✕', name: 'failed' },
  'timed-out': { tone: 'bad', sign: '✕', name: 'timed out' },
  interrupted: { tone: 'bad', sign: '■', name: 'interrupted' },
  'not-run': { tone: 'warn', sign: '?', name: 'did not run' },
  retried: { tone: 'warn', sign: '↻', name: 'failed, and was run again' },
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
    group('passed', 'good', ({ outcome }) => outcome === 'passed'),
    group('with rules not judged', 'plain', ({ notJudged = [] }) => notJudged.length > 0),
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
        <div class="line faint small">{context}</div>,
      ],
      <span class="faint small">{timeTaken(test)}</span>,
    ];
  },
};
