import type { Exchange } from './exchange.js';

/** Such as `GET /feed -> 200, max-age=60`. `url` is the address as it should be shown: its path and query by default. */
export function exchangeLine(exchange: Exchange, url = pathAndQuery(exchange.request.url)): string {
  const { response, fault, token } = exchange;
  const notes = [
    response?.status,
    response?.headers['cache-control'],
    token && `${token.action} ${token.result}`,
    fault && `fault ${fault}`,
    exchange.unmatched && 'no stub',
    exchange.request.bodyError && 'unreadable body',
    { open: 'not yet answered', held: 'held', aborted: fault ? '' : 'closed early', done: '' }[exchange.state],
  ];
  return `${exchange.request.method} ${url} -> ${notes.filter(Boolean).join(', ')}`;
}

function pathAndQuery(url: string): string {
  const { pathname, search } = new URL(url);
  return pathname + search;
}
