import type { ComponentChildren, VNode } from 'preact';
import { groupBy } from '../../../common/lists.js';
import { Badge } from '../../../common/page/browser/parts.js';
import type { ReportedFinding } from '../results/format.js';
import { clockTime } from '../view/clock.js';
import type { Row, TestSummary, TestView } from '../view/types.js';

const shownFindings = 5;

export function Findings({ view, reveal }: { view: TestView; reveal: (row: Row) => void }): ComponentChildren {
  const requests = new Map(view.rows.flatMap((row) => (row.kind === 'request' ? [[row.number, row]] : [])));
  const linkTo = (number: number): ComponentChildren => {
    const row = requests.get(number);
    return (
      row && (
        <button class="link info" onClick={() => reveal(row)}>
          request {number} at {clockTime(row.ms)}
        </button>
      )
    );
  };
  const shown = view.findings.map((finding) => (
    <Finding {...finding} links={finding.requests.slice(0, 8).map(linkTo)} />
  ));
  const rest = shown.splice(shownFindings);
  const summary = <summary>{rest.length} more findings</summary>;
  return [shown, rest.length > 0 && <details>{[summary, rest]}</details>];
}

export function NotJudged({ notJudged = [] }: Pick<TestSummary, 'notJudged'>): ComponentChildren {
  return groupBy(notJudged, ({ why }) => why).map((same) => (
    <div class="callout plain">
      <b>Not judged,</b> since {same[0].why}: {same.map(({ rule }) => rule).join(', ')}
    </div>
  ));
}

function Finding({ links, ...finding }: ReportedFinding & { links: ComponentChildren[] }): VNode {
  const tone = finding.level === 'warn' ? 'warn' : 'bad';
  const [first, ...more] = finding.message.split('\n');
  return (
    <div class={`finding callout ${tone}`}>
      <Badge tone={tone} text={finding.rule} /> <b>{first}</b>
      {more.length > 0 && <pre tabIndex={0}>{more.join('\n')}</pre>}
      <Advice name="Harm">{finding.harm}</Advice>
      <Advice name="Fix">{finding.fix}</Advice>
      {links.length > 0 && <Advice name="See">{links}</Advice>}
    </div>
  );
}

const Advice = ({ name, children }: { name: string; children: ComponentChildren }): VNode => (
  <div>
    <span class="faint">{name}:</span> {children}
  </div>
);
