import { operationOf, withOperation } from '../graphql/label.js';
import type { Exchange } from './exchange.js';
import { describeStream } from './stream.js';

/** Such as `GET /feed -> 200, max-age=60`. `url` is the address as it should be shown: its path and query by default. */
export function exchangeLine(exchange: Exchange, url = pathAndQuery(exchange.request.url)): string {
  const { response, fault, token, stream } = exchange;
  const notes = [
    response?.status,
    exchange.protocol && 'HTTP/2',
    !stream && response?.headers['cache-control'],
    token && `${token.action} ${token.result}`,
    fault && `fault ${fault}`,
    exchange.unmatched && 'no stub',
    exchange.request.bodyError && 'unreadable body',
    stream
      ? describeStream(stream)
      : { open: 'not yet answered', held: 'held', aborted: fault ? '' : 'closed early', done: '' }[exchange.state],
  ];
  const place = withOperation(url, operationOf(exchange.request));
  return `${exchange.request.method} ${place} -> ${notes.filter(Boolean).join(', ')}`;
}

/** What the contract has to say of an exchange, a sentence on each line. */
export function contractLines({ contract }: Pick<Exchange, 'contract'>): string[] {
  const { breaches = [], unchecked = [], drift = [], replyUnchecked = [] } = contract ?? {};
  return [
    ...breaches.map((text) => `The request breaks the contract: ${text}.`),
    ...drift.map((text) => `The stub has drifted from the contract: ${text}.`),
    ...[...unchecked, ...replyUnchecked].map((text) => `Not checked against the contract: ${text}.`),
  ];
}

function pathAndQuery(url: string): string {
  const { pathname, search } = new URL(url);
  return pathname + search;
}
