import * as is from '../../../common/shape.js';
import { describeLookUp } from '../../report/text.js';
import { ofType } from '../../trace/events.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest, type Claim } from './claim.js';
import { matcher } from './matcher.js';

function source(request: TimelineRequest): string {
  const lookUp = ofType(request.events, 'cache').findLast(({ result }) => result !== 'stored');
  const why = lookUp ? describeLookUp(lookUp) : 'the cache was not used';
  const ending = request.outcome === 'delivered' ? '' : `; ${request.error ?? request.outcome}`;
  if (request.cache === 'hit') return `a cache hit (${why}${ending})`;
  if (request.cache === 'merged') return `a wait for an equal request (${why}${ending})`;
  if (request.cache === 'stale') return `a stale entry (${why}${ending})`;
  if (request.attempts.length === 0) return `a request that was never sent (${why}${ending})`;
  return `${request.status === 304 ? 'a revalidation, answered with 304' : 'a network fetch'} (${why}${ending})`;
}

function about(route: string, expected: string, holds: (request: TimelineRequest) => boolean): Claim {
  return aboutLatest(route, expected, (request) => ({ holds: holds(request), received: source(request) }));
}

const gotResult = ({ deliveries: [first] }: TimelineRequest): boolean => first !== undefined && !first.error;

export const cacheMatchers = {
  /** A fresh cache entry answered it, with no network. */
  toHaveServedFromCache: matcher({}, (_, route: string) =>
    about(route, 'a cache hit', (request) => request.cache === 'hit' && gotResult(request)),
  ),

  /** A soft-expired entry was delivered first, and a refresh was due. */
  toHaveServedStale: matcher({}, (_, route: string) => {
    const expected = 'a stale entry, delivered before its refresh';
    return about(route, expected, (request) => request.cache === 'stale' && gotResult(request));
  }),

  /** The server answered 304, and the cached body was used. */
  toHaveRevalidated: matcher({}, (_, route: string) =>
    about(route, 'a revalidation, answered with 304', (request) => request.status === 304 && gotResult(request)),
  ),

  /** It waited for an equal request in flight, and fetched nothing itself. */
  toHaveMerged: matcher({}, (_, route: string) =>
    about(route, 'a wait for an equal request, with no fetch of its own', (request) => request.cache === 'merged'),
  ),

  /** It reached the server, and was not answered with 304. */
  toHaveFetched: matcher(
    {
      /** Why the cache did not answer. */
      cache: is.oneOf('miss', 'expired', 'stale', 'off'),
    },
    ({ cache }, route: string) =>
      about(
        route,
        `a network fetch${cache ? ` (cache ${cache})` : ''}`,
        (request) =>
          request.arrivals.length > 0 && request.status !== 304 && request.cache === (cache ?? request.cache),
      ),
  ),
};
