import { InputError } from '../../../common/errors.js';
import { number } from '../../../common/text.js';
import { compileRoute } from '../../../server/match/route.js';
import { describeRequest, describeRequests, summariseRequest } from '../../report/text.js';
import type { FindingSettings } from '../../trace/findings.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';

export interface Verdict {
  /** Undefined when there is nothing to judge. That fails the claim and its negation alike. */
  holds: boolean | undefined;
  received: string;
  evidence: () => string;
}

/** A matcher as a pure function of the timeline. */
export interface Claim {
  expected: string;
  judge(timeline: Timeline, settings: FindingSettings): Verdict;
}

/** An exact number, or a range. */
export type Count = number | { atLeast?: number; atMost?: number };

export function fitsCount(value: number, count: Count): boolean {
  return typeof count === 'number'
    ? value === count
    : value >= (count.atLeast ?? 0) && value <= (count.atMost ?? Infinity);
}

export function describeCount(count: Count, noun: string, nouns = `${noun}s`): string {
  const bounds =
    typeof count === 'number' ? [count] : [count.atLeast, count.atMost].filter((bound) => bound !== undefined);
  if (bounds.length === 0 || !bounds.every((bound) => Number.isFinite(bound) && bound >= 0)) {
    throw new InputError(`${JSON.stringify(count)} is not a count. Give a number, { atLeast } or { atMost }.`);
  }
  const prefix =
    typeof count === 'number'
      ? ''
      : bounds.length === 2
        ? 'from '
        : count.atLeast === undefined
          ? 'at most '
          : 'at least ';
  return `${prefix}${bounds.map(number).join(' to ')} ${bounds.at(-1) === 1 ? noun : nouns}`;
}

export function allRequests({ requests }: Timeline): string {
  return requests.length > 0
    ? `Requests in this test:\n${describeRequests(requests, (request) => `  ${summariseRequest(request)}`, 12)}`
    : '';
}

export function inDetail(requests: TimelineRequest[], options?: { pool: boolean }): string {
  return describeRequests(requests, (request) => describeRequest(request, options), 5);
}

/** A claim about the latest request that the app made on a route. */
export function aboutLatest(
  route: string,
  expected: string,
  judge: (request: TimelineRequest) => { holds: boolean; received: string },
  options?: { pool: boolean },
): Claim {
  const fits = compileRoute(route);
  return {
    expected,
    judge(timeline) {
      const onRoute = timeline.requests.filter((request) => URL.canParse(request.url) && fits(request));
      const latest = onRoute.findLast(({ seenBy }) => seenBy === 'app');
      if (latest) return { ...judge(latest), evidence: () => inDetail([latest], options) };
      const received =
        onRoute.length > 0
          ? 'a request that bypassed Volley, which only expect(backend) can judge'
          : `no request on ${route}`;
      return { holds: undefined, received, evidence: () => allRequests(timeline) };
    },
  };
}
