import { check } from '../../../common/check.js';
import { operationOf } from '../../../common/graphql/label.js';
import type { Sent } from '../../../common/graphql/request.js';
import * as is from '../../../common/shape.js';
import { isFields } from '../../../common/show.js';
import { compileMatch, compileRoute, describeMatch, type MatchRules } from '../../../server/match/route.js';
import { describeRequest, describeRequests, summariseRequest } from '../../report/text.js';
import { ofType } from '../../trace/events.js';
import type { Allowance, FindingSettings } from '../../trace/findings.js';
import { isHandshake, type Evidence } from '../../trace/rules/rule.js';
import { nameOf, type Route, type Target } from '../../trace/target.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';
import type { Bound } from './count.js';
import { nearestTo, type Candidate } from './nearest.js';
import { lackOf, type Need } from './needs.js';

export interface Verdict {
  /** Undefined when there is nothing to judge. That fails the claim and its negation alike. */
  holds: boolean | undefined;
  received: string;
  /** There are more than the claim's count allows. */
  isOver?: boolean;
  /** The request that was judged has not ended. */
  isUnderWay?: boolean;
  evidence: () => Evidence;
  /** Where too few fit: what came nearest to fitting, and how it differs. */
  nearest?: () => Evidence;
}

/** A matcher as a pure function of the timeline. */
export interface Claim {
  expected: string;
  /** A finding that the test expects must not then fail it. */
  allows?: Allowance;
  bound?: Bound;
  /** It would take a request that is under way for a fault, so an app that is only at rest will not do. */
  needsIdle?: boolean;
  judge(timeline: Timeline, settings: FindingSettings): Verdict;
}

/** Evidence that is about no request in particular. */
export const remark = (text: string): Evidence => ({ text, requests: [] });

export function allRequests({ requests }: Timeline): Evidence {
  const lines = describeRequests(requests, (request) => `  ${summariseRequest(request)}`, 12);
  return remark(lines && `Requests in this test:\n${lines}`);
}

export function inDetail(requests: TimelineRequest[], options?: { pool: boolean }): Evidence {
  return {
    text: describeRequests(requests, (request) => describeRequest(request, options), 5),
    requests: requests.slice(-5),
  };
}

export type Judgement = Omit<Verdict, 'evidence'>;

export const noVerdict = (why: string): Judgement => ({ holds: undefined, received: `no verdict. ${why}` });

/** Each place that a call looked up or went to. An interceptor may have changed it, or a redirect. */
function stopsOf(request: TimelineRequest): (Target & { isRedirected: boolean })[] {
  const redirect = ofType(request.events, 'retry').find(({ reason }) => reason === 'redirect');
  const told = ofType(request.events, 'cache', 'attempt').map((event) => ({
    method: (event.type === 'attempt' ? event.method : undefined) ?? request.method,
    url: event.url ?? request.url,
    isRedirected: redirect !== undefined && event.seq > redirect.seq,
  }));
  // HttpURLConnection follows a redirect within one attempt, so only the server knows where to.
  const untold = request.client === 'urlconnection' ? request.arrivals : [];
  return [...told, ...untold.map(({ request: { method, url } }) => ({ method, url, isRedirected: true }))];
}

export type { Route };

const operationShape = is.fields({ graphql: is.anything }, { route: is.anything });

/** What a call sent, as far as is known. The probe does not tell a body, so that must have arrived. */
export function sentIn(request: TimelineRequest): Sent {
  const sent = request.arrivals.findLast((arrival) => operationOf(arrival.request) === request.operation)?.request;
  return { ...sent, method: sent?.method ?? request.method, url: sent?.url ?? request.url };
}

export const callsIn = ({ requests }: Timeline, isOperation = false): Candidate[] =>
  requests.map((call) => ({ call, request: isOperation ? sentIn(call) : { method: call.method, url: call.url } }));

/**
 * A claim about the latest request that the app made on a route.
 *
 * @param needs the evidence that the claim needs, with `false` or `undefined` for an option that was left out
 */
export function aboutLatest(
  match: Route,
  expected: string,
  needs: (Need | false | undefined)[],
  judge: (request: TimelineRequest, timeline: Timeline) => Judgement,
): Claim {
  const isOperation = isFields(match) && 'graphql' in match;
  const fitsRoute = isOperation
    ? compileMatch(check('The route', operationShape, match) as MatchRules)
    : compileRoute(match);
  const route = describeMatch(match);
  const fits = ({ method, url }: Target): boolean => URL.canParse(url) && fitsRoute({ method, url });
  const isMeant = (request: TimelineRequest): boolean =>
    isOperation
      ? URL.canParse(request.url) && fitsRoute(sentIn(request))
      : fits(request) || stopsOf(request).some(fits);

  function judgeIfAble(request: TimelineRequest, timeline: Timeline): Judgement {
    const ownStops = stopsOf(request).filter(({ isRedirected }) => !isRedirected);
    const isRewritten = !isOperation && ownStops.length > 0 && ownStops.every(fits);
    if (!isOperation && !fits(request) && !isRewritten)
      return noVerdict(`${route} was only one step of the call ${nameOf(request)}. Name that call's route.`);
    if (isOperation && isHandshake(request))
      return noVerdict('The server asked for the document of this persisted operation, and the app has not sent it.');
    const lack = needs.map((need) => need && lackOf(need, request)).find(Boolean);
    return lack ? noVerdict(lack) : judge(request, timeline);
  }

  return {
    expected,
    judge(timeline) {
      const latest = timeline.requests.findLast(isMeant);
      if (latest?.seenBy === 'app') {
        const evidence = (): Evidence => inDetail([latest], { pool: needs.includes('buffers') });
        return { ...judgeIfAble(latest, timeline), isUnderWay: latest.outcome === 'pending', evidence };
      }
      const received = latest
        ? 'a request that only the server saw, so only expect(backend) can judge it'
        : `no request on ${route}`;
      const nearest = latest ? undefined : () => nearestTo(match, callsIn(timeline, isOperation), timeline);
      return { holds: undefined, received, evidence: () => allRequests(timeline), nearest };
    },
  };
}
