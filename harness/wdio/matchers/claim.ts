import { compileRoute } from '../../../server/match/route.js';
import { describeRequest, describeRequests, summariseRequest } from '../../report/text.js';
import type { Allowance, FindingSettings } from '../../trace/findings.js';
import type { Evidence } from '../../trace/rules/rule.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';

export interface Verdict {
  /** Undefined when there is nothing to judge. That fails the claim and its negation alike. */
  holds: boolean | undefined;
  received: string;
  evidence: () => Evidence;
}

/** A matcher as a pure function of the timeline. */
export interface Claim {
  expected: string;
  /** A finding that the test expects must not then fail it. */
  allows?: Allowance;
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

/** A claim about the latest request that the app made on a route. */
export function aboutLatest(
  route: string,
  expected: string,
  judge: (request: TimelineRequest, timeline: Timeline) => Omit<Verdict, 'evidence'>,
  options?: { pool: boolean },
): Claim {
  const fits = compileRoute(route);
  return {
    expected,
    judge(timeline) {
      const onRoute = timeline.requests.filter((request) => URL.canParse(request.url) && fits(request));
      const latest = onRoute.at(-1);
      if (latest?.seenBy === 'app') return { ...judge(latest, timeline), evidence: () => inDetail([latest], options) };
      const received =
        onRoute.length > 0
          ? 'a request that bypassed Volley, which only expect(backend) can judge'
          : `no request on ${route}`;
      return { holds: undefined, received, evidence: () => allRequests(timeline) };
    },
  };
}
