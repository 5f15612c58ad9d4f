import { describeLookUp } from '../../report/text.js';
import { ofType } from '../../trace/events.js';
import type { CacheDecision, TimelineRequest } from '../../trace/types.js';
import { aboutLatest, type Claim } from './claim.js';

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

export interface FetchOptions {
  /** Why the cache did not answer. */
  cache?: Extract<CacheDecision, 'miss' | 'expired' | 'stale' | 'off'>;
}

export const cacheClaims = {
  toHaveServedFromCache: (route: string): Claim =>
    about(route, 'a cache hit', (request) => request.cache === 'hit' && gotResult(request)),

  toHaveServedStale: (route: string): Claim =>
    about(
      route,
      'a stale entry, delivered before its refresh',
      (request) => request.cache === 'stale' && gotResult(request),
    ),

  toHaveRevalidated: (route: string): Claim =>
    about(route, 'a revalidation, answered with 304', (request) => request.status === 304 && gotResult(request)),

  toHaveMerged: (route: string): Claim =>
    about(route, 'a wait for an equal request, with no fetch of its own', (request) => request.cache === 'merged'),

  toHaveFetched: (route: string, { cache }: FetchOptions = {}): Claim =>
    about(
      route,
      `a network fetch${cache ? ` (cache ${cache})` : ''}`,
      (request) =>
        request.arrivals.length > 0 && request.status !== 304 && (cache === undefined || request.cache === cache),
    ),
};
