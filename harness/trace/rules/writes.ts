import { crc32 } from 'node:zlib';
import type { Exchange } from '../../../common/exchange/exchange.js';
import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import type { TimelineRequest } from '../types.js';
import { isGraphqlQuery } from './graphql.js';
import { repeatsIn, userActions } from './repeats.js';
import { header, pairs, perRequest, type Rule, type RuleContext } from './rule.js';

/** PUT and DELETE are writes too, but HTTP defines them as safe to repeat. */
const isUnsafeToRepeat = ({ method }: TimelineRequest): boolean => method === 'POST' || method === 'PATCH';

/** A 3xx, a 4xx or a 503 says that the server did not act. After anything else it may have. */
function mayHaveActed({ response }: Exchange): boolean {
  return !response || response.status < 300 || (response.status >= 500 && response.status !== 503);
}

function isDuplicate([first, second]: [Exchange, Exchange], { idempotencyHeaders }: RuleContext): boolean {
  const sharesKey = idempotencyHeaders.some((name) => {
    const key = header(first.request.headers, name.toLowerCase());
    return !!key && key === header(second.request.headers, name.toLowerCase());
  });
  return (
    nameOf(first.request) === nameOf(second.request) &&
    mayHaveActed(first) &&
    !sharesKey &&
    !isGraphqlQuery(first.request)
  );
}

function lastThenFirst(before: Exchange[], after: Exchange[]): [Exchange, Exchange][] {
  return pairs([...before.slice(-1), ...after.slice(0, 1)]);
}

function failureOf({ error, status, arrivals: [exchange] }: TimelineRequest): string {
  if (error) return `failed with ${error}`;
  if (exchange?.fault) return `met the fault ${exchange.fault}`;
  return exchange?.state === 'aborted' ? 'was given up before its reply' : `got a ${status}`;
}

export const writeRetried: Rule = {
  needs: 'journal',
  harm: 'The server may carry out the write twice: two orders, two payments, two posts.',
  fix: 'Never retry a write by a retry policy, an interceptor or a loop, or send an Idempotency-Key header that stays the same across attempts.',
  find(timeline, context) {
    const byVolley = perRequest(timeline, (request) => {
      if (!isUnsafeToRepeat(request)) return undefined;
      const repeat = pairs(request.attempts).find(([before, after]) =>
        lastThenFirst(before.arrivals, after.arrivals).some((pair) => isDuplicate(pair, context)),
      );
      if (!repeat) return undefined;
      const reason = repeat[1].reason ?? 'a failure';
      return `${nameOf(request)} was retried (${reason}) and arrived ${request.arrivals.length} times with no shared idempotency key.`;
    });
    // Neither time passing nor the network coming back is the user asking for it again.
    const byApp = repeatsIn(timeline, { comparesBodyOf: () => true, excuses: userActions })
      .filter(([first]) => isUnsafeToRepeat(first) && first.outcome === 'error')
      .filter(([first, second]) =>
        lastThenFirst(first.arrivals, second.arrivals).some((pair) => isDuplicate(pair, context)),
      )
      .map(([first, second]) => ({
        text: `${nameOf(second)} ${failureOf(first)}, and the app sent the same body again with no shared idempotency key.`,
        requests: [second, first],
      }));
    return [...byVolley, ...byApp];
  },
};

export const silentResend: Rule = {
  needs: 'attempts',
  harm: 'The write may be carried out twice, and the app cannot know: the HTTP client resent it below Volley.',
  fix: 'Send an Idempotency-Key header, or stream the body with setFixedLengthStreamingMode, which the client cannot replay.',
  find: (timeline, context) =>
    perRequest(timeline, (request) => {
      if (!isUnsafeToRepeat(request)) return undefined;
      const resent = request.attempts.find(({ arrivals }) =>
        pairs(arrivals).some((pair) => isDuplicate(pair, context)),
      );
      return resent && `${nameOf(request)} arrived ${resent.arrivals.length} times for one attempt of the app.`;
    }),
};

/** Whether the entry that answered a write was stored by one with another body. A key per user still lets that happen. */
function gotOthersReply(request: TimelineRequest, requests: TimelineRequest[]): boolean {
  const keyOf = ({ events }: TimelineRequest): string | undefined => ofType(events, 'request')[0]?.cacheKey;
  const unsent = ofType(request.events, 'cache')[0]?.bodyCrc;
  const stored = requests.findLast(
    (other) =>
      other.number < request.number &&
      keyOf(other) === keyOf(request) &&
      ofType(other.events, 'cache').some(({ result }) => result === 'stored'),
  )?.arrivals[0];
  return unsent !== undefined && stored !== undefined && unsent !== crc32(stored.request.body);
}

export const writeFromCache: Rule = {
  needs: 'cache',
  clients: ['volley'],
  harm: "The write never reached the server, and the app was given an earlier request's reply.",
  fix: 'Call setShouldCache(false) on writes. To cache one on purpose, override getCacheKey to include the body.',
  find: (timeline) =>
    perRequest(timeline, (request) => {
      const [added] = ofType(request.events, 'request');
      if (!added || ['GET', 'HEAD', 'OPTIONS'].includes(request.method)) return undefined;
      const hasOwnKey = added.cacheKey !== undefined && added.cacheKey.replace(/^-?\d+[-:]/, '') !== request.url;
      const answered = ['hit', 'stale', 'merged'].includes(request.cache) && request.deliveries.length > 0;
      return answered && (!hasOwnKey || gotOthersReply(request, timeline.requests))
        ? `${nameOf(request)} was answered from the cache, whose key ignores the body.`
        : undefined;
    }),
};

export const bodyDropped: Rule = {
  needs: 'attempts',
  clients: ['volley'],
  harm: 'The server acts without the data that the app meant to send.',
  fix: 'Put the data in the URL, use POST, or use a stack that sends a body with DELETE.',
  find: (timeline) =>
    perRequest(timeline, (request) => {
      const bytes = ofType(request.events, 'attempt')[0]?.bodyBytes;
      const arrivedEmpty = request.arrivals[0]?.request.body.length === 0;
      return bytes && arrivedEmpty
        ? `${nameOf(request)} has a body of ${bytes} bytes, but arrived with none.`
        : undefined;
    }),
};
