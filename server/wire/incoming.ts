import { splitUrl } from '../../common/addresses.js';
import type { Exchange, HeaderMap } from '../../common/exchange/exchange.js';
import { MockRequest } from '../model/request.js';
import type { Channel } from './channel.js';
import type { Connection } from './connection.js';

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
  declare protocol?: Exchange['protocol'];
  declare stream?: Exchange['stream'];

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
export function openExchange(channel: Channel, now: number): LiveExchange {
  const { headers, repeatedHeaders, connection } = channel;
  const tag = headers[tagHeader] as string | undefined;
  if (tag !== undefined) hideProbeHeaders(headers);
  let { target } = channel;
  let origin: string;
  if (target.startsWith('/') || target === '*') origin = originOf(connection, headers.host as string | undefined);
  else [origin, target] = splitUrl(target.replace(/^ws(s?:)/, 'http$1'));
  const request = new MockRequest(channel.method, origin, target, headers);
  const exchange = new LiveExchange(request, connection, now, tag, repeatedHeaders);
  if (channel.protocol === 'h2') exchange.protocol = 'h2';
  return exchange;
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
