import * as is from '../../../common/shape.js';
import { plural } from '../../../common/text.js';
import { describeLookUp } from '../../report/event-text.js';
import { lookUpIn } from '../../trace/call.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest, noVerdict, type Claim, type Route } from './claim.js';
import { matcher } from './matcher.js';
import type { Need } from './needs.js';
import { repliesOf, wasNotModified } from './replies.js';

const usedNetwork = ({ attempts }: TimelineRequest): boolean => attempts.length > 0;

/** After a redirect, or when an interceptor falls back on it. Volley asks its cache once, and first. */
function endedInCache(request: TimelineRequest): boolean {
  const isAnswer = ['hit', 'stale', 'unsatisfiable'].includes(lookUpIn(request.events)?.result ?? '');
  // HttpURLConnection does not tell of the look-up after a redirect, but the reply that the app got never left the server.
  const sent = request.arrivals.at(-1)?.response;
  const received = request.attempts.at(-1)?.status;
  const isUnsent =
    sent?.headers.location !== undefined && received !== undefined && received !== sent.status && sent.status !== 304;
  return request.client !== 'volley' && (isAnswer || isUnsent) && usedNetwork(request);
}

/** An app that sends a validator of its own gets the 304 itself, and no cached body. */
function wasRevalidated(request: TimelineRequest): boolean {
  if (request.client === 'volley') return request.status === 304;
  return request.cache === 'expired' && wasNotModified(request) && request.deliveries.at(-1)?.status !== 304;
}

function origin(request: TimelineRequest): string {
  const late = endedInCache(request) ? `, after ${plural(request.attempts.length, 'attempt')} on the network` : '';
  if (request.cache === 'hit') return `a cache hit${late}`;
  if (request.cache === 'stale') return `a stale entry${late}`;
  if (request.cache === 'merged') return 'a wait for an equal request';
  if (!usedNetwork(request)) return 'a request that was never sent';
  if (wasRevalidated(request)) return 'a revalidation, answered with 304';
  return wasNotModified(request) ? 'a 304 for which the client used no cached body' : 'a network fetch';
}

function source(request: TimelineRequest): string {
  const lookUp = lookUpIn(request.events);
  const unused = request.gives.includes('cache') ? 'the cache was not used' : 'its cache is not followed';
  const ending = request.outcome === 'delivered' ? '' : `; ${request.error ?? request.outcome}`;
  return `${origin(request)} (${lookUp ? describeLookUp(lookUp, request.client) : unused}${ending})`;
}

function about(route: Route, expected: string, need: Need, holds: (request: TimelineRequest) => boolean): Claim {
  return aboutLatest(route, expected, [need], (request) => ({ holds: holds(request), received: source(request) }));
}

function gotReply(request: TimelineRequest): boolean {
  const [first] = request.deliveries;
  return first !== undefined && repliesOf(request).includes(first);
}

export const cacheMatchers = {
  /** A fresh cache entry answered it, with no network. */
  toHaveServedFromCache: matcher({}, (_, route: Route) =>
    about(
      route,
      'a cache hit',
      'cache',
      (request) => request.cache === 'hit' && !usedNetwork(request) && gotReply(request),
    ),
  ),

  /** An entry past its freshness was delivered: by Volley ahead of its refresh, and by others for `max-stale`. */
  toHaveServedStale: matcher({}, (_, route: Route) =>
    about(route, 'a stale entry from the cache', 'cache', (request) => request.cache === 'stale' && gotReply(request)),
  ),

  /** The server answered 304, and the cached body was used. */
  toHaveRevalidated: matcher({}, (_, route: Route) =>
    about(
      route,
      'a revalidation, answered with 304',
      'cache',
      (request) => wasRevalidated(request) && gotReply(request),
    ),
  ),

  /** It waited for an equal request in flight, and fetched nothing itself. */
  toHaveMerged: matcher({}, (_, route: Route) =>
    about(
      route,
      'a wait for an equal request, with no fetch of its own',
      'merging',
      (request) => request.cache === 'merged',
    ),
  ),

  /** It reached the server, and was not answered with 304. */
  toHaveFetched: matcher(
    {
      /** Why the cache did not answer. */
      cache: is.oneOf('miss', 'expired', 'stale', 'off'),
    },
    ({ cache }, route: Route) =>
      aboutLatest(route, `a network fetch${cache ? ` (cache ${cache})` : ''}`, [cache && 'cache'], (request) => {
        const hasArrived = request.arrivals.length > 0;
        if (hasArrived && endedInCache(request))
          return noVerdict('It reached the server, but its answer then came from the cache. Use toHaveAttempted.');
        const fitsCache = request.cache === (cache ?? request.cache);
        return { holds: hasArrived && !wasNotModified(request) && fitsCache, received: source(request) };
      }),
  ),
};
