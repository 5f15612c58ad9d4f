import type { IncomingMessage } from 'node:http';
import type { Exchange, HeaderMap } from '../exchange.js';
import { MockRequest, splitUrl } from '../request.js';
import type { Connection } from './listener.js';

const tagHeader = 'x-backcourt-attempt';

export interface LiveExchange extends Exchange {
  request: MockRequest;
}

/** A journal entry for a request whose head has arrived. */
export function openExchange(incoming: IncomingMessage, connection: Connection): LiveExchange {
  const headers = incoming.headers as HeaderMap;
  const repeats = incoming.rawHeaders.length > 2 * Object.keys(headers).length;
  const tag = headers[tagHeader] as string | undefined;
  if (tag !== undefined) delete headers[tagHeader];
  let target = incoming.url ?? '/';
  let origin: string;
  if (target.startsWith('/') || target === '*') origin = originOf(connection, headers.host as string | undefined);
  else [origin, target] = splitUrl(target);
  const request = new MockRequest(incoming.method ?? 'GET', origin, target, headers);
  if (repeats) request.bindHeaderLines(incoming.rawHeaders);
  return newExchange(request, connection, tag);
}

export function newExchange(request: MockRequest, connection: Connection, tag?: string): LiveExchange {
  // Every common field is here from the start, so that all exchanges share one shape.
  const exchange: LiveExchange = {
    id: 0,
    connection: connection.id,
    indexOnConnection: connection.requests++,
    tag,
    request,
    response: undefined,
    state: 'open',
    receivedAt: Date.now(),
    respondedAt: undefined,
    endedAt: undefined,
    stub: undefined,
  };
  request.bindExchange(exchange);
  return exchange;
}

export function originOf(connection: Connection, host: string | undefined): string {
  if (host !== undefined && host === connection.host) return connection.origin;
  const { secure, tunnel, tcp } = connection;
  const authority = host ?? tunnel ?? `localhost:${tcp.localPort}`;
  connection.host = host;
  connection.origin = secure ? `https://${authority.replace(/:443$/, '')}` : `http://${authority.replace(/:80$/, '')}`;
  return connection.origin;
}
