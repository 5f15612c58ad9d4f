// Which requests of a timeline are WebSockets or event streams.
import type { Exchange, StreamLog } from '../../common/exchange/exchange.js';
import { streamAskedFor } from '../../common/exchange/stream.js';
import type { TimelineRequest } from './types.js';

/** Set once the server has begun a stream for the request. */
export const streamOf = ({ arrivals }: TimelineRequest): StreamLog | undefined => arrivals.at(-1)?.stream;

/** Whether it became a stream, or asked for one and was refused. */
export function isForStream({ arrivals }: TimelineRequest): boolean {
  return arrivals.some(({ stream, request }) => stream ?? streamAskedFor(request));
}

/** The client is waiting for the rest of a reply. A stream is open for as long as the app listens. */
export const isBeingAnswered = ({ state, stream }: Exchange): boolean => state === 'open' && !stream;

/** A WebSocket's client fails on any reply but a 101. It does so above its HTTP calls, where the probe sees a success. */
export function failIfNotUpgraded(request: TimelineRequest): void {
  const last = request.arrivals.at(-1);
  const status = last?.response?.status ?? 101;
  if (!last || streamAskedFor(last.request) !== 'websocket' || status === 101 || status >= 400) return;
  if (request.error || request.outcome === 'cancelled' || (request.client && request.deliveries.length === 0)) return;
  const failure = {
    error: 'NetworkError',
    ...(request.client === 'okhttp' && { exception: 'java.net.ProtocolException' }),
  };
  Object.assign(request, failure, request.outcome === 'delivered' && { outcome: 'error' });
  request.deliveries = request.deliveries.map((delivery) => ({ ...delivery, ...failure }));
}
