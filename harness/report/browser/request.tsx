import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Exchange } from '../../../common/page/browser/exchange.js';
import { Badge, RequestLine } from '../../../common/page/browser/parts.js';
import { Stream } from '../../../common/page/browser/stream.js';
import { clockTime } from '../view/clock.js';
import type { Label, Line, Lines, RequestRow, Stretch, TimedText } from '../view/types.js';
import { Track, type Shape } from './track.js';

interface RequestProps {
  id: string;
  request: RequestRow;
  part: Lines;
  /** Of the test. */
  startedAt: number;
  zoomTo: (stretch: Stretch) => void;
}

/** Lanes of one request that follow each other. What lies under them is drawn only once they are opened. */
export function Request(props: RequestProps): VNode {
  const { id, request, part } = props;
  const [opened, setOpened] = useState(false);
  const lanes = request.lines
    .slice(part.first, part.first + part.count)
    .map((line, index) => <Lane line={line} request={index === 0 ? request : undefined} />);
  return (
    <details id={id} class={request.suspect ? 'call suspect bad' : 'call'} onToggle={() => setOpened(true)}>
      <summary>{lanes}</summary>
      {opened && <Accounts {...props} />}
    </details>
  );
}

/** Only a row's first lane is given the request, to name it and to draw its whole life. */
function Lane({ line, request }: { line: Line; request?: RequestRow }): VNode {
  const badges = (labels: Label[]) => labels.map((label) => <Badge {...label} />);
  const shapes: Shape[] = [
    ...(request ? [{ from: request.from, to: request.to, look: 'life' }] : []),
    ...line.bars.map((bar) => ({ ...bar, look: `span by-${bar.by} ${bar.tone}` })),
    ...line.marks.map(({ x, shape, tone, text }) => ({ from: x, look: `mark ${shape} ${tone}`, text })),
  ];
  return (
    <div class="lane">
      <div class="time faint small">{clockTime(line.ms)}</div>
      <div class="name">
        <span class={request && 'number faint'}>{request?.number}</span>
        <div>
          {request && <RequestLine {...request} />}
          {line.title && <div class="faint small">{line.title}</div>}
        </div>
      </div>
      <div>{badges(line.app)}</div>
      <div>{badges(line.server)}</div>
      <Track shapes={shapes} />
    </div>
  );
}

/** Both witnesses in full, and then the headers and bodies. */
function Accounts({ request, startedAt, zoomTo }: RequestProps): VNode {
  const { summary, accounts, exchanges } = request;
  const event = ({ ms, text }: TimedText) => (
    <div class="event">
      <span class="faint">{clockTime(ms)}</span>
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
    const facts = [title, exchange.protocol && 'HTTP/2', exchange.stub && `answered by ${exchange.stub}`].filter(
      Boolean,
    );
    const { stream, endedAt } = exchange;
    const messages = stream && <Stream stream={stream} since={startedAt} time={clockTime} endedAt={endedAt} />;
    return [<p class="arrival faint">{facts.join(' · ')}</p>, messages, <Exchange {...exchange} />];
  });
  return (
    <div class="opened">
      <p class="faint">
        {summary}{' '}
        <button class="link info" onClick={() => zoomTo(request)}>
          Zoom to it
        </button>
      </p>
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
