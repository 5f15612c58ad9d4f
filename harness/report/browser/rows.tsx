import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { runsOf } from '../../../common/lists.js';
import { number } from '../../../common/text.js';
import { clockTime } from '../view/clock.js';
import type { RequestRow, Row, StepRow, Stretch, TestView } from '../view/types.js';
import { Request } from './request.js';
import { Picture } from './screens.js';
import { Track, type Shape } from './track.js';

const rowsAtEachEnd = 60;
const rowsPerPress = 300;

/** A row to open and bring into view. Each new one of these does so again. */
export type Wanted = { row: Row };

interface RowsProps {
  view: TestView;
  wanted?: Wanted;
  zoomTo: (stretch: Stretch) => void;
}

function shownAtFirst(rows: Row[]): Set<Row> {
  const news = rows.filter(({ isRepeat }) => !isRepeat);
  const suspects = news.filter((row) => row.kind === 'request' && row.suspect).slice(0, rowsAtEachEnd);
  const numbers = new Set(suspects.map((row) => (row as RequestRow).number));
  const sequels = news.filter((row) => row.kind === 'sequel' && numbers.has(row.number)).slice(0, rowsAtEachEnd);
  return new Set([...news.slice(0, rowsAtEachEnd), ...suspects, ...sequels, ...news.slice(-rowsAtEachEnd)]);
}

/** A long timeline shows its two ends and its suspects, and the rest on demand. So do the rounds of a poll. */
export function Rows({ view: { rows, pictures, startedAt }, wanted, zoomTo }: RowsProps): ComponentChildren {
  const shown = useMemo(() => shownAtFirst(rows), []);
  const places = useMemo(() => new Map(rows.map((row, index) => [row, index])), []);
  const requests = useMemo(
    () => new Map(rows.flatMap((row) => (row.kind === 'request' ? [[row.number, row]] : []))),
    [],
  );
  const [unfolded, setUnfolded] = useState<Row>();
  const idOf = (row: Row): string => `row-${places.get(row)}`;
  if (wanted) shown.add(wanted.row);
  useLayoutEffect(() => wanted && reveal(idOf(wanted.row), true), [wanted]);
  useLayoutEffect(() => unfolded && reveal(idOf(unfolded), false), [unfolded]);

  function unfold(hidden: Row[]): void {
    for (const row of hidden) shown.add(row);
    setUnfolded(hidden[0]);
  }
  function shapeOf(row: Row): Shape {
    if (row.kind === 'step') return { from: row.x, look: `mark action ${row.tone}` };
    const { from, to, lines } = requests.get(row.number) as RequestRow;
    const bar = lines[row.first]?.bars.at(-1) ?? { from, to, tone: 'plain' };
    return { from: bar.from, to: bar.to, look: `span ${bar.tone}` };
  }
  function rowView(row: Row): VNode {
    const id = idOf(row);
    if (row.kind === 'step') return <Step key={id} id={id} {...row} png={pictures[row.picture ?? -1]} />;
    const request = requests.get(row.number) as RequestRow;
    return <Request key={id} id={id} part={row} request={request} startedAt={startedAt} zoomTo={zoomTo} />;
  }
  return runsOf(rows, ([first], next) => shown.has(first) === shown.has(next)).flatMap((run) =>
    shown.has(run[0]) ? run.map(rowView) : <Folded rows={run} shapes={run.map(shapeOf)} unfold={unfold} />,
  );
}

function reveal(id: string, opens: boolean): void {
  const row = document.getElementById(id);
  if (opens && row instanceof HTMLDetailsElement) row.open = true;
  (row?.querySelector('summary') ?? row)?.focus({ preventScroll: true });
  row?.scrollIntoView({ block: opens ? 'start' : 'nearest' });
}

function Folded({ rows, shapes, unfold }: { rows: Row[]; shapes: Shape[]; unfold: (rows: Row[]) => void }): VNode {
  const news = rows.filter(({ isRepeat }) => !isRepeat);
  const offered = news.length > 0 ? news : rows;
  const total = offered.length > rowsPerPress ? `${rowsPerPress} of ${number(offered.length)}` : offered.length;
  return (
    <div class="lane folded small">
      <div class="time faint">{clockTime(rows[0]?.ms ?? 0)}</div>
      <div class="name">
        <button onClick={() => unfold(offered.slice(0, rowsPerPress))}>
          Show {total} {news.length > 0 ? 'more' : 'repeated'} {offered.length > 1 ? 'rows' : 'row'}
        </button>{' '}
        <span class="faint">until {clockTime(rows.at(-1)?.ms ?? 0)}</span>
      </div>
      <Track shapes={shapes} />
    </div>
  );
}

function Step({ id, by, tone, text, ms, x, png }: StepRow & { id: string; png?: string }): VNode {
  const [opened, setOpened] = useState(false);
  const lane = (
    <div id={png ? undefined : id} tabIndex={png ? undefined : -1} class={`lane step small by-${by} ${tone}`}>
      <div class="time faint">{clockTime(ms)}</div>
      <div class="name line" title={text}>
        {png && <span class="number faint">screen</span>} {text}
      </div>
      <Track shapes={[{ from: x, look: 'mark action', text }]} />
    </div>
  );
  if (!png) return lane;
  return (
    <details id={id} class="shot" onToggle={() => setOpened(true)}>
      <summary>{lane}</summary>
      <div class="opened">{opened && <Picture png={png} alt={`The screen after ${text}`} />}</div>
    </details>
  );
}
