import type { Exchange } from '../../../common/exchange/exchange.js';
import { nameOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { pairs, testActed, type Rule, type RuleContext } from './rule.js';

export function refreshRequests(timeline: Timeline, context: Pick<RuleContext, 'isRefresh'>): TimelineRequest[] {
  return timeline.requests.filter(({ arrivals }) => arrivals.some((exchange) => context.isRefresh(exchange)));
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
  fix: 'Let one refresh run at a time, and have the other calls wait for its token.',
  find(timeline, context) {
    const surplus = pairs(refreshRequests(timeline, context)).filter(([first, second]) => {
      const answeredAt = first.arrivals.at(-1)?.endedAt ?? Infinity;
      if (second.addedAt < answeredAt)
        return !timeline.steps.some(({ type, at }) => type === 'launch' && at > first.addedAt && at <= second.addedAt);
      const soonAfterSuccess = first.outcome === 'delivered' && second.addedAt - answeredAt < context.refreshWindowMs;
      return soonAfterSuccess && !testActed(timeline, first.addedAt, second.addedAt);
    });
    const requests = [...new Set(surplus.flat())];
    if (!requests[0]) return [];
    return [
      { text: `${nameOf(requests[0])} refreshed the token ${requests.length} times where once would do.`, requests },
    ];
  },
};

export const refreshTokenReused: Rule = {
  needs: 'refreshes',
  harm: 'A server with single-use refresh tokens takes this for theft, and signs the user out.',
  fix: 'Store the new refresh token from each reply before the next refresh starts, and never retry a refresh blindly.',
  find(timeline, context) {
    const refreshes = refreshRequests(timeline, context)
      .flatMap((request) => request.arrivals.map((exchange) => ({ request, exchange })))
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
    if (!requests[0]) return [];
    return [{ text: `${nameOf(requests[0])} sent a refresh token that had already been exchanged.`, requests }];
  },
};
