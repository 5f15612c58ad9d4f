import { crc32 } from 'node:zlib';
import type { Exchange } from '../../../common/exchange/exchange.js';
import { asksForDocument, hasOnlyErrors } from '../../../common/graphql/replies.js';
import { isQuery } from '../../../common/graphql/request.js';
import { groupBy } from '../../../common/lists.js';
import { clientNames } from '../clients.js';
import { ofType } from '../events.js';
import { streamOf } from '../stream.js';
import { nameOf, type Target } from '../target.js';
import type { Attempt, TimelineRequest } from '../types.js';
import { Polls } from './polls.js';
import { contentOf, repeatsIn, userActions } from './repeats.js';
import { header, pairs, perRequest, wasServed, type Evidence, type Rule, type RuleContext } from './rule.js';
import { paceOf, tryOfCall } from './tries.js';

/** PUT and DELETE are writes too, but HTTP defines them as safe to repeat. */
const isUnsafeToRepeat = ({ method }: Target): boolean => method === 'POST' || method === 'PATCH';

/** A 3xx, a 4xx or a 503 says that the server did not act, as do HTTP/2's two refusals. After anything else it may have. */
function mayHaveActed({ response, fault }: Exchange): boolean {
  if (fault === 'refuse-stream' || fault === 'goaway') return false;
  return !response || response.status < 300 || (response.status >= 500 && response.status !== 503);
}

/** Whether the server has no way to tell that the second is the first again. */
function isBlindRepeat(first: Exchange, second: Exchange, { idempotencyHeaders }: RuleContext): boolean {
  const sharesKey = idempotencyHeaders.some((name) => {
    const key = header(first.request.headers, name.toLowerCase());
    return !!key && key === header(second.request.headers, name.toLowerCase());
  });
  return (
    nameOf(first.request) === nameOf(second.request) &&
    isUnsafeToRepeat(first.request) &&
    !sharesKey &&
    !isQuery(first.request) &&
    !isQuery(second.request)
  );
}

interface Resend {
  first: Exchange;
  /** The attempt that sent it again. */
  attempt: Attempt;
  /** Both arrivals were of that attempt. */
  isWithin: boolean;
  times: number;
}

/** After a good reply, an interceptor may go on with another call to that URL, or with the token that the reply asked for. */
function isNextStep(first: Exchange, second: Exchange): boolean {
  const [before, after] = [first, second].map(({ request }) =>
    [contentOf(request), header(request.headers, 'authorization')].join(),
  );
  return wasServed(first) && before !== after;
}

/** Each time that one call sent a write again. A redirect or a token refresh may lie between the two. */
function resendsIn({ attempts, client }: TimelineRequest, context: RuleContext): Resend[] {
  const sent = attempts.flatMap((attempt) => attempt.arrivals.map((exchange) => ({ attempt, exchange })));
  const run = sent.filter(({ exchange }) => !asksForDocument(exchange));
  return groupBy(run, ({ exchange }) => nameOf(exchange.request)).flatMap((same) =>
    pairs(same)
      .filter(([first, second]) => isBlindRepeat(first.exchange, second.exchange, context))
      .filter(([first, second]) => client === 'volley' || !isNextStep(first.exchange, second.exchange))
      .map(([first, { attempt }]) => ({
        first: first.exchange,
        attempt,
        isWithin: first.attempt === attempt,
        times: same.length,
      })),
  );
}

/** Volley's retries are the app's policy. OkHttp's are its own, but for those of an interceptor or an authenticator. */
function isSilent({ client }: TimelineRequest, { attempt: { reason }, isWithin }: Resend): boolean {
  return isWithin || (client !== 'volley' && (reason === 'connection' || reason === 'timeout' || reason === 'server'));
}

/** A call may fail before its body is closed, or be cancelled by the app's own timeout. */
function hasFailed({ client, outcome, error, arrivals }: TimelineRequest): boolean {
  if (hasOnlyErrors(arrivals.at(-1))) return true;
  if (client === 'volley' || client === null) return outcome === 'error';
  return !!error || !wasServed(arrivals.at(-1) as Exchange);
}

