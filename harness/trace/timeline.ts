import type { Exchange } from '../../common/exchange/exchange.js';
import { ofType, type ProbeEvent, type RetryReason } from './events.js';
import { viewPools } from './pool.js';
import type { Attempt, CacheDecision, Trace, Timeline, TimelineRequest } from './types.js';

/** The app's clock is set from the harness's over a socket, so the two can be this far apart. */
const clockSkewMs = 100;

/** Joins what the app decided to what the server received, attempt by attempt. */
export function buildTimeline(trace: Trace): Timeline {
  const attemptsByTag = new Map<string, Attempt>();
  const fromApp = eventsByRequest(trace.events).map((events) => summarise(events, attemptsByTag));

  const untagged: Exchange[] = [];
  for (const exchange of trace.exchanges) {
    const attempt = attemptsByTag.get(exchange.tag ?? '');
    if (attempt) attempt.arrivals.push(exchange);
    else untagged.push(exchange);
  }
  const fromServer = joinByUrl(untagged, fromApp).map(seenByServer);
  for (const request of fromApp) request.arrivals = request.attempts.flatMap(({ arrivals }) => arrivals);

  const requests = [...fromApp, ...fromServer].sort((a, b) => a.addedAt - b.addedAt);
  requests.forEach((request, index) => (request.number = index + 1));
  return { ...trace, requests, pools: viewPools(trace.events) };
}

type RequestEvents = [ProbeEvent<'request'>, ...ProbeEvent[]];

function eventsByRequest(events: ProbeEvent[]): RequestEvents[] {
  const groups = new Map<string, RequestEvents>();
  for (const event of events) {
    if (!('request' in event)) continue;
    const key = `${event.run}.${event.request}`;
    if (event.type === 'request') groups.set(key, [event]);
    else groups.get(key)?.push(event);
  }
  return [...groups.values()];
}

function summarise(events: RequestEvents, attemptsByTag: Map<string, Attempt>): TimelineRequest {
  const [added] = events;
  const attempts = attemptsOf(events);
  for (const attempt of attempts) attemptsByTag.set(`${added.run}.${added.request}.${attempt.number}`, attempt);
  const deliveries = ofType(events, 'deliver');
  const [finish] = ofType(events, 'finish');
  const error = deliveries.at(-1)?.error;
  const cancelled = finish ? finish.cancelled : events.some(({ type }) => type === 'cancel');
  return {
    number: 0,
    seenBy: 'app',
    method: added.method,
    url: added.url,
    addedAt: added.at,
    endedAt: finish?.at,
    cache: cacheDecision(events, attempts),
    attempts,
    arrivals: [],
    outcome: cancelled ? 'cancelled' : outcomeOf(finish !== undefined, !error),
    status: attempts.findLast(({ status }) => status !== undefined)?.status ?? null,
    error,
    deliveries,
    events,
  };
}

function outcomeOf(ended: boolean, succeeded: boolean): TimelineRequest['outcome'] {
  if (!ended) return 'pending';
  return succeeded ? 'delivered' : 'error';
}

function attemptsOf(events: ProbeEvent[]): Attempt[] {
  const attempts: Attempt[] = [];
  let reason: RetryReason | undefined;
  let dispatchedAt: number | undefined;
  for (const event of events) {
    const current = attempts.at(-1);
    if (event.type === 'dispatch') dispatchedAt = event.at;
    else if (event.type === 'retry') reason = event.reason;
    else if (event.type === 'attempt') {
      attempts.push({ number: event.attempt, startedAt: event.at, timeoutMs: event.timeoutMs, reason, arrivals: [] });
    } else if (current && event.type === 'response')
      Object.assign(current, { status: event.status, endedAt: event.at });
    else if (current && event.type === 'failure') Object.assign(current, { error: event.error, endedAt: event.at });
    else if (!current && dispatchedAt !== undefined && (event.type === 'parse' || event.type === 'deliver')) {
      // An app's own Network class uses no HTTP stack, so all that is known is that it went out and came back.
      const result = event.type === 'parse' ? { status: event.status } : { error: event.error };
      attempts.push({ number: 1, startedAt: dispatchedAt, endedAt: event.at, ...result, arrivals: [] });
    }
  }
  return attempts;
}

function cacheDecision(events: ProbeEvent[], attempts: Attempt[]): CacheDecision {
  const lookUp = ofType(events, 'cache').findLast(({ result }) => result !== 'stored')?.result;
  if (lookUp === 'stale') return 'stale';
  if (attempts.length === 0 && events.some(({ type }) => type === 'joined')) return 'merged';
  if (lookUp === 'hit' || lookUp === 'expired') return lookUp;
  return lookUp ? 'miss' : 'off';
}

/** For a stack that drops the tag header. Returns the exchanges that belong to no request of the app. */
function joinByUrl(exchanges: Exchange[], requests: TimelineRequest[]): Exchange[] {
  if (exchanges.length === 0) return [];
  const lonely = new Map<string, Attempt[]>();
  for (const { method, url, attempts } of requests) {
    const key = `${method} ${URL.canParse(url) ? new URL(url).href : url}`;
    const unanswered = attempts.filter(({ arrivals }) => arrivals.length === 0);
    if (unanswered.length > 0) lonely.set(key, [...(lonely.get(key) ?? []), ...unanswered]);
  }
  return exchanges.filter((exchange) => {
    const during = (lonely.get(`${exchange.request.method} ${exchange.request.url}`) ?? []).filter(
      ({ startedAt, endedAt = Infinity }) =>
        exchange.receivedAt >= startedAt - clockSkewMs && exchange.receivedAt <= endedAt + clockSkewMs,
    );
    const attempt = during.find(({ arrivals }) => arrivals.length === 0) ?? during.at(-1);
    attempt?.arrivals.push(exchange);
    return !attempt;
  });
}

function seenByServer(exchange: Exchange): TimelineRequest {
  const status = exchange.response?.status ?? null;
  const ended = exchange.state === 'done' || exchange.state === 'aborted';
  const succeeded = exchange.state === 'done' && !exchange.fault && status !== null && status < 400;
  return {
    number: 0,
    seenBy: 'server',
    method: exchange.request.method,
    url: exchange.request.url,
    addedAt: exchange.receivedAt,
    endedAt: exchange.endedAt,
    cache: 'off',
    attempts: [],
    arrivals: [exchange],
    outcome: outcomeOf(ended, succeeded),
    status,
    deliveries: [],
    events: [],
  };
}
