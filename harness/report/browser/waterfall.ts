import { fill, h, type Child } from '../../../common/page/browser/dom.js';
import { count } from '../../../common/page/browser/format.js';
import { badge, requestLine } from '../../../common/page/browser/parts.js';
import type { Label, Line, RequestRow, StepRow, Stretch, TestView } from '../view/types.js';
import { poolPlot } from './pool.js';
import { requestDetail } from './request.js';

/** A longer timeline shows its two ends and its suspects, and the rest on demand. */
const rowsAtEachEnd = 60;
const rowsPerPress = 300;

const across = ({ from, to }: Stretch): string => `left: ${from}%; width: ${to - from}%`;
const badges = (labels: Label[]): Child => labels.map(({ tone, text }) => badge(tone, text));

export function waterfall({ axis, rows, pools }: TestView): HTMLElement {
  const ticks = axis.ticks.map(({ x, ms }) =>
    h('span', { style: `left: ${x}%` }, ms < 1000 ? `${ms} ms` : `${(ms / 1000).toFixed(2)} s`),
  );
  const titles = ['Request', 'The app saw', 'The server saw'].map((title) => h('div', {}, title));
  const steps = rows.filter((row): row is StepRow => row.kind === 'step' && row.by === 'test').slice(-200);
  const backdrop = [
    axis.gaps.slice(0, 200).map((gap) => h('i', { class: 'gap', style: across(gap) })),
    steps.map(({ x, tone }) => h('i', { class: `guide ${tone}`, style: `left: ${x}%` })),
  ];
  return h(
    'div',
    'waterfall',
    h('div', 'lane head', titles, h('div', 'track ticks', ticks)),
    h('div', 'lanes', h('div', 'backdrop', backdrop), someRows(rows), pools.map(poolPlot)),
    legend(),
  );
}

function someRows(rows: TestView['rows']): Child {
  const suspects = new Set(rows.filter((row) => row.kind === 'request' && row.suspect).slice(0, rowsAtEachEnd));
  const shown: Child[] = [];
  let hidden: TestView['rows'] = [];
  rows.forEach((row, index) => {
    if (index >= rowsAtEachEnd && index < rows.length - rowsAtEachEnd && !suspects.has(row)) return hidden.push(row);
    shown.push(moreButton(hidden), rowView(row));
    hidden = [];
  });
  return shown;
}

function moreButton(rows: TestView['rows']): Child {
  if (rows.length === 0) return undefined;
  const onclick = (): void => {
    fill(place, rows.slice(0, rowsPerPress).map(rowView), moreButton(rows.slice(rowsPerPress)));
    place.querySelector('summary')?.focus();
  };
  const label = rows.length > rowsPerPress ? `${rowsPerPress} of ${count(rows.length)}` : rows.length;
  const place: HTMLElement = h('div', {}, h('button', { class: 'more', onclick }, `Show ${label} more rows`));
  return place;
}

const rowView = (row: StepRow | RequestRow): HTMLElement => (row.kind === 'step' ? stepView(row) : requestView(row));

function stepView({ by, tone, text, x }: StepRow): HTMLElement {
  const mark = h('i', { class: 'mark action', style: `left: ${x}%`, title: text });
  return h(
    'div',
    `lane step by-${by} ${tone}`,
    h('div', { class: 'name', title: text }, text),
    h('div', 'track', mark),
  );
}

function requestView(row: RequestRow): HTMLElement {
  const lanes = row.lines.map((line, index) => {
    const name = index === 0 ? [h('span', 'number', row.number), requestLine(row.method, row.url)] : line.title;
    const cells = [h('div', 'name', name), h('div', {}, badges(line.app)), h('div', {}, badges(line.server))];
    return h('div', 'lane', cells, track(line, index === 0 ? row : undefined));
  });
  const ontoggle = (): void => {
    if (details.childElementCount === 1) details.append(requestDetail(row));
  };
  const attributes = { id: `request-${row.number}`, class: row.suspect ? 'call suspect' : 'call', ontoggle };
  const details: HTMLElement = h('details', attributes, h('summary', {}, lanes));
  return details;
}

function track({ bars, marks }: Line, life: Stretch | undefined): HTMLElement {
  return h(
    'div',
    'track',
    life && h('i', { class: 'life', style: across(life) }),
    bars.map((bar) => h('i', { class: `span by-${bar.by} ${bar.tone}`, style: across(bar), title: bar.text })),
    marks.map(({ x, shape, tone, text }) =>
      h('i', { class: `mark ${shape} ${tone}`, style: `left: ${x}%`, title: text }),
    ),
  );
}

function legend(): HTMLElement {
  const signs = {
    'span by-app good': 'attempt in the app',
    'span by-server good': 'at the server',
    'mark cache info': 'cache',
    'mark retry warn': 'retry',
    'mark token special': 'token',
    'mark action plain': 'step of the test',
    gap: 'pause, drawn short',
  };
  return h(
    'div',
    'legend faint',
    Object.entries(signs).map(([sign, meaning]) => h('span', {}, h('i', sign), meaning)),
  );
}
