import { check } from '../../../common/check.js';
import { InputError } from '../../../common/errors.js';
import * as is from '../../../common/shape.js';
import { show } from '../../../common/show.js';
import { plural } from '../../../common/text.js';
import type { Exchange, Match } from '../../../server/index.js';
import { compileMatch, compileRoute, describeMatch, testPattern, UnjudgedError } from '../../../server/match/route.js';
import { ofType } from '../../trace/events.js';
import { ruleContext } from '../../trace/findings.js';
import type { Evidence } from '../../trace/rules/rule.js';
import { refreshRequests } from '../../trace/rules/tokens.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';
import { allRequests, inDetail, noVerdict, remark, type Claim } from './claim.js';
import { againstCount, atLeastOnce, boundOf, countShape, fitsCount, describeCount } from './count.js';
import { matcher } from './matcher.js';
import { lackOf } from './needs.js';

const counted = {
  /** At least once by default. */
  times: countShape,
};

type Item = Parameters<ReturnType<typeof compileMatch>>[0];

/** Counts start again when the test resets the server. */
const sinceReset = ({ exchanges, beforeReset }: Timeline): Exchange[] => exchanges.slice(beforeReset);

function fitOrDoubt(fits: () => boolean): boolean | UnjudgedError {
  try {
    return fits();
  } catch (error) {
    if (error instanceof UnjudgedError) return error;
    throw error;
  }
}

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

function dispatchesIn({ requests }: Timeline): { request: TimelineRequest; at: number }[] {
  return requests
    .filter(({ url }) => URL.canParse(url))
    .flatMap((request) => ofType(request.events, 'dispatch').map(({ at, seq }) => ({ request, at, seq })))
    .sort((a, b) => a.at - b.at || a.seq - b.seq);
}

function dispatchedInOrder(routes: string[]): Claim {
  const claim = inOrder(routes, (timeline) => dispatchesIn(timeline).map(({ request }) => request));
  const tests = routes.map(compileMatch);
  const isMeant = (request: TimelineRequest): boolean =>
    URL.canParse(request.url) && tests.some((fits) => fits(request));
  return {
    ...claim,
    judge(timeline, settings) {
      // A request that tells of no queue may belong anywhere among the latest, unless it had ended before them.
      const first = dispatchesIn(timeline)
        .filter(({ request }) => isMeant(request))
        .at(-routes.length);
      const lack = timeline.requests
        .filter((request) => isMeant(request) && (request.endedAt ?? Infinity) >= (first?.at ?? 0))
        .map((request) => lackOf('queueing', request))
        .find(Boolean);
      return lack ? { ...noVerdict(lack), evidence: () => allRequests(timeline) } : claim.judge(timeline, settings);
    },
  };
}

/** Whether each refresh failed. Volley's retries are one refresh, but another client's call may carry several. */
function refreshFailures(request: TimelineRequest, isRefresh: (exchange: Exchange) => boolean): boolean[] {
  if (request.client === 'volley' || request.client === null) return [request.outcome === 'error'];
  return request.arrivals
    .filter(isRefresh)
    .map(({ state, fault, response }) => state === 'aborted' || !!fault || (response?.status ?? 0) >= 400);
}

export const serverMatchers = {
  /** On `backend`: requests that fit arrived, from any client. */
  toHaveReceived: matcher(counted, ({ times = atLeastOnce }, match: Match) => {
    const fits = compileMatch(match);
    return {
      expected: `${describeCount(times, 'request')} like ${describeMatch(match)}`,
      bound: boundOf(times),
      judge(timeline) {
        const verdicts = new Map(
          sinceReset(timeline).map((exchange) => [exchange, fitOrDoubt(() => fits(exchange.request))]),
        );
        const count = [...verdicts.values()].filter((verdict) => verdict === true).length;
        const doubts = [...verdicts.values()].filter((verdict) => verdict instanceof UnjudgedError);
        // A request that cannot be judged matters only if it could tip the count.
        if (doubts[0] && doubts.some((_, more) => fitsCount(count + more + 1, times) !== fitsCount(count, times)))
          throw doubts[0];
        const evidence = (): Evidence => {
          const onRoute = timeline.requests.filter(({ arrivals }) =>
            arrivals.some((each) => verdicts.get(each) === true),
          );
          return onRoute.length > 0 ? inDetail(onRoute) : allRequests(timeline);
        };
        return { ...againstCount(count, times), received: plural(count, 'such request'), evidence };
      },
    };
  }),

  /** On `backend`: the latest requests that fit these arrived in this order. */
  toHaveReceivedInOrder: matcher({}, (_, matches: Match[]) =>
    inOrder(matches, (timeline) => sinceReset(timeline).map(({ request }) => request)),
  ),
};

export const trafficMatchers = {
  /** The client's threads took the latest requests on these routes in this order. */
  toHaveDispatchedInOrder: matcher({}, (_, routes: string[]) => dispatchedInOrder(routes)),

  toHaveRefreshedToken: matcher(counted, ({ times = atLeastOnce }) => ({
    expected: describeCount(times, 'token refresh', 'token refreshes'),
    bound: boundOf(times),
    judge(timeline, settings) {
      const context = ruleContext(timeline, settings, compileRoute);
      const counted = new Set(sinceReset(timeline));
      const isRefresh = (exchange: Exchange): boolean => counted.has(exchange) && context.isRefresh(exchange);
      const requests = refreshRequests(timeline, { isRefresh });
      const evidence = (): Evidence => ({
        text: `${inDetail(requests).text}\n${allRequests(timeline).text}`.trim(),
        requests,
      });
      if (!context.knowsRefreshes) {
        const wayOut = 'If the app has a refresh call of its own, name it in findings.refreshRoute';
        return { holds: undefined, received: `no call to the server's issuer or its guards. ${wayOut}`, evidence };
      }
      const refreshes = requests.flatMap((request) => refreshFailures(request, isRefresh));
      const refused = refreshes.filter(Boolean).length;
      const failures = refused > 0 ? `, of which ${refused} failed` : '';
      const received = plural(refreshes.length, 'token refresh', 'token refreshes') + failures;
      return { ...againstCount(refreshes.length, times), received, evidence };
    },
  })),

  /** The app wrote a line with `Log.i("backcourt", ...)`. */
  toHaveLogged: matcher(counted, ({ times = atLeastOnce }, text: string | RegExp) => ({
    expected: `${describeCount(times, 'line')} like ${show(check('The line', is.either(is.filled, is.regExp), text))}`,
    bound: boundOf(times),
    judge({ events }) {
      const lines = ofType(events, 'log').map(({ message }) => message);
      const fits = (line: string): boolean =>
        typeof text === 'string' ? line.includes(text) : testPattern(text, line);
      const count = lines.filter(fits).length;
      const logged = lines.length > 0 ? `:\n  ${lines.slice(-12).join('\n  ')}` : ' nothing under the tag "backcourt".';
      return {
        ...againstCount(count, times),
        received: plural(count, 'such line'),
        evidence: () => remark(`The app logged${logged}`),
      };
    },
  })),
};
