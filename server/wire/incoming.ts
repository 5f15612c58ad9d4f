import type { IncomingMessage } from 'node:http';
import { splitUrl } from '../../common/addresses.js';
import type { Exchange, HeaderMap } from '../../common/exchange/exchange.js';
import { MockRequest } from '../model/request.js';
import type { Connection } from './listener.js';

const tagHeader = 'x-backcourt-attempt';
/** How the probe tells Android's `HttpResponseCache` of clock steps. The app did not send it. */
const clockSteps = /(^|, )backcourt-steps, min-fresh=\d+$/;

/**
 * A class, not a literal: having seen the first thousand survive, V8 would allocate every later one from a literal
 * in old space, where it would lie with all that it refers to until a full collection.
 */
export class LiveExchange implements Exchange {
  id = 0;
  connection: number;
  indexOnConnection: number;
  response: Exchange['response'];
  state: Exchange['state'] = 'open';
  receivedAt: number;
  respondedAt: number | undefined;
  endedAt: number | undefined;
  stub: string | undefined;
  declare fault?: string;

  constructor(
    readonly request: MockRequest,
    connection: Connection,
    now: number,
    readonly tag?: string,
    headerLines?: string[],
  ) {
    this.receivedAt = now;
    this.connection = connection.id;
    this.indexOnConnection = connection.requests++;
    request.bindExchange(this, headerLines ? { ...connection.arrival, headerLines } : connection.arrival);
  }
}

/** A journal entry for a request whose head has arrived. */
export function openExchange(incoming: IncomingMessage, connection: Connection, now: number): LiveExchange {
  const headers = incoming.headers as HeaderMap;
  const repeats = incoming.rawHeaders.length > 2 * Object.keys(headers).length;
  const tag = headers[tagHeader] as string | undefined;
  if (tag !== undefined) hideProbeHeaders(headers);
  let target = incoming.url ?? '/';
  let origin: string;
  if (target.startsWith('/') || target === '*') origin = originOf(connection, headers.host as string | undefined);
  else [origin, target] = splitUrl(target);
  const request = new MockRequest(incoming.method ?? 'GET', origin, target, headers);
  return new LiveExchange(request, connection, now, tag, repeats ? incoming.rawHeaders : undefined);
}

function hideProbeHeaders(headers: HeaderMap): void {
  delete headers[tagHeader];
  const directives = headers['cache-control'];
  if (typeof directives !== 'string' || !clockSteps.test(directives)) return;
  const own = directives.replace(clockSteps, '');
  if (own) headers['cache-control'] = own;
  else delete headers['cache-control'];
}

export function originOf(connection: Connection, host: string | undefined): string {
  if (host !== undefined && host === connection.host) return connection.origin;
  const { secure, tunnel, tcp } = connection;
  const authority = host ?? tunnel ?? `localhost:${tcp.localPort}`;
  connection.host = host;
  connection.origin = secure ? `https://${authority.replace(/:443$/, '')}` : `http://${authority.replace(/:80$/, '')}`;
  return connection.origin;
}
