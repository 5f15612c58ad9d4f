import type { Exchange } from '../../common/exchange/exchange.js';
import { operationOf } from '../../common/graphql/label.js';
import { outcomeOf, summariseCall, type CallEvents } from './call.js';
import type { ProbeEvent } from './events.js';
import { viewPools } from './pool.js';
import { wasServed } from './rules/rule.js';
import { failIfNotUpgraded } from './stream.js';
import type { Attempt, Trace, Timeline, TimelineRequest } from './types.js';

/** The app's clock is set from the harness's over a socket, so the two can be this far apart. */
const clockSkewMs = 100;

/** Joins what the app decided to what the server received, attempt by attempt. */
export function buildTimeline(trace: Trace): Timeline {
  const attemptsByTag = new Map<string, Attempt>();
  const fromApp = eventsByRequest(trace.events).map((events) => {
    const [{ run, request }] = events;
    const call = summariseCall(events);
    for (const attempt of call.attempts) attemptsByTag.set(`${run}.${request}.${attempt.number}`, attempt);
    return call;
  });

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
  for (const request of requests) {
    const operation = operationRunBy(request);
    if (operation) request.operation = operation;
    failIfNotUpgraded(request);
  }
  return { ...trace, requests, pools: viewPools(trace.events) };
}

/** What an earlier process did says nothing of how the app is now. */
export function eventsSinceLaunch({ events, steps }: Trace): ProbeEvent[] {
  const launchedAt = steps.findLast(({ type }) => type === 'launch')?.at ?? 0;
  return events.filter(({ at }) => at >= launchedAt);
}

/** An interceptor may send others first, such as a refresh, or a hash without its name. */
function operationRunBy(request: TimelineRequest): string | undefined {
  const sent = request.arrivals.map((arrival) => arrival.request);
  const own = sent.findLast(({ url }) => url === request.url) ?? sent.at(-1);
  return operationOf(own ?? request);
}

function eventsByRequest(events: ProbeEvent[]): CallEvents[] {
  const groups = new Map<string, CallEvents>();
  for (const event of events) {
    if (!('request' in event)) continue;
    const key = `${event.run}.${event.request}`;
    if (event.type === 'request') groups.set(key, [event]);
    else groups.get(key)?.push(event);
  }
  return [...groups.values()];
}

/** For a stack that drops the tag header. Returns the exchanges that belong to no request of the app. */
function joinByUrl(exchanges: Exchange[], requests: TimelineRequest[]): Exchange[] {
  if (exchanges.length === 0) return [];
  const lonely = new Map<string, Attempt[]>();
  for (const request of requests) {
    for (const attempt of request.attempts.filter(({ arrivals }) => arrivals.length === 0)) {
      const { method = request.method, url = request.url } = attempt;
      const key = `${method} ${URL.canParse(url) ? new URL(url).href : url}`;
      lonely.set(key, [...(lonely.get(key) ?? []), attempt]);
    }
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
  return {
    number: 0,
    seenBy: 'server',
    client: null,
    gives: [],
    method: exchange.request.method,
    url: exchange.request.url,
    addedAt: exchange.receivedAt,
    endedAt: exchange.endedAt,
    cache: 'off',
    attempts: [],
    arrivals: [exchange],
    outcome: outcomeOf(ended, wasServed(exchange)),
    status,
    deliveries: [],
    events: [],
  };
}