function failureOf({ error, status, arrivals }: TimelineRequest): string {
  const exchange = arrivals.at(-1);
  if (error) return `failed with ${error}`;
  if (hasOnlyErrors(exchange)) return 'got only GraphQL errors';
  if (exchange?.fault) return `met the fault ${exchange.fault}`;
  return exchange?.state === 'done' ? `got a ${status}` : 'was given up before its reply';
}

const resumesStream = ({ arrivals }: TimelineRequest): boolean =>
  arrivals.some(({ request }) => 'last-event-id' in request.headers);

export const writeRetried: Rule = {
  needs: 'journal',
  harm: 'The server may carry out the write twice: two orders, two payments, two posts.',
  fix: {
    okhttp:
      'Have an interceptor or a loop repeat only what is safe to repeat, such as a GET, or set an Idempotency-Key header once, before the first proceed.',
    any: 'Never retry a write by a retry policy, an interceptor or a loop, or send an Idempotency-Key header that stays the same across attempts.',
  },
  find(timeline, context) {
    const inOneCall = timeline.requests.flatMap((request): Evidence[] => {
      const resend = resendsIn(request, context).find((each) => !isSilent(request, each) && mayHaveActed(each.first));
      if (!resend) return [];
      const sent = resend.first.request;
      const text = `${nameOf(sent)} was retried (${resend.attempt.reason ?? 'a failure'}) and arrived ${resend.times} times with no shared idempotency key.`;
      return [{ text, sent, requests: [request] }];
    });
    const polls = new Polls(timeline, context);
    const isHeartbeat = (first: TimelineRequest, second: TimelineRequest): boolean =>
      polls.keepsPace(first, paceOf(tryOfCall(first), tryOfCall(second)), { wantsEqual: true });
    // Neither time passing nor the network coming back is the user asking for it again.
    const repeats = repeatsIn(timeline, { comparesBodyOf: () => true, excuses: userActions })
      .filter(([first, second]) => {
        const last = first.arrivals.at(-1) as Exchange;
        return (
          hasFailed(first) && mayHaveActed(last) && second.arrivals.some((each) => isBlindRepeat(last, each, context))
        );
      })
      .filter(([first, second]) => !isHeartbeat(first, second));
    const byApp = repeats
      .filter(([first]) => !streamOf(first))
      .map(([first, second]) => ({
        text: `${nameOf(second)} ${failureOf(first)}, and the app sent the same body again with no shared idempotency key.`,
        requests: [second, first],
      }));
    const why = 'a POST that had opened an event stream was sent again, and it may be a subscription or a write';
    const gaps = repeats.flatMap(([first, request]) =>
      streamOf(first) && !resumesStream(request) ? { request, why } : [],
    );
    // A loop may do so thousands of times.
    return [...inOneCall, ...groupBy(byApp, ({ text }) => text).map(([first]) => first), ...gaps];
  },
};

export const silentResend: Rule = {
  needs: 'attempts',
  harm: 'The write may be carried out twice, and the app cannot know: the HTTP client resent it by itself.',
  fix: {
    okhttp:
      'Send an Idempotency-Key header, or a RequestBody whose isOneShot is true (OkHttp 3.14 and later). retryOnConnectionFailure(false) stops all but the resend of a 503.',
    any: 'Send an Idempotency-Key header, or stream the body with setFixedLengthStreamingMode, which the client cannot replay.',
  },
  find: (timeline, context) =>
    timeline.requests.flatMap((request): Evidence[] => {
      // A gateway can give a 408 or a 503 for a write that it has passed on, and the app has no say in that resend.
      const resend = resendsIn(request, context).find(
        (each) => isSilent(request, each) && (mayHaveActed(each.first) || each.attempt.reason === 'server'),
      );
      if (!resend) return [];
      const { first, attempt, isWithin, times } = resend;
      const cause = attempt.reason === 'server' ? `a ${first.response?.status}` : 'its connection failed';
      const how = isWithin
        ? `${attempt.arrivals.length} times for one attempt of the app`
        : `${times} times: ${clientNames[request.client ?? 'okhttp']} sent it again after ${cause}`;
      return [{ text: `${nameOf(first.request)} arrived ${how}.`, sent: first.request, requests: [request] }];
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
