import { operationOf } from '../../common/graphql/label.js';
import { isSecretName } from '../../common/secrets/names.js';
import { compileMatch, countedFor, isMatch, unlessUnjudged, type MatchRules } from '../../server/match/route.js';
import type { Redactor } from '../../server/record/index.js';
import { redactedMatch, routeFor } from '../journey/match.js';
import { literal } from '../journey/source.js';
import type { FindingSettings } from '../trace/findings.js';
import { routeOf, standsFor, type Route, type Target as Request } from '../trace/target.js';
import type { Timeline, TimelineRequest } from '../trace/types.js';
import { matchersOf } from '../wdio/matchers/all.js';
import { readCall, type Matcher } from '../wdio/matchers/matcher.js';
import type { Offer } from './protocol.js';
import type { Target } from './target.js';

type MatcherName = keyof typeof matchersOf.app | keyof typeof matchersOf.backend;
type Candidate = [label: string, matcher: MatcherName, ...args: unknown[]];

const inWords = (count: number): string => ['never', 'once', 'twice'][count] ?? `${count} times`;

/** From the most telling to the least. */
function candidatesOn(route: Route, { attempts, error, status }: TimelineRequest): Candidate[] {
  const [reason, ...others] = new Set(attempts.slice(1).map((attempt) => attempt.reason));
  const withStatus = status === null ? {} : { status };
  const repeats = Array.from(attempts.slice(1), (_, index) => index + 1);
  return [
    // To send the document of a persisted operation is an attempt but no retry, so the matcher picks the count.
    ...repeats.slice(-2).map((times): Candidate => {
      const options = { times, ...(reason && others.length === 0 && { reason }) };
      return [
        `${options.reason === 'redirect' ? 'redirected' : 'retried'} ${inWords(times)}`,
        'toHaveRetried',
        route,
        options,
      ];
    }),
    ['served from cache', 'toHaveServedFromCache', route],
    ['served stale', 'toHaveServedStale', route],
    ['revalidated', 'toHaveRevalidated', route],
    ['merged with an equal request', 'toHaveMerged', route],
    ['cancelled', 'toHaveCancelled', route],
    [`failed with ${error ?? 'an error'}`, 'toHaveFailed', route, { ...(error && { error }), ...withStatus }],
    [`delivered${status === null ? '' : ` with ${status}`}`, 'toHaveDelivered', route, withStatus],
    ['fetched from the network', 'toHaveFetched', route],
  ];
}

/**
 * An id in the path is kept, or the claim would hold of a request for another. So is the query, if the route has been
 * asked with another. Where an id is made up for each install, the run that checks the spec will say so.
 */
function matchesOf(
  request: Request,
  { requests }: Timeline,
  redactor: Redactor,
): { match: MatchRules | string; route?: Route } {
  const { match } = redactedMatch(request, redactor, { keepsIds: true });
  const route = routeFor(match);
  const hasOthers = requests.some((other) => other.url !== request.url && standsFor(routeOf(request), other));
  const query = [...new URL(request.url).searchParams].filter(
    ([name, value]) => !isSecretName(name, value) && redactor.text(value) === value,
  );
  if (!hasOthers || query.length === 0 || operationOf(request)) return { match, route };
  const asked = typeof route === 'string' && `${route}?${new URLSearchParams(query).toString()}`;
  if (asked && isMatch(asked)) return { match: asked, route: asked };
  return {
    match: { ...(typeof match === 'string' ? { route: match } : match), query: Object.fromEntries(query) },
    route,
  };
}

/** What the app last sent on this stream, if a spec may hold that. */
function lastMessage({ arrivals }: TimelineRequest, redactor: Redactor): string[] {
  const text = arrivals.at(-1)?.stream?.messages.findLast(({ from }) => from === 'app')?.text;
  return text && redactor.text(text) === text ? [text] : [];
}

/**
 * The claims about one request that hold on this timeline. The matchers themselves are asked, so none is offered that
 * lacks evidence, or that would be judged on a later request on the same route.
 */
export function requestOffers(
  number: number,
  timeline: Timeline,
  settings: FindingSettings,
  redactor: Redactor,
): { ofApp: Offer[]; others: Offer[] } {
  const request = timeline.requests.find((each) => each.number === number);
  if (!request || !URL.canParse(request.url)) return { ofApp: [], others: [] };

  function offered([label, name, ...given]: Candidate, isAboutIt = true): Offer[] {
    const subject = name in matchersOf.app ? 'app' : 'backend';
    const matcher = (matchersOf[subject] as Record<string, Matcher>)[name] as Matcher;
    const args = given.filter((arg) => literal(arg) !== '{}');
    const verdict = unlessUnjudged(() => readCall(name, matcher, args).claim.judge(timeline, settings));
    if (!verdict?.holds || (isAboutIt && !verdict.evidence().requests.includes(request as TimelineRequest))) return [];
    return [{ label, source: `await expect(${subject}).${name}(${args.map(literal).join(', ')});` }];
  }
  /** The matcher knows best what counts, so it is asked for each count that the timeline could give. */
  function counted(candidate: (times: number) => Candidate, most: number): Offer[] {
    for (let times = most; times > 0 && times > most - 3; times--) {
      const offers = offered(candidate(times));
      if (offers.length > 0) return offers;
    }
    return [];
  }

  const { route } = matchesOf(request, timeline, redactor);
  const ofApp = route ? candidatesOn(route, request).flatMap((candidate) => offered(candidate)) : [];
  const { match } = matchesOf(request.arrivals.at(-1)?.request ?? request, timeline, redactor);
  const fits = compileMatch(match);
  const arrivals = countedFor([match], timeline.exchanges).filter((item) =>
    unlessUnjudged(() => fits(item.request)),
  ).length;
  const refreshes = timeline.exchanges.filter(({ token }) => token?.action === 'refresh').length;
  const others = [
    ...counted(
      (times) => [`token refreshed ${inWords(times)}`, 'toHaveRefreshedToken', { times }],
      refreshes || arrivals,
    ),
    ...lastMessage(request, redactor).flatMap((text) =>
      offered(['sent its last message', 'toHaveSentMessage', match, text], false),
    ),
    ...offered([`reached the server ${inWords(arrivals)}`, 'toHaveReceived', match, { times: arrivals }], false),
  ];
  return { ofApp, others };
}

export function viewOffers(target: Target): Offer[] {
  const { selector, text, kind, isNamed, isByPosition, isEnabled, isChecked, field } = target;
  const offer = (label: string, claim: string): Offer => ({
    label: `${selector} ${label}`,
    source: `await expect($(${literal(selector)})).${claim};`,
  });
  // Any other selector holds the text already.
  const hasText = text.trim() !== '' && (isNamed || isByPosition || !!field);
  const shown = [
    ...(hasText ? [offer('has this text', `toHaveText(${literal(text.trim())})`)] : []),
    offer('is displayed', 'toBeDisplayed()'),
  ];
  const checked =
    isChecked === undefined
      ? []
      : [offer(isChecked ? 'is checked' : 'is not checked', `toHaveAttribute('checked', '${isChecked}')`)];
  return [
    // A spinner shows its value in one of these, with no mark.
    ...(kind === 'CheckedTextView' && !isChecked ? [...shown, ...checked] : [...checked, ...shown]),
    isEnabled ? offer('is enabled', 'toBeEnabled()') : offer('is disabled', 'toBeDisabled()'),
  ];
}
