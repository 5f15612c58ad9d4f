import { InputError } from '../../../common/errors.js';
import { plural } from '../../../common/text.js';
import type { Match } from '../../../server/index.js';
import { compileMatch, compileRoute, describeMatch } from '../../../server/match/route.js';
import { ofType } from '../../trace/events.js';
import { refreshTest } from '../../trace/findings.js';
import type { Evidence } from '../../trace/rules/rule.js';
import { refreshRequests } from '../../trace/rules/tokens.js';
import type { Timeline } from '../../trace/types.js';
import { allRequests, inDetail, remark, type Claim } from './claim.js';
import { atLeastOnce, fitsCount, describeCount } from './count.js';
import { matcher } from './matcher.js';

const counted = {
  /** At least once by default. */
  times: atLeastOnce,
};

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

export const serverMatchers = {
  /** On `backend`: requests that fit arrived, from Volley or any other client. */
  toHaveReceived: matcher(counted, ({ times }, match: Match) => {
    const fits = compileMatch(match);
    return {
      expected: `${describeCount(times, 'request')} like ${describeMatch(match)}`,
      judge(timeline) {
        const count = timeline.exchanges.filter(({ request }) => fits(request)).length;
        const evidence = (): Evidence => {
          const onRoute = timeline.requests.filter(({ arrivals }) => arrivals.some(({ request }) => fits(request)));
          return onRoute.length > 0 ? inDetail(onRoute) : allRequests(timeline);
        };
        return { holds: fitsCount(count, times), received: plural(count, 'such request'), evidence };
      },
    };
  }),

  /** On `backend`: the latest requests that fit these arrived in this order. */
  toHaveReceivedInOrder: matcher({}, (_, matches: Match[]) =>
    inOrder(matches, ({ exchanges }) => exchanges.map(({ request }) => request)),
  ),
};

export const trafficMatchers = {
  /** Network threads took the latest requests on these routes in this order. */
  toHaveDispatchedInOrder: matcher({}, (_, routes: string[]) =>
    inOrder(routes, ({ requests }) =>
      requests
        .flatMap((request) => ofType(request.events, 'dispatch').map(({ at, seq }) => ({ request, at, seq })))
        .sort((a, b) => a.at - b.at || a.seq - b.seq)
        .map(({ request }) => request)
        .filter(({ url }) => URL.canParse(url)),
    ),
  ),

  toHaveRefreshedToken: matcher(counted, ({ times }) => ({
    expected: describeCount(times, 'token refresh', 'token refreshes'),
    judge(timeline, settings) {
      const requests = refreshRequests(timeline, { isRefresh: refreshTest(settings, compileRoute) });
      const evidence = (): Evidence => ({
        text: `${inDetail(requests).text}\n${allRequests(timeline).text}`.trim(),
        requests,
      });
      // With neither our issuer nor a named route, a refresh would go unseen, and "none" would be a guess.
      if (settings.refreshRoute === undefined && !timeline.exchanges.some(({ token }) => token)) {
        const wayOut = 'If the app has a refresh call of its own, name it in findings.refreshRoute';
        return { holds: undefined, received: `no call to the server's issuer or its guards. ${wayOut}`, evidence };
      }
      const refused = requests.filter(({ outcome }) => outcome === 'error').length;
      const failures = refused > 0 ? `, of which ${refused} failed` : '';
      const received = plural(requests.length, 'token refresh', 'token refreshes') + failures;
      return { holds: fitsCount(requests.length, times), received, evidence };
    },
  })),

  /** The app wrote a line with `Log.i("backcourt", ...)`. */
  toHaveLogged: matcher(counted, ({ times }, text: string | RegExp) => ({
    expected: `${describeCount(times, 'line')} like ${typeof text === 'string' ? JSON.stringify(text) : String(text)}`,
    judge({ events }) {
      const lines = ofType(events, 'log').map(({ message }) => message);
      const fits = (line: string): boolean => (typeof text === 'string' ? line.includes(text) : line.search(text) >= 0);
      const count = lines.filter(fits).length;
      const logged = lines.length > 0 ? `:\n  ${lines.slice(-12).join('\n  ')}` : ' nothing under the tag "backcourt".';
      return {
        holds: fitsCount(count, times),
        received: plural(count, 'such line'),
        evidence: () => remark(`The app logged${logged}`),
      };
    },
  })),
};
