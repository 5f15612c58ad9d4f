import type { ComponentChild, VNode } from 'preact';
import { describeStream, messageCount } from '../../../common/exchange/stream.js';
import { Ending } from '../../../common/page/browser/exchange.js';
import { duration, size, timeOfDay } from '../../../common/page/browser/format.js';
import type { ListLayout } from '../../../common/page/browser/list.js';
import { Badge, RequestLine } from '../../../common/page/browser/parts.js';
import { number } from '../../../common/text.js';
import type { TrafficRow } from '../protocol.js';
import { fits } from './filter-words.js';
import { missKey, rowKey, type CountedStub, type Miss } from './store.js';

const faint = (text: ComponentChild): VNode => <span class="faint">{text}</span>;

/** The server's own address on every row would only be noise. */
const requestOf = ({ method, url }: TrafficRow): VNode => (
  <RequestLine method={method} url={url.startsWith(`${location.origin}/`) ? url.slice(location.origin.length) : url} />
);

function searched(row: TrafficRow): unknown[] {
  const { method, url, status, stub, fault, flaw, state, miss, protocol, stream } = row;
  return [
    method,
    url,
    status,
    stub,
    fault,
    flaw,
    state === 'held' && state,
    miss && 'miss',
    protocol && 'HTTP/2 h2',
    stream && describeStream(stream),
  ].filter(Boolean);
}

export const trafficLayout: ListLayout<TrafficRow> = {
  label: 'Traffic',
  columns: ['Time', 'Request', 'Reply', 'Stub', 'Size', 'Took'],
  rowHeight: 30,
  follows: true,
  whenEmpty: `No requests yet. Send some to ${location.origin}, or use it as a proxy.`,
  key: rowKey,
  searched,
  fits,
  cells: (row) => [
    faint(timeOfDay(row.receivedAt)),
    requestOf(row),
    <Ending {...row} />,
    row.miss
      ? [<Badge tone="warn" text="miss" />, faint(row.miss.closest && ` closest: ${row.miss.closest}`)]
      : faint(row.stub),
    faint(row.stream ? `${number(messageCount(row.stream))} msg` : row.bytes !== undefined && size(row.bytes)),
    faint(row.endedAt !== undefined && duration(row.endedAt - row.receivedAt)),
  ],
};

export const missLayout = (save: (miss: Miss) => void): ListLayout<Miss> => ({
  label: 'Misses',
  columns: ['Request', 'Closest stub, and how it differs', ''],
  rowHeight: 52,
  whenEmpty: 'No request has gone unanswered.',
  key: missKey,
  searched,
  fits,
  cells(row) {
    const { miss, times, solved } = row;
    const when = `${times === 1 ? 'once,' : `${number(times)} times, last`} at ${timeOfDay(row.receivedAt)}`;
    const closest = miss?.closest ?? faint('There were no stubs.');
    const button = (
      <button tabIndex={-1} onClick={() => save(row)}>
        Save as fixture
      </button>
    );
    return [
      [<div class="line">{requestOf(row)}</div>, faint(when)],
      [<div class="line request">{closest}</div>, faint(miss?.differences.join('; '))],
      solved ? <Badge tone="good" text="answered now" /> : button,
    ];
  },
});

export const stubLayout: ListLayout<CountedStub> = {
  label: 'Stubs',
  columns: ['Hits', 'Stub', 'Reply', 'File'],
  rowHeight: 30,
  whenEmpty: 'There are no stubs. Send a request, and save its miss as a fixture.',
  key: ({ serial }) => serial,
  searched: ({ description, reply, file }) => [description, reply, file],
  cells: ({ hits, description, reply, file }) => [
    <Badge tone={hits > 0 ? 'good' : 'plain'} text={number(hits)} />,
    <span class="request">{description}</span>,
    faint(reply),
    faint(<span title={file}>{file?.split(/[\\/]/).at(-1)}</span>),
  ],
};
