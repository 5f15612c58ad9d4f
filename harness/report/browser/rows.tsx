import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { number } from '../../../common/text.js';
import type { RequestRow, StepRow, TestView } from '../view/types.js';
import { at, Request } from './request.js';

const rowsAtEachEnd = 60;
const rowsPerPress = 300;

/** A long timeline shows its two ends and its suspects, and the rest on demand. */
export function Rows({ rows }: Pick<TestView, 'rows'>): ComponentChildren {
  const suspects = new Set(rows.filter((row) => row.kind === 'request' && row.suspect).slice(0, rowsAtEachEnd));
  const hidden: TestView['rows'] = [];
  return rows.flatMap((row, index) => {
    const shown = index < rowsAtEachEnd || index >= rows.length - rowsAtEachEnd || suspects.has(row);
    if (shown) return [<MoreRows rows={hidden.splice(0)} />, rowView(row)];
    hidden.push(row);
    return [];
  });
}

function MoreRows({ rows }: Pick<TestView, 'rows'>): ComponentChildren {
  const [pressed, setPressed] = useState(false);
  if (rows.length === 0) return undefined;
  const total = rows.length > rowsPerPress ? `${rowsPerPress} of ${number(rows.length)}` : rows.length;
  if (!pressed) return <button onClick={() => setPressed(true)}>Show {total} more rows</button>;
  return (
    <div ref={(place) => place?.querySelector('summary')?.focus()}>
      {rows.slice(0, rowsPerPress).map(rowView)}
      <MoreRows rows={rows.slice(rowsPerPress)} />
    </div>
  );
}

const rowView = (row: StepRow | RequestRow): VNode => (row.kind === 'step' ? <Step {...row} /> : <Request {...row} />);

const Step = ({ by, tone, text, x }: StepRow): VNode => (
  <div class={`lane step small by-${by} ${tone}`}>
    <div class="name line" title={text}>
      {text}
    </div>
    <div class="track">
      <i class="mark action" style={at({ x })} title={text} />
    </div>
  </div>
);
