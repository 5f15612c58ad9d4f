import { h, type Child } from '../../../common/page/browser/dom.js';
import { duration } from '../../../common/page/browser/format.js';
import { badge, callout, section } from '../../../common/page/browser/parts.js';
import type { Tone } from '../../../common/page/tone.js';
import type { Outcome, ReportedFinding } from '../results/format.js';
import type { TestSummary, TestView } from '../view/types.js';
import { waterfall } from './waterfall.js';

export const outcomeLooks: Record<Outcome, { tone: Tone; sign: string; name: string }> = {
  failed: { tone: 'bad', sign: '✕', name: 'failed' },
  'timed-out': { tone: 'bad', sign: '✕', name: 'timed out' },
  retried: { tone: 'warn', sign: '↻', name: 'failed, and was run again' },
  passed: { tone: 'good', sign: '✓', name: 'passed' },
  skipped: { tone: 'plain', sign: '–', name: 'skipped' },
};

const shownFindings = 5;

/** The cause comes first, with the screen beside it, and then the evidence. */
export function testView({ title, suite, file, outcome, durationMs }: TestSummary, view: TestView): Child {
  const { error, findings, screenshot, log, rows } = view;
  const { tone, name } = outcomeLooks[outcome];
  const facts = [suite.join(' › '), error?.place ?? file, outcome !== 'skipped' && duration(durationMs)].filter(
    Boolean,
  );
  const rest = findings.slice(shownFindings);
  const verdict = [
    h('h2', {}, title),
    h('p', 'faint', badge(tone, name), ` ${facts.join(' · ')}`),
    // When findings are what failed the test, its error only repeats them.
    error && !findings.some(({ rule }) => error.headline.startsWith(`[${rule}] `)) && errorView(error),
    findings.slice(0, shownFindings).map(findingView),
    rest.length > 0 && h('details', {}, h('summary', {}, `${rest.length} more findings`), rest.map(findingView)),
  ];
  return [
    h('div', 'verdict', h('div', {}, verdict), screenshot && screenView(screenshot)),
    rows.length > 0 ? section('Timeline', waterfall(view)) : h('p', 'empty', 'Nothing was recorded.'),
    log && section('Device log', logView(log)),
  ];
}

function errorView({ headline, full }: NonNullable<TestView['error']>): HTMLElement {
  const tones: Record<string, Tone> = { Expected: 'good', Received: 'bad', '-': 'good', '+': 'bad' };
  const lines = headline
    .split('\n')
    .map((line) => h('div', tones[/^(Expected|Received|[-+](?= ))/.exec(line)?.[0] ?? ''] ?? '', line));
  const whole = h(
    'details',
    {},
    h('summary', 'faint', 'The whole message and its stack'),
    h('pre', { tabindex: 0 }, full),
  );
  return callout('bad', h('div', 'headline', lines), whole);
}

function findingView({ rule, level, message, harm, fix, requests }: ReportedFinding): HTMLElement {
  const tone = level === 'warn' ? 'warn' : 'bad';
  const [first, ...more] = message.split('\n');
  const links = requests
    .slice(0, 8)
    .map((number) => h('button', { class: 'link', onclick: () => reveal(number) }, `request ${number}`));
  const advice = (name: string, text: Child): HTMLElement => h('div', {}, h('span', 'faint', `${name}: `), text);
  return callout(
    tone,
    h('div', {}, badge(tone, rule), ' ', h('b', {}, first)),
    more.length > 0 && h('pre', { class: 'short', tabindex: 0 }, more.join('\n')),
    advice('Harm', harm),
    advice('Fix', fix),
    links.length > 0 && advice('See', links),
  );
}

function reveal(number: number): void {
  const details = document.querySelector<HTMLDetailsElement>(`#request-${number}`);
  if (!details) return;
  details.open = true;
  details.querySelector('summary')?.focus();
  details.scrollIntoView({ block: 'center' });
}

function screenView(png: string): HTMLElement {
  const image = h('img', { src: `data:image/png;base64,${png}`, alt: 'The screen at the end' });
  const onclick = (): void => void (button.ariaPressed = String(button.ariaPressed !== 'true'));
  const button: HTMLElement = h(
    'button',
    { class: 'screen', 'aria-pressed': 'false', title: 'Enlarge', onclick },
    image,
  );
  return button;
}

function logView(log: string[]): HTMLElement {
  if (log.length === 0) return h('p', 'faint', 'The device logged nothing.');
  const toneOf = (line: string): string => (/^\S+ \S+ +\d+ +\d+ [EF] /.test(line) ? 'bad' : '');
  const pre = h(
    'pre',
    { class: 'log', tabindex: 0 },
    log.map((line) => h('div', toneOf(line), line)),
  );
  // The end is nearest to the failure.
  requestAnimationFrame(() => (pre.scrollTop = pre.scrollHeight));
  return pre;
}
