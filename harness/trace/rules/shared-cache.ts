import type { Exchange } from '../../../common/exchange/exchange.js';
import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { header, type Evidence, type Rule, type RuleContext } from './rule.js';

function credentials({ request }: Exchange): string | undefined {
  return header(request.headers, 'authorization') ?? header(request.headers, 'cookie');
}

/** Who the request was made as, where the issuer or a JWT says so. */
function subject(exchange: Exchange): string | undefined {
  if (exchange.token?.result === 'ok') return exchange.token.subject;
  const claims = /^Bearer [\w-]+\.([\w-]+)\./i.exec(credentials(exchange) ?? '')?.[1] ?? '';
  return /"sub"\s*:\s*"([^"]*)"/.exec(Buffer.from(claims, 'base64url').toString())?.[1];
}

/** A cache hit carries no credentials, so the user at that moment is read from the traffic around it. */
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
  return before && after && before !== after && !renewed
    ? 'a user with other credentials than it was stored for'
    : undefined;
}

export const cacheAcrossUsers: Rule = {
  needs: 'cache',
  harm: "One user is shown another's private data.",
  fix: "Clear the queue's cache on sign-out, or put the user's id in getCacheKey. Volley's key ignores credentials and Vary.",
  find(timeline, context) {
    const writers = new Map<string, TimelineRequest>();
    const evidence: Evidence[] = [];
    for (const request of timeline.requests) {
      const key = ofType(request.events, 'request')[0]?.cacheKey ?? request.url;
      const writer = writers.get(key);
      const stored = writer?.arrivals.at(-1);
      const isPrivate =
        stored && credentials(stored) && !/\bpublic\b/.test(header(stored.response?.headers, 'cache-control') ?? '');
      if (writer && isPrivate && (request.cache === 'hit' || request.cache === 'stale')) {
        const user = otherUser(timeline, stored, request.addedAt, context);
        if (user)
          evidence.push({
            text: `${nameOf(request)} was served from the cache to ${user}.`,
            requests: [request, writer],
          });
      }
      if (ofType(request.events, 'cache').some(({ result }) => result === 'stored')) writers.set(key, request);
    }
    return evidence;
  },
};
