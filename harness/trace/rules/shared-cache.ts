import { crc32 } from 'node:zlib';
import type { Exchange } from '../../../common/exchange/exchange.js';
import { lookUpIn } from '../call.js';
import { ofType, type ProbeEvent } from '../events.js';
import { nameOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { header, mentionsToken, sentBy, type Evidence, type Gap, type Rule, type RuleContext } from './rule.js';

function credentials({ request }: Exchange): string | undefined {
  return header(request.headers, 'authorization') ?? header(request.headers, 'cookie');
}

/** Who the request was made as, where the issuer or a JWT says so. */
function subject(exchange: Exchange): string | undefined {
  if (exchange.token?.result === 'ok') return exchange.token.subject;
  const claims = /^Bearer [\w-]+\.([\w-]+)\./i.exec(credentials(exchange) ?? '')?.[1] ?? '';
  return /"sub"\s*:\s*"([^"]*)"/.exec(Buffer.from(claims, 'base64url').toString())?.[1];
}

const strangerText = 'a user with other credentials than it was stored for';

/** Volley's cache hit carries no credentials, so the user at that moment is read from the traffic around it. */
function otherUser(timeline: Timeline, stored: Exchange, hitAt: number, context: RuleContext): string | undefined {
  const later = timeline.exchanges.filter(({ id }) => id > stored.id);
  const between = later.filter(({ receivedAt }) => receivedAt <= hitAt);
  const host = new URL(stored.request.url).host;
  const identifies = (exchange: Exchange): boolean =>
    subject(exchange) !== undefined ||
    (credentials(exchange) !== undefined && new URL(exchange.request.url).host === host);
  const maySignIn = between.some(({ request }) => request.method === 'POST');
  const witness = between.findLast(identifies) ?? (maySignIn ? later.find(identifies) : undefined);
  if (!witness) return undefined;

  const owner = subject(stored);
  const user = subject(witness);
  if (owner !== undefined && user !== undefined)
    return owner === user ? undefined : `${user}, but was stored for ${owner}`;
  // Opaque credentials also change on a refresh, and cookies at any time.
  const [before, after] = [stored, witness].map(({ request }) => header(request.headers, 'authorization'));
  const renewed = later.some(
    (exchange) => exchange.id <= witness.id && (context.isRefresh(exchange) || exchange.response?.status === 401),
  );
  return before && after && before !== after && !renewed ? strangerText : undefined;
}

export interface Stored {
  request: TimelineRequest;
  exchange: Exchange;
}

type LookUp = ProbeEvent<'cache'>;

/** The reply that a look-up found, or might have. An HTTP cache keeps the last that the server gave or confirmed. */
export function storedFor({ requests }: Timeline, asker: TimelineRequest, lookUp: LookUp): Stored | undefined {
  const key = lookUp.url ?? asker.url;
  const fetches = requests.flatMap((request) =>
    request.attempts.flatMap((attempt) => {
      const { status, endedAt = Infinity } = attempt;
      const exchange = attempt.arrivals.at(-1);
      if (!exchange || request.client !== asker.client || endedAt > lookUp.at) return [];
      // A network interceptor changes a URL after the cache, and HttpURLConnection takes a redirect within its attempt.
      const isOfIt = [sentBy(request, attempt), exchange.request].some(
        ({ method, url }) => method === 'GET' && url === key,
      );
      return isOfIt && (status === 200 || status === 304) ? [{ request, exchange }] : [];
    }),
  );
  return fetches.sort((a, b) => a.exchange.id - b.exchange.id).at(-1);
}

/** Whether an exchange bore the `Authorization` with this CRC. */
function bearing(crc: number, { request }: Exchange): boolean {
  const authorization = header(request.headers, 'authorization');
  return authorization !== undefined && crc32(authorization) === crc;
}

/** Whether its reply gave out that bearer token. */
function issuing(crc: number, { request, response }: Exchange): boolean {
  const values = request.method === 'GET' ? [] : (response?.body.toString().match(/(?<=")[\w.~+/=-]+(?=")/g) ?? []);
  return values.some((value) => crc32(`Bearer ${value}`) === crc);
}

/** Who made a look-up, if it was not the user whose reply is stored. `unknown` where new credentials may be anyone's. */
type User = { other: string } | 'same' | 'unknown';

