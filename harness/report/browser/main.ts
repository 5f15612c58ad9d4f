import { fill, h, type Child } from '../../../common/page/browser/dom.js';
import { count, duration } from '../../../common/page/browser/format.js';
import { List } from '../../../common/page/browser/list.js';
import { badge, callout, filterField, topBar } from '../../../common/page/browser/parts.js';
import type { Tone } from '../../../common/page/tone.js';
import type { ReportIndex, TestSummary, TestView } from '../view/types.js';
import './main.css';
import { outcomeLooks, testView } from './test.js';

/** `block` is where its view is packed, and its place in the page's address. */
type Test = TestSummary & { block: number };

const blocks = document.querySelectorAll('script[type="application/gzip"]');

function unpack<Data>(block: number): Promise<Data> {
  const bytes = Uint8Array.from(atob(blocks[block]?.textContent ?? ''), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json() as Promise<Data>;
}

const groups: [name: string, tone: Tone, has: (test: Test) => boolean][] = [
  ['failed', 'bad', ({ outcome }) => outcome === 'failed' || outcome === 'timed-out'],
  ['retried', 'warn', ({ outcome }) => outcome === 'retried'],
  ['with findings', 'warn', ({ rules }) => rules.length > 0],
  ['passed', 'good', ({ outcome }) => outcome === 'passed'],
  ['skipped', 'plain', ({ outcome }) => outcome === 'skipped'],
];

function cells({ title, suite, file, outcome, durationMs, rules }: Test): Child[] {
  const { tone, sign, name } = outcomeLooks[outcome];
  const context = [rules[0] && [badge('warn', rules[0]), ' '], suite.join(' › ') || file];
  return [
    h('span', { class: `sign ${tone}`, role: 'img', 'aria-label': name }, sign),
    [h('div', { class: 'line', title }, title), h('div', 'line faint', context)],
    h('span', 'faint', outcome !== 'skipped' && duration(durationMs)),
  ];
}

function start({ title, facts, warnings, tests: summaries }: ReportIndex): void {
  const tests = summaries.map((test, index): Test => ({ ...test, block: index + 1 }));
  const detail = h('div', { class: 'detail', role: 'region', 'aria-label': 'Test', tabindex: 0 });
  const onSelect = (test: Test): void => {
    void unpack<TestView>(test.block).then((view) => {
      if (list.selected !== test) return;
      fill(detail, testView(test, view)).scrollTop = 0;
      if (location.hash || test.block > 1) history.replaceState(null, '', `#${test.block}`);
    });
  };
  const list: List<Test> = new List({
    label: 'Tests',
    class: 'tests',
    rowHeight: 50,
    key: ({ block }) => block,
    cells,
    onSelect,
  });

  let group: string | undefined;
  const buttons = groups.flatMap(([name, tone, has]) => {
    const total = tests.filter(has).length;
    const onclick = (): void => {
      group = group === name ? undefined : name;
      draw();
      list.select(0);
    };
    return total === 0 ? [] : h('button', { class: `total ${tone}`, value: name, onclick }, `${count(total)} ${name}`);
  });
  const filter = filterField(draw, () => list.focus());
  function draw(): void {
    const inGroup = groups.find(([name]) => name === group)?.[2] ?? ((): boolean => true);
    const text = (test: Test) => (): string => [test.suite, test.title, test.file, test.rules, test.cause].join(' ');
    const shown = tests.filter((test) => inGroup(test) && filter.accepts(text(test)));
    list.show(shown, tests.length > 0 ? 'Nothing fits the filter.' : 'No test has finished.');
    for (const button of buttons) button.ariaPressed = String(button.value === group);
  }

  document.title = `${buttons[0]?.textContent ?? 'no tests'} · ${title} · backcourt`;
  document.body.append(
    topBar('report', buttons, h('span', 'facts faint', [title, ...facts].join(' · '))),
    h(
      'div',
      'warnings',
      warnings.map((warning) => callout('warn', warning)),
    ),
    h('main', 'split', h('div', 'side', h('div', 'bar', filter.element), list.element), detail),
  );
  draw();
  list.select(Number(location.hash.slice(1)) - 1);
  list.focus();
}

void unpack<ReportIndex>(0).then(start);
