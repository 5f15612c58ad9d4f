import type { Exchange } from '../../../common/exchange/exchange.js';
import { nameOf, type Target } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { arrivalsOf, pairs, testActed, wasServed, type Rule, type RuleContext } from './rule.js';

interface Refresh {
  request: TimelineRequest;
  sent: Target;
  startedAt: number;
  answeredAt: number;
  worked: boolean;
}

/** An interceptor can refresh within another call, and more than once. Only Volley's arrivals are all tries of one. */
function refreshesIn({ requests }: Timeline, context: Pick<RuleContext, 'isRefresh'>): Refresh[] {
  const refreshes = requests.flatMap((request): Refresh[] => {
    const arrivals = request.arrivals.filter((exchange) => context.isRefresh(exchange));
    if (request.client === 'volley' && arrivals.length > 0) {
      const answeredAt = request.arrivals.at(-1)?.endedAt ?? Infinity;
      return [
        { request, sent: request, startedAt: request.addedAt, answeredAt, worked: request.outcome === 'delivered' },
      ];
    }
    return arrivals.map((exchange) => ({
      request,
      sent: exchange.request,
      startedAt: exchange.receivedAt,
      answeredAt: exchange.endedAt ?? Infinity,
      worked: wasServed(exchange),
    }));
  });
  return refreshes.sort((a, b) => a.startedAt - b.startedAt);
}

export function refreshRequests(timeline: Timeline, context: Pick<RuleContext, 'isRefresh'>): TimelineRequest[] {
  return [...new Set(refreshesIn(timeline, context).map(({ request }) => request))];
}

/** Reads a field such as `refresh_token` or `refreshToken` from a form, a query or JSON at any depth. */
function refreshTokenIn(text: string): string | undefined {
  const found = /"refresh[-_]?token"\s*:\s*"([^"]+)"|(?:^|[?&])refresh[-_]?token=([^&]+)/i.exec(text);
  return found?.[1] ?? (found?.[2] && (new URLSearchParams(`t=${found[2]}`).get('t') ?? undefined));
}

function sentToken({ request }: Exchange): string | undefined {
  return refreshTokenIn(request.body.toString()) ?? refreshTokenIn(request.url);
}

export const refreshStorm: Rule = {
  needs: 'refreshes',
  harm: 'Each refresh may cancel the tokens of the one before, so calls fail or the user is signed out.',
  fix: {
    okhttp:
      'Refresh under a lock in the Authenticator or interceptor. Once inside it, use the stored token if that is no longer the one that was refused.',
    any: 'Let one refresh run at a time, and have the other calls wait for its token.',
  },
  find(timeline, context) {
    const surplus = pairs(refreshesIn(timeline, context)).filter(([first, { startedAt }]) => {
      if (startedAt < first.answeredAt)
        return !timeline.steps.some(({ type, at }) => type === 'launch' && at > first.startedAt && at <= startedAt);
      const soonAfterSuccess = first.worked && startedAt - first.answeredAt < context.refreshWindowMs;
      return soonAfterSuccess && !testActed(timeline, first.startedAt, startedAt);
    });
    const refreshes = [...new Set(surplus.flat())];
    if (!refreshes[0]) return [];
    const { sent } = refreshes[0];
    const text = `${nameOf(sent)} refreshed the token ${refreshes.length} times where once would do.`;
    return [{ text, sent, requests: [...new Set(refreshes.map(({ request }) => request))] }];
  },
};

export const refreshTokenReused: Rule = {
  needs: 'refreshes',
  harm: 'A server with single-use refresh tokens takes this for theft, and signs the user out.',
  fix: 'Store the new refresh token from each reply before the next refresh starts, and never retry a refresh blindly.',
  find(timeline, context) {
    const refreshes = arrivalsOf(timeline.requests)
      .filter(({ exchange }) => context.isRefresh(exchange))
      .sort((a, b) => a.exchange.id - b.exchange.id);
    const replaced = new Set<string>();
    const reusers = refreshes.filter(({ exchange }) => {
      const sent = sentToken(exchange);
      const reused = exchange.token ? exchange.token.result === 'reused' : sent !== undefined && replaced.has(sent);
      const issued = refreshTokenIn(exchange.response?.body.toString() ?? '');
      if (sent && issued && issued !== sent) replaced.add(sent);
      return reused;
    });
    const requests = [...new Set(reusers.map(({ request }) => request))];
    const sent = reusers[0]?.exchange.request;
    return sent
      ? [{ text: `${nameOf(sent)} sent a refresh token that had already been exchanged.`, sent, requests }]
      : [];
  },
};
