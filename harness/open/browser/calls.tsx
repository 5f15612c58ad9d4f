import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { splitUrl } from '../../../common/addresses.js';
import type { ListLayout } from '../../../common/page/browser/list.js';
import { Badge, RequestLine } from '../../../common/page/browser/parts.js';
import { call } from '../../../server/dashboard/browser/api.js';
import { ExchangeDetails } from '../../../server/dashboard/browser/detail.js';
import type { CallRow, Offer } from '../protocol.js';
import { addClaim } from './claims.js';

function claim(event: Event, { number }: CallRow): void {
  // A selected row would keep the list from following the newest.
  event.stopPropagation();
  addClaim({ request: number });
}

/** Where room is short the host goes first, and then the start of the path, since its end tells requests apart. */
function Address({ method, url }: CallRow): VNode {
  const [origin] = splitUrl(url);
  const path = url.slice(origin.length) || '/';
  const end = Math.max(0, path.split('?')[0]!.search(/\/[^/]*\/?$/));
  return (
    <span class="request address" title={url}>
      <b>{method} </b>
      <span>{path.slice(0, end)}</span>
      <span>{path.slice(end)}</span>
      <span class="faint"> {origin.split('://')[1]}</span>
    </span>
  );
}

export const callLayout: ListLayout<CallRow> = {
  label: 'Calls',
  columns: ['#', 'Request', 'The app', 'The server', ''],
  rowHeight: 30,
  follows: true,
  whenEmpty: 'The app has asked for nothing yet. Each request will show here, also one that its cache answers.',
  key: ({ number }) => number,
  searched: ({ method, url, app, server }) => [method, url, app, server],
  cells: (row) => [
    <span class="faint">{row.number}</span>,
    <Address {...row} />,
    <span title={row.app}>
      <Badge tone={row.tone} text={row.app} />
    </span>,
    <span title={row.server}>{row.server}</span>,
    <button tabIndex={-1} title="Add the claim that fits best" onClick={(event) => claim(event, row)}>
      Claim
    </button>,
  ],
};

/** What holds of a request changes with the later ones, so `latest` has the offers fetched again. */
function Offers({ request, latest }: { request: number; latest: object }): VNode {
  const [offers, setOffers] = useState<Offer[] | Error>();
  useEffect(() => {
    const replaced = new AbortController();
    void call<Offer[]>('GET', `/open/claims?request=${request}`)
      .catch((error: Error) => error)
      .then((answer) => replaced.signal.aborted || setOffers(answer));
    return () => replaced.abort();
  }, [request, latest]);
  const problem = offers instanceof Error ? offers.message : offers?.length === 0 && 'nothing holds just now';
  return (
    <div class="group offers" role="group" aria-label="Claims">
      <span class="faint">Claim: {offers ? problem : 'finding out what holds…'}</span>
      {Array.isArray(offers) &&
        offers.map(({ label, source }) => (
          <button key={source} title={source} onClick={() => addClaim({ request, source })}>
            {label}
          </button>
        ))}
    </div>
  );
}

export const CallDetails = ({ row, calls }: { row: CallRow; calls: CallRow[] }): VNode => (
  <div class="call">
    <h2>
      <RequestLine {...row} />
    </h2>
    <Offers request={row.number} latest={calls} />
    <pre class="story" tabIndex={0}>
      {row.story}
    </pre>
    {row.exchanges.length === 0 && <p class="faint">The server has no record of this request.</p>}
    {/* The latest is the one to answer or edit. */}
    {row.exchanges.toReversed().map((id) => (
      <section key={id} class="exchange">
        <ExchangeDetails id={id} />
      </section>
    ))}
  </div>
);
