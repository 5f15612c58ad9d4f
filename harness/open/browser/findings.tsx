import type { VNode } from 'preact';
import type { ListLayout } from '../../../common/page/browser/list.js';
import { Badge, RequestLine } from '../../../common/page/browser/parts.js';
import type { Tone } from '../../../common/page/tone.js';
import { number } from '../../../common/text.js';
import type { CallRow, FindingRow } from '../protocol.js';

/** A rule that could not be judged is a row too, so that the list is empty only when all were. */
export type Verdict = { key: string } & (FindingRow | { level: 'not judged'; message: string });

const tones = { fail: 'bad', warn: 'warn', 'not judged': 'plain' } as const;

export const verdictsOf = (findings: FindingRow[], notJudged: string[]): Verdict[] => [
  ...findings.map((finding, index) => ({ ...finding, key: `${index}-${finding.rule}` })),
  ...notJudged.map((message, index) => ({ level: 'not judged' as const, message, key: String(index) })),
];

export function findingsBadge(findings: FindingRow[], notJudged: string[]): { tone: Tone; text: string } {
  const tone = findings.some(({ level }) => level === 'fail') ? 'bad' : findings.length > 0 ? 'warn' : 'plain';
  const unknown = notJudged.length > 0 ? ` + ${number(notJudged.length)} not judged` : '';
  return { tone, text: number(findings.length) + unknown };
}

export const findingLayout: ListLayout<Verdict> = {
  label: 'Findings',
  rowHeight: 30,
  whenEmpty: 'No rule has found a mistake in the requests so far.',
  key: ({ key }) => key,
  searched: (verdict) => [verdict.level, verdict.message, 'rule' in verdict && verdict.rule],
  cells: (verdict) => [
    <Badge tone={tones[verdict.level]} text={verdict.level} />,
    <span title={verdict.message}>
      {'rule' in verdict && <b>{verdict.rule} </b>}
      {verdict.message}
    </span>,
  ],
};

export function FindingDetails(props: { verdict: Verdict; calls: CallRow[]; show: (request: number) => void }): VNode {
  const { verdict, calls, show } = props;
  const message = <div class={`callout ${tones[verdict.level]}`}>{verdict.message}</div>;
  if (!('rule' in verdict)) {
    return (
      <>
        <h2>Not judged</h2>
        {message}
        <p>The evidence is missing, so the app may or may not make this mistake.</p>
      </>
    );
  }
  const { rule, harm, fix, requests } = verdict;
  const links = calls
    .filter((row) => requests.includes(row.number))
    .map((row) => (
      <button class="line" onClick={() => show(row.number)}>
        <span class="faint">{row.number}</span> <RequestLine {...row} />
      </button>
    ));
  return (
    <>
      <h2>{rule}</h2>
      {message}
      {links.length > 0 && <div class="group links">{links}</div>}
      {harm && [<h3>Why it matters</h3>, <p>{harm}</p>]}
      {fix && [<h3>How to mend it</h3>, <p>{fix}</p>]}
    </>
  );
}
