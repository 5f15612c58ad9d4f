import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { isAnotherUser, storedFor, type Stored } from './shared-cache.js';
import { header, testActed, type Rule, type RuleContext } from './rule.js';

interface Miss {
  request: TimelineRequest;
  stored: Stored;
  cacheControl: string | undefined;
}

/** Asking the cache first and the network next is a pattern of its own, in one call or in two. */
function wentOnToNetwork(timeline: Timeline, request: TimelineRequest): boolean {
  const next = timeline.requests.find(
    ({ number, method, url }) => number > request.number && method === request.method && url === request.url,
  );
  return !!next && next.arrivals.length > 0 && !testActed(timeline, request.addedAt, next.addedAt);
}

function missesIn(timeline: Timeline, context: RuleContext): Miss[] {
  return timeline.requests.flatMap((request) => {
    const lookUp = ofType(request.events, 'cache').at(-1);
    if (lookUp?.result !== 'unsatisfiable' || request.method !== 'GET' || request.status === 200) return [];
    const stored = storedFor(timeline, request, lookUp);
    if (!stored || wentOnToNetwork(timeline, request)) return [];
    // The entry is rightly gone after a write to its URL, with the app's data, or with its user.
    const { id, receivedAt, request: sent, response } = stored.exchange;
    const wasWritten = timeline.exchanges.some(
      (other) =>
        other.id > id &&
        other.receivedAt <= lookUp.at &&
        other.request.url === sent.url &&
        other.request.method !== 'GET',
    );
    const wasCleared = timeline.steps.some(
      ({ label, at }) => /^(clearApp|removeApp)/.test(label) && at > receivedAt && at <= lookUp.at,
    );
    if (wasWritten || wasCleared || isAnotherUser(timeline, stored, lookUp, context)) return [];
    return [{ request, stored, cacheControl: header(response?.headers, 'cache-control') }];
  });
}

export const offlineCacheMiss: Rule = {
  needs: 'attempts',
  clients: ['okhttp', 'urlconnection'],
  harm: 'The user gets an error in place of data that the app has already fetched.',
  fix: {
    okhttp:
      'Give the client a Cache, and send max-stale with only-if-cached, as CacheControl.FORCE_CACHE does. If the server says no-cache or must-revalidate, rewrite that in a network interceptor: the cache never sees what an application interceptor does to a reply.',
    any: 'Install an HttpResponseCache, and send max-stale with only-if-cached. A reply that says no-cache or must-revalidate is never served stale.',
  },
  find: (timeline, context) =>
    missesIn(timeline, context).map(({ request, stored, cacheControl }) => {
      if (/no-store/i.test(cacheControl ?? ''))
        return { request, why: 'the cache lacked a reply that said no-store, which may be meant' };
      return {
        text: `${nameOf(request)} asked for only-if-cached and got the client's own 504, though it had been fetched before, with ${cacheControl ? `Cache-Control: ${cacheControl}` : 'no Cache-Control'}.`,
        requests: [request, stored.request],
      };
    }),
};
