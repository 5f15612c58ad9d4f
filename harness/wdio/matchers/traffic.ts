import { InputError } from '../../../common/errors.js';
import { plural } from '../../../common/text.js';
import { compileMatch, compileRoute } from '../../../server/match/route.js';
import { describeMatch } from '../../../server/match/rules.js';
import type { Match } from '../../../server/model/types.js';
import { ofType } from '../../trace/events.js';
import { refreshTest } from '../../trace/findings.js';
import { refreshRequests } from '../../trace/rules/tokens.js';
import type { Timeline } from '../../trace/types.js';
import { allRequests, describeCount, fitsCount, inDetail, type Claim, type Count } from './claim.js';

export interface TimesOptions {
  /** At least once by default. */
  times?: Count;
}

type Item = Parameters<ReturnType<typeof compileMatch>>[0];

/** Of the requests that fit any of the matches, the last ones must fit them one by one. */
function inOrder(matches: Match[], itemsOf: (timeline: Timeline) => Item[]): Claim {
  if (!Array.isArray(matches) || matches.length < 2)
    throw new InputError('An order needs a list of at least two routes.');
  const tests = matches.map(compileMatch);
  return {
    expected: matches.map(describeMatch).join(', then '),
    judge(timeline) {
      const relevant = itemsOf(timeline).filter((item) => tests.some((fits) => fits(item)));
      const latest = relevant.slice(-tests.length);
      const allSeen = tests.every((fits) => relevant.some(fits));
      return {
        holds: allSeen
          ? latest.length === tests.length && latest.every((item, index) => tests[index]?.(item))
          : undefined,
        received:
          latest.map(({ method, url }) => `${method} ${url.replace(/^\w+:\/\/[^/]+/, '')}`).join(', then ') ||
          'none of them',
        evidence: () => allRequests(timeline),
      };
    },
  };
}

export const serverClaims = {
  toHaveReceived(match: Match, { times = { atLeast: 1 } }: TimesOptions = {}): Claim {
    const fits = compileMatch(match);
    return {
      expected: `${describeCount(times, 'request')} like ${describeMatch(match)}`,
      judge(timeline) {
        const count = timeline.exchanges.filter(({ request }) => fits(request)).length;
        const evidence = (): string => {
          const onRoute = timeline.requests.filter((request) =>
            request.arrivals.some((exchange) => fits(exchange.request)),
          );
          return onRoute.length > 0 ? inDetail(onRoute) : allRequests(timeline);
        };
        return { holds: fitsCount(count, times), received: plural(count, 'such request'), evidence };
      },
    };
  },

  toHaveReceivedInOrder: (matches: Match[]): Claim =>
    inOrder(matches, ({ exchanges }) => exchanges.map(({ request }) => request)),
};

export const trafficClaims = {
  toHaveDispatchedInOrder: (routes: string[]): Claim =>
    inOrder(routes, ({ requests }) =>
      requests
        .flatMap((request) => ofType(request.events, 'dispatch').map(({ at, seq }) => ({ request, at, seq })))
        .sort((a, b) => a.at - b.at || a.seq - b.seq)
        .map(({ request }) => request)
        .filter(({ url }) => URL.canParse(url)),
    ),

  toHaveRefreshedToken: ({ times = { atLeast: 1 } }: TimesOptions = {}): Claim => ({
    expected: describeCount(times, 'token refresh', 'token refreshes'),
    judge(timeline, settings) {
      const refreshes = refreshRequests(timeline, { isRefresh: refreshTest(settings, compileRoute) });
      // With neither our issuer nor a named route, a refresh would go unseen, and "none" would be a guess.
      const blind = settings.refreshRoute === undefined && !timeline.exchanges.some(({ token }) => token);
      const refused = refreshes.filter(({ outcome }) => outcome === 'error').length;
      return {
        holds: blind ? undefined : fitsCount(refreshes.length, times),
        received: blind
          ? "no call to the server's issuer or its guards. If the app has a refresh call of its own, name it in findings.refreshRoute"
          : plural(refreshes.length, 'token refresh', 'token refreshes') +
            (refused > 0 ? `, of which ${refused} failed` : ''),
        evidence: () => [inDetail(refreshes), allRequests(timeline)].filter(Boolean).join('\n'),
      };
    },
  }),

  toHaveLogged: (text: string | RegExp, { times = { atLeast: 1 } }: TimesOptions = {}): Claim => ({
    expected: `${describeCount(times, 'line')} like ${typeof text === 'string' ? JSON.stringify(text) : String(text)}`,
    judge({ events }) {
      const lines = ofType(events, 'log').map(({ message }) => message);
      const count = lines.filter((line) =>
        typeof text === 'string' ? line.includes(text) : line.search(text) >= 0,
      ).length;
      return {
        holds: fitsCount(count, times),
        received: plural(count, 'such line'),
        evidence: () =>
          lines.length > 0
            ? `The app logged:\n  ${lines.slice(-12).join('\n  ')}`
            : 'The app logged nothing under the tag "backcourt".',
      };
    },
  }),
};
