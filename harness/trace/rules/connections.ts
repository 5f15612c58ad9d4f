import type { Exchange } from '../../../common/exchange/exchange.js';
import { groupBy } from '../../../common/lists.js';
import { ofType } from '../events.js';
import { isForStream } from '../stream.js';
import { nameOf, routeOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { header, pairs, type Evidence, type Gap, type Rule } from './rule.js';

/** A sound app may have a client for each of a few services on one host, but hardly several for one route. */
const manyOnOneHost = 5;
const manyOnOneRoute = 3;
/** OkHttp's pool closes a connection that has been free for this long. */
const keepAliveMs = 5 * 60_000;

interface FirstCall {
  request: TimelineRequest;
  arrival: Exchange;
}

/** The first call of each `OkHttpClient`, by host and process, where it opened a connection. */
function firstCallsByHost({ requests }: Timeline): FirstCall[][] {
  const calls = requests.flatMap((request) => {
    const { run, instance } = ofType(request.events, 'dispatch')[0] ?? {};
    const [arrival] = request.arrivals;
    // OkHttp itself builds a client for each WebSocket and event source, and a stream leaves no connection free.
    return instance && arrival && !isForStream(request) ? [{ request, arrival, run, instance }] : [];
  });
  const firsts = groupBy(calls, ({ run, instance }) => `${run} ${instance}`)
    .map(([first]) => first)
    .filter(({ arrival }) => arrival.indexOnConnection === 0);
  return groupBy(firsts, ({ run, arrival }) => `${run} ${new URL(arrival.request.url).origin}`);
}

function areMany(calls: FirstCall[]): boolean {
  const routes = groupBy(calls, ({ arrival }) => nameOf(routeOf(arrival.request)));
  return calls.length >= manyOnOneHost || routes.some((same) => same.length >= manyOnOneRoute);
}

const asksToClose = ({ request, response }: Exchange): boolean =>
  [request.headers, response?.headers].some((headers) => /close/i.test(header(headers, 'connection') ?? ''));

/** Clients from `newBuilder` are new objects with one pool, so only a free connection that goes unused tells of two pools. */
function passedOver({ exchanges, steps }: Timeline, { request, arrival }: FirstCall, next: FirstCall): boolean {
  const { endedAt = Infinity, events, exception, outcome } = request;
  const endedWell = !exception && outcome !== 'cancelled' && !ofType(events, 'body').some(({ error }) => error);
  const isKept = arrival.state === 'done' && !arrival.fault && !asksToClose(arrival);
  const wasCut = steps.some(({ type, at }) => type === 'offline' && at >= endedAt && at <= next.arrival.receivedAt);
  const isUsedAgain = exchanges.some(({ connection, tag, id }) => {
    const isOwn = request.arrivals.some((own) => own.tag === tag);
    return connection === arrival.connection && id > arrival.id && !isOwn;
  });
  const freeMs = next.request.addedAt - endedAt;
  return endedWell && isKept && !wasCut && !isUsedAgain && freeMs >= 0 && freeMs < keepAliveMs;
}

function withOwnPools(timeline: Timeline, calls: FirstCall[]): FirstCall[] {
  return [
    ...new Set(
      pairs(calls)
        .filter(([first, next]) => passedOver(timeline, first, next))
        .flat(),
    ),
  ];
}

export const clientPerCall: Rule = {
  needs: 'attempts',
  clients: ['okhttp'],
  harm: 'Every call pays for a new connection and TLS handshake, and each client keeps an idle socket and threads.',
  fix: 'Build one OkHttpClient and share it, also by Retrofit.Builder.client. For other settings use its newBuilder(), which shares the pool.',
  find: (timeline) =>
    firstCallsByHost(timeline)
      .filter(areMany)
      .flatMap((calls): (Evidence | Gap)[] => {
        const apart = withOwnPools(timeline, calls);
        const why = 'calls with a client each found no free connection, so they may share a pool';
        if (!areMany(apart)) return calls.map(({ request }) => ({ request, why }));
        const { host } = new URL((apart[0] as FirstCall).arrival.request.url);
        const text = `${apart.length} calls to ${host} each had a new OkHttpClient and a new connection, though the last one was free.`;
        return [{ text, requests: apart.map(({ request }) => request) }];
      }),
};
