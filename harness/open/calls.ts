import type { Exchange } from '../../common/exchange/exchange.js';
import { describeStream } from '../../common/exchange/stream.js';
import { withOperation } from '../../common/graphql/label.js';
import type { Tone } from '../../common/page/tone.js';
import { plural } from '../../common/text.js';
import { describeRequest, summariseRequest } from '../report/text.js';
import { hasOpenBody } from '../trace/call.js';
import { streamOf } from '../trace/stream.js';
import type { CacheDecision, TimelineRequest } from '../trace/types.js';
import type { CallRow } from './protocol.js';

const cacheWords: Partial<Record<CacheDecision, string>> = { hit: 'cache hit', stale: 'stale entry', merged: 'merged' };
const listedArrivals = 4;

function appView(request: TimelineRequest): string {
  const { seenBy, cache, attempts, outcome, error, status } = request;
  if (seenBy === 'server') return 'not followed';
  const waiting = streamOf(request) ? 'stream' : hasOpenBody(request) ? 'body open' : 'waiting';
  const ending =
    (status && status >= 400 ? status : error) ??
    { delivered: status, pending: waiting, cancelled: outcome, error: outcome }[outcome];
  return [cacheWords[cache], attempts.length > 1 && plural(attempts.length, 'attempt'), ending]
    .filter(Boolean)
    .join(', ');
}

function arrivalView({ stream, fault, unmatched, error, state, response }: Exchange): string {
  if (stream) return describeStream(stream);
  if (fault ?? unmatched ?? error) return fault ?? (unmatched ? 'no stub' : 'stub failed');
  return state === 'aborted' ? 'closed early' : String(response?.status ?? state);
}

function serverView({ arrivals, attempts, outcome }: TimelineRequest): string {
  if (arrivals.length === 0)
    return attempts.length === 0 ? 'not sent' : outcome === 'pending' ? 'not yet' : 'never arrived';
  return (arrivals.length > listedArrivals ? '… ' : '') + arrivals.slice(-listedArrivals).map(arrivalView).join(', ');
}

function toneOf({ outcome, error, status, cache, attempts, arrivals }: TimelineRequest): Tone {
  const last = arrivals.at(-1);
  if (error ?? last?.fault ?? last?.unmatched ?? last?.error) return 'bad';
  if (outcome === 'error' || (status ?? 0) >= 400) return 'bad';
  if (outcome === 'pending') return 'plain';
  if (outcome === 'cancelled' || attempts.length > 1 || last?.state === 'aborted') return 'warn';
  return cacheWords[cache] ? 'info' : 'good';
}

export const callRow = (request: TimelineRequest): CallRow => ({
  number: request.number,
  method: request.method,
  url: withOperation(request.url, request.operation),
  app: appView(request),
  server: serverView(request),
  tone: toneOf(request),
  exchanges: request.arrivals.map(({ id }) => id),
  story: `${summariseRequest(request)}\n${describeRequest(request)}`,
});
