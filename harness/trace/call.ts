// One call of any client, as its own events tell it.
import { volleyDetails } from './clients.js';
import { ifKnown, ofType, type ProbeEvent, type RetryReason } from './events.js';
import type { Attempt, CacheDecision, TimelineRequest } from './types.js';

export type CallEvents = [ProbeEvent<'request'>, ...ProbeEvent[]];

export function summariseCall(told: CallEvents): TimelineRequest {
  const events = withoutWithdrawn(told);
  const [added] = events;
  const attempts = attemptsOf(events);
  const deliveries = deliveriesOf(events);
  const [finish] = ofType(events, 'finish');
  const { error, exception, status } = deliveries.at(-1) ?? {};
  const cancelled = finish ? finish.cancelled : events.some(({ type }) => type === 'cancel');
  const cache = cacheDecision(events, attempts);
  const received = attempts.findLast((attempt) => attempt.status !== undefined)?.status;
  // Retrofit shows itself only by converting a reply.
  const gives = added.gives ?? volleyDetails;
  const wasParsed = !gives.includes('parsing') && events.some(({ type }) => type === 'parse');
  return {
    number: 0,
    seenBy: 'app',
    client: added.client ?? 'volley',
    gives: wasParsed ? [...gives, 'parsing'] : gives,
    method: added.method,
    url: added.url,
    addedAt: added.at,
    endedAt: finish?.at,
    cache,
    attempts,
    arrivals: [],
    outcome: cancelled ? 'cancelled' : outcomeOf(finish !== undefined, !error),
    status: (cache === 'expired' && received === 304 ? received : (status ?? received)) ?? null,
    error: cancelled && exception ? undefined : error,
    exception,
    deliveries,
    events,
  };
}

function withoutWithdrawn([added, ...rest]: CallEvents): CallEvents {
  const { seq = 0, withdraws = [] } = ofType(rest, 'cache').findLast((event) => event.withdraws) ?? {};
  return [added, ...rest.filter((event) => event.seq >= seq || !withdraws.some((type) => type === event.type))];
}

export function outcomeOf(ended: boolean, succeeded: boolean): TimelineRequest['outcome'] {
  if (!ended) return 'pending';
  return succeeded ? 'delivered' : 'error';
}

/** The app has the reply, but has neither read its body to the end nor closed it. */
export function hasOpenBody({ deliveries, outcome }: TimelineRequest): boolean {
  const last = deliveries.at(-1);
  return outcome === 'pending' && last?.status !== undefined && !last.exception;
}

function kindOf(status: number): string | undefined {
  if (status === 401 || status === 403) return 'AuthFailureError';
  if (status >= 500) return 'ServerError';
  return status >= 400 ? 'ClientError' : undefined;
}

/** A reply that is handed over at its headers is no result if its body or its conversion fails, or its status says so. */
function deliveriesOf(events: ProbeEvent[]): ProbeEvent<'deliver'>[] {
  const last = ofType(events, 'attempt').at(-1)?.attempt;
  return ofType(events, 'deliver').map((delivery) => {
    if (delivery.status === undefined) return delivery;
    const failure = ofType(events, 'body', 'parse').find(
      (event) => event.error && event.seq > delivery.seq && (event.type === 'parse' || event.attempt === last),
    );
    if (!failure) return { ...delivery, error: kindOf(delivery.status) };
    return { ...delivery, error: failure.error, exception: failure.exception, detail: failure.detail };
  });
}

function attemptsOf(events: ProbeEvent[]): Attempt[] {
  const attempts: Attempt[] = [];
  let reason: RetryReason | undefined;
  let dispatchedAt: number | undefined;
  const isVolley = (ofType(events, 'request')[0]?.client ?? 'volley') === 'volley';
  for (const event of events) {
    const current = attempts.at(-1);
    if (event.type === 'dispatch') dispatchedAt = event.at;
    else if (event.type === 'retry') reason = event.reason;
    else if (event.type === 'attempt') {
      const { attempt: number, at: startedAt, method, url } = event;
      const timeoutMs = ifKnown(event.timeoutMs);
      attempts.push({ number, startedAt, timeoutMs, reason, arrivals: [], ...(url && { method, url }) });
    } else if (current && (event.type === 'response' || event.type === 'failure')) {
      current.endedAt = event.at;
      current.timeoutMs ??= event.timeoutMs;
      if (event.type === 'response') current.status = event.status;
      else current.error = event.error;
    } else if (isVolley && !current && dispatchedAt !== undefined) {
      if (event.type !== 'parse' && event.type !== 'deliver') continue;
      // An app's own Network class uses no HTTP stack, so all that is known is that it went out and came back.
      const result = event.type === 'parse' ? { status: event.status } : { error: event.error };
      attempts.push({ number: 1, startedAt: dispatchedAt, endedAt: event.at, ...result, arrivals: [] });
    }
  }
  return attempts;
}

/** The last time that a call asked its cache. */
export const lookUpIn = (events: ProbeEvent[]): ProbeEvent<'cache'> | undefined =>
  ofType(events, 'cache').findLast(({ result }) => result !== 'stored');

function cacheDecision(events: ProbeEvent[], attempts: Attempt[]): CacheDecision {
  const lookUp = lookUpIn(events)?.result;
  if (lookUp === 'stale') return 'stale';
  if (attempts.length === 0 && events.some(({ type }) => type === 'joined')) return 'merged';
  if (lookUp === 'hit' || lookUp === 'expired') return lookUp;
  return lookUp ? 'miss' : 'off';
}
