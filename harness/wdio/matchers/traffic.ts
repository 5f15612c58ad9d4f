import { check } from '../../../common/check.js';
import { InputError } from '../../../common/errors.js';
import * as is from '../../../common/shape.js';
import { show } from '../../../common/show.js';
import { plural } from '../../../common/text.js';
import type { Exchange, Match } from '../../../server/index.js';
import {
  compileMatch,
  compileRoute,
  countedFor,
  describeMatch,
  testPattern,
  UnjudgedError,
} from '../../../server/match/route.js';
import { ofType } from '../../trace/events.js';
import { ruleContext } from '../../trace/findings.js';
import { isHandshake, type Evidence } from '../../trace/rules/rule.js';
import { refreshRequests } from '../../trace/rules/tokens.js';
import { nameOf, targetName } from '../../trace/target.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';
import { allRequests, inDetail, noVerdict, remark, sentIn, type Claim, type Route } from './claim.js';
import { againstCount, atLeastOnce, boundOf, couldTip, countShape, describeCount, lacksCount } from './count.js';
import { matcher } from './matcher.js';
import { nearestAmong, nearestTo, type Candidate } from './nearest.js';
import { lackOf } from './needs.js';

export const counted = {
  /** At least once by default. */
  times: countShape,
};

type Item = Parameters<ReturnType<typeof compileMatch>>[0];

/** Counts start again when the test resets the server. */
const sinceReset = ({ exchanges, beforeReset }: Timeline): Exchange[] => exchanges.slice(beforeReset);

export function fitOrDoubt(fits: () => boolean): boolean | UnjudgedError {
  try {
    return fits();
  } catch (error) {
    if (error instanceof UnjudgedError) return error;
    throw error;
  }
}

/** Of the requests that fit any of the matches, the last ones must fit them one by one. */
function inOrder(matches: Match[], candidatesOf: (timeline: Timeline) => Candidate[]): Claim {
  if (!Array.isArray(matches) || matches.length < 2)
    throw new InputError('An order needs a list of at least two routes.');
  const tests = matches.map(compileMatch);
  return {
    expected: matches.map(describeMatch).join(', then '),
    judge(timeline) {
      const candidates = candidatesOf(timeline);
      const relevant = candidates.map(({ request }) => request).filter((item) => tests.some((fits) => fits(item)));
      const latest = relevant.slice(-tests.length);
      const unseen = matches.find((_, index) => !relevant.some((item) => tests[index]?.(item)));
      return {
        holds:
          unseen === undefined
            ? latest.length === tests.length && latest.every((item, index) => tests[index]?.(item))
            : undefined,
        received: latest.map((item) => nameOf(item).replace(/ \w+:\/\/[^/]+/, ' ')).join(', then ') || 'none of them',
        evidence: () => allRequests(timeline),
        nearest: unseen === undefined ? undefined : () => nearestTo(unseen, candidates, timeline),
      };
    },
  };
}

function dispatchesIn({ requests }: Timeline): { request: TimelineRequest; at: number }[] {
  return requests
    .filter((request) => URL.canParse(request.url) && !isHandshake(request))
    .flatMap((request) => ofType(request.events, 'dispatch').map(({ at, seq }) => ({ request, at, seq })))
    .sort((a, b) => a.at - b.at || a.seq - b.seq);
}

function dispatchedInOrder(routes: Route[]): Claim {
  const itemOf = (request: TimelineRequest): Item =>
    routes.every((route) => typeof route === 'string') ? request : sentIn(request);
  const claim = inOrder(routes, (timeline) =>
    dispatchesIn(timeline).map(({ request }) => ({ call: request, request: itemOf(request) })),
  );
  const tests = routes.map(compileMatch);
  const isMeant = (request: TimelineRequest): boolean =>
    URL.canParse(request.url) && tests.some((fits) => fits(itemOf(request)));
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
        const items = countedFor([match], sinceReset(timeline));
        const verdicts = items.map(({ request }) => fitOrDoubt(() => fits(request)));
        const fitting = items.filter((_, index) => verdicts[index] === true).map(({ exchange }) => exchange);
        const count = fitting.length;
        const doubts = verdicts.filter((verdict) => verdict instanceof UnjudgedError);
        // A request that cannot be judged matters only if it could tip the count.
        if (doubts[0] && couldTip(count, doubts.length, times)) throw doubts[0];
        const evidence = (): Evidence => {
          const onRoute = timeline.requests.filter(({ arrivals }) => arrivals.some((each) => fitting.includes(each)));
          return onRoute.length > 0 ? inDetail(onRoute) : allRequests(timeline);
        };
        // Beside some that fit, only another on their route could have been meant.
        const others = (): Candidate[] => {
          const routes = new Set(fitting.map(({ request }) => targetName(request)));
          return items.filter(({ exchange }) => count === 0 || routes.has(targetName(exchange.request)));
        };
        const nearest = lacksCount(count, times) ? () => nearestTo(match, others(), timeline) : undefined;
        return { ...againstCount(count, times), received: plural(count, 'such request'), evidence, nearest };
      },
    };
  }),

  /** On `backend`: the latest requests that fit these arrived in this order. */
  toHaveReceivedInOrder: matcher({}, (_, matches: Match[]) =>
    inOrder(matches, (timeline) => countedFor(matches, sinceReset(timeline))),
  ),
};

export const trafficMatchers = {
  /** The client's threads took the latest requests on these routes in this order. */
  toHaveDispatchedInOrder: matcher({}, (_, routes: Route[]) => dispatchedInOrder(routes)),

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
        nearest: count === 0 ? () => nearestAmong('line', text, lines) : undefined,
      };
    },
  })),
};