function userOf(timeline: Timeline, stored: Exchange, lookUp: LookUp, context: RuleContext): User {
  const crc = lookUp.authorizationCrc;
  if (crc === undefined) {
    // Cookies are not shown, and an authenticator or a network interceptor adds its header after the look-up.
    const other = otherUser(timeline, stored, lookUp.at, context);
    return other ? { other } : 'same';
  }
  if (bearing(crc, stored)) return 'same';

  const issuer = timeline.exchanges.find((exchange) => issuing(crc, exchange));
  const witnesses = timeline.exchanges.filter((exchange) => bearing(crc, exchange));
  const user = [issuer?.token?.subject, ...witnesses.map(subject)].find((name) => name !== undefined);
  const owner = subject(stored);
  if (owner !== undefined && user !== undefined)
    return owner === user ? 'same' : { other: `${user}, but was stored for ${owner}` };

  const between = timeline.exchanges.filter(({ id, receivedAt }) => id > stored.id && receivedAt <= lookUp.at);
  const signsIn = ({ request, token }: Exchange): boolean =>
    token?.action === 'sign-in' ||
    (request.method === 'POST' && /log-?in|sign-?in|password/i.test(`${request.url} ${String(request.body)}`));
  if (issuer && context.isRefresh(issuer) && !between.some(signsIn)) return 'same';
  const mayBeRenewed = between.some(
    (each) =>
      context.isRefresh(each) || each.response?.status === 401 || (mentionsToken(each.request.url) && !signsIn(each)),
  );
  // A signature, as in OAuth 1 or Digest, is new for each request.
  const isSigned = /,|=./.test(header(stored.request.headers, 'authorization')?.replace(/=+$/, '') ?? '=.');
  return mayBeRenewed || isSigned ? 'unknown' : { other: strangerText };
}

export function isAnotherUser(timeline: Timeline, stored: Stored, lookUp: LookUp, context: RuleContext): boolean {
  return !!credentials(stored.exchange) && typeof userOf(timeline, stored.exchange, lookUp, context) === 'object';
}

function storedByVolley({ requests }: Timeline, asker: TimelineRequest): Stored | undefined {
  const keyOf = ({ events, url }: TimelineRequest): string => ofType(events, 'request')[0]?.cacheKey ?? url;
  const request = requests.findLast(
    (other) =>
      other.number < asker.number &&
      ofType(other.events, 'cache').some(({ result }) => result === 'stored') &&
      keyOf(other) === keyOf(asker),
  );
  const exchange = request?.arrivals.at(-1);
  return request && exchange && { request, exchange };
}

interface Hit {
  request: TimelineRequest;
  /** Absent for an entry from before the test. */
  stored?: Stored;
  user: User;
}

/** Each call that the cache answered with a reply that may have been fetched with credentials, and is not public. */
function privateHits(timeline: Timeline, context: RuleContext): Hit[] {
  return timeline.requests.flatMap((request): Hit[] => {
    const lookUp = lookUpIn(request.events);
    if (!lookUp || (request.cache !== 'hit' && request.cache !== 'stale')) return [];
    const isVolley = request.client === 'volley';
    const stored = isVolley ? storedByVolley(timeline, request) : storedFor(timeline, request, lookUp);
    if (!stored) return lookUp.authorizationCrc === undefined ? [] : [{ request, user: 'unknown' }];
    const cacheControl = header(stored.exchange.response?.headers, 'cache-control') ?? '';
    if (!credentials(stored.exchange) || /\bpublic\b/.test(cacheControl)) return [];
    const asked = isVolley ? { ...lookUp, at: request.addedAt } : lookUp;
    return [{ request, stored, user: userOf(timeline, stored.exchange, asked, context) }];
  });
}

export const cacheAcrossUsers: Rule = {
  needs: 'cache',
  harm: "One user is shown another's private data.",
  fix: {
    volley:
      "Clear the queue's cache on sign-out, or put the user's id in getCacheKey. Volley's key ignores credentials and Vary.",
    okhttp:
      "Call Cache.evictAll on sign-out, or have the server send Vary: Authorization. OkHttp's key is the URL, and private does not keep users apart.",
    any: "Call HttpResponseCache.delete on sign-out and install a new cache, or have the server send Vary: Authorization. The cache's key is the URL.",
  },
  find: (timeline, context) =>
    privateHits(timeline, context).flatMap(({ request, stored, user }): (Evidence | Gap)[] => {
      if (user === 'same') return [];
      if (user === 'unknown' || !stored)
        return [{ request, why: 'it is not known whether a cache hit was for the user whose reply was stored' }];
      const text = `${nameOf(request)} was served from the cache to ${user.other}.`;
      return [{ text, requests: [request, stored.request] }];
    }),
};
