import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Exchange } from '../../../common/page/browser/exchange.js';
import { Badge, RequestLine } from '../../../common/page/browser/parts.js';
import { number } from '../../../common/text.js';
import type { Label, Line, RequestRow, Stretch, TimedText } from '../view/types.js';

export const at = ({ x }: { x: number }): string => `left: ${x}%`;
export const across = ({ from, to }: Stretch): string => `left: ${from}%; width: ${to - from}%`;

/** A request's lanes. What lies under them is drawn only once they are opened. */
export function Request(row: RequestRow): VNode {
  const [opened, setOpened] = useState(false);
  const lanes = row.lines.map((line, index) => <Lane line={line} request={index === 0 ? row : undefined} />);
  const kind = row.suspect ? 'call suspect bad' : 'call';
  return (
    <details id={`request-${row.number}`} class={kind} onToggle={() => setOpened(true)}>
      <summary>{lanes}</summary>
      {opened && <Accounts {...row} />}
    </details>
  );
}

/** Only the first lane is given the request, to name it and to draw its whole life. */
function Lane({ line, request }: { line: Line; request?: RequestRow }): VNode {
  const name = request && [<span class="number faint">{request.number}</span>, <RequestLine {...request} />];
  const badges = (labels: Label[]) => labels.map((label) => <Badge {...label} />);
  const shapes = [
    request && <i class="life" style={across(request)} />,
    line.bars.map((bar) => <i class={`span by-${bar.by} ${bar.tone}`} style={across(bar)} title={bar.text} />),
    line.marks.map((mark) => <i class={`mark ${mark.shape} ${mark.tone}`} style={at(mark)} title={mark.text} />),
  ];
  return (
    <div class="lane">
      <div class="name line">{name ?? line.title}</div>
      <div>{badges(line.app)}</div>
      <div>{badges(line.server)}</div>
      <div class="track">{shapes}</div>
    </div>
  );
}

/** Both witnesses in full, and then the headers and bodies. */
function Accounts({ summary, accounts, exchanges }: RequestRow): VNode {
  const event = ({ ms, text }: TimedText) => (
    <div class="event">
      <span class="faint">+{number(ms)} ms</span>
      <span>{text}</span>
    </div>
  );
  const rows = accounts.map(({ app, server }) => (
    <tr>
      <td>{app.map(event)}</td>
      <td>{server.map(event)}</td>
    </tr>
  ));
  const arrivals = exchanges.map(({ title, exchange }) => {
    const facts = [title, exchange.stub && `answered by ${exchange.stub}`].filter(Boolean);
    return [<p class="arrival faint">{facts.join(' · ')}</p>, <Exchange {...exchange} />];
  });
  return (
    <div class="opened">
      <p class="faint">{summary}</p>
      <table>
        <tr>
          <th>The app</th>
          <th>The server</th>
        </tr>
        {rows}
      </table>
      {arrivals}
    </div>
  );
}
