import { isDeepStrictEqual } from 'node:util';
import { asksForDocument } from '../../../common/graphql/replies.js';
import * as is from '../../../common/shape.js';
import { plural, number } from '../../../common/text.js';
import type { RetryReason } from '../../trace/events.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest, noVerdict, type Judgement, type Route } from './claim.js';
import {
  atLeastOnce,
  boundOf,
  countShape,
  exceedsCount,
  fitsCount,
  describeCount,
  type Bound,
  type Count,
} from './count.js';
import { matcher } from './matcher.js';
import type { Need } from './needs.js';

const reasonShape: is.Shape<RetryReason> = is.oneOf(
  'timeout',
  'auth',
  'server',
  'connection',
  'network',
  'redirect',
  'interceptor',
);

/** To send a persisted operation's document, when asked for it, is no retry. */
const reasonsOf = ({ attempts }: TimelineRequest): string[] =>
  attempts
    .slice(1)
    .filter((_, before) => !asksForDocument(attempts[before]?.arrivals.at(-1)))
    .map(({ reason }) => reason ?? 'unknown');
const timeoutsOf = ({ attempts }: TimelineRequest): number[] => attempts.flatMap(({ timeoutMs }) => timeoutMs ?? []);
const fitsList = (actual: unknown[], wanted?: unknown[]): boolean => !wanted || isDeepStrictEqual(actual, wanted);

function details(reasons: string[] = [], timeoutsMs: number[] = []): string {
  const parts = [
    reasons.length > 0 && `after ${reasons.join(', ')}`,
    timeoutsMs.length > 0 &&
      `with ${timeoutsMs.length === 1 ? 'a timeout' : 'timeouts'} of ${timeoutsMs.map(number).join(', ')} ms`,
  ];
  return parts.map((part) => (part ? `, ${part}` : '')).join('');
}

/** A list has one item for each attempt or retry, so it is an exact count too. */
function boundFor(times: Count, ...lists: (unknown[] | undefined)[]): Bound | undefined {
  return boundOf(times) ?? (lists.some(Boolean) ? 'exact' : undefined);
}

const outgrows = (actual: unknown[], wanted?: unknown[]): boolean => !!wanted && actual.length > wanted.length;

const needsFor = (reasons: RetryReason[] = []): Need[] => [
  reasons.includes('interceptor') ? 'interceptors' : 'attempts',
];

function hiddenRepeatsIn({ client, attempts, arrivals }: TimelineRequest): Judgement | undefined {
  if (client !== 'urlconnection' || arrivals.length <= attempts.length) return undefined;
  return noVerdict(
    `HttpURLConnection resends and redirects out of the probe's sight, and this call arrived ${arrivals.length} times. Count them with expect(backend).toHaveReceived.`,
  );
}

/** A reason or a timeout that is not known might be the one that the claim names. */
function gapIn(request: TimelineRequest, reasons?: RetryReason[], timeoutsMs?: number[]): Judgement | undefined {
  const { attempts } = request;
  const untimed = timeoutsMs && attempts.find(({ timeoutMs }) => timeoutMs === undefined);
  if (untimed)
    return noVerdict(
      `The timeout of attempt ${untimed.number} is not known, as when OkHttp has not connected. Leave out "timeoutsMs".`,
    );
  const hidden = reasons && hiddenRepeatsIn(request);
  if (hidden) return hidden;
  const unexplained = reasons && attempts.slice(1).find(({ reason }) => !reason);
  return unexplained && noVerdict(`It is not known why attempt ${unexplained.number} was made. Leave out the reason.`);
}

export const attemptMatchers = {
  toHaveAttempted: matcher(
    {
      times: countShape,
      /** Why each attempt after the first was made. */
      reasons: is.listOf(reasonShape),
      /** The timeout of each attempt. */
      timeoutsMs: is.listOf(is.whole(0)),
    },
    ({ times = atLeastOnce, reasons, timeoutsMs }, route: Route) => {
      const expected = describeCount(times, 'attempt') + details(reasons, timeoutsMs);
      const claim = aboutLatest(route, expected, needsFor(reasons), (request) => {
        const gap = gapIn(request, reasons, timeoutsMs);
        if (gap) return gap;
        const fitsLists = fitsList(reasonsOf(request), reasons) && fitsList(timeoutsOf(request), timeoutsMs);
        return {
          holds: fitsCount(request.attempts.length, times) && fitsLists,
          isOver:
            exceedsCount(request.attempts.length, times) ||
            outgrows(reasonsOf(request), reasons) ||
            outgrows(request.attempts, timeoutsMs),
          received: plural(request.attempts.length, 'attempt') + details(reasonsOf(request), timeoutsOf(request)),
        };
      });
      return { ...claim, bound: boundFor(times, reasons, timeoutsMs) };
    },
  ),

  toHaveRetried: matcher(
    {
      times: countShape,
      /** Every retry had this reason. */
      reason: reasonShape,
      /** The timeout of each attempt, the first included. */
      timeoutsMs: is.listOf(is.whole(0)),
    },
    ({ times = atLeastOnce, reason, timeoutsMs }, route: Route) => {
      const named = reason && [reason];
      const expected = describeCount(times, 'retry', 'retries') + details(named, timeoutsMs);
      const claim = aboutLatest(route, expected, needsFor(named), (request) => {
        const gap = hiddenRepeatsIn(request) ?? gapIn(request, named, timeoutsMs);
        if (gap) return gap;
        const reasons = reasonsOf(request);
        const fitsReason = reasons.every((each) => each === (reason ?? each));
        return {
          holds: fitsCount(reasons.length, times) && fitsReason && fitsList(timeoutsOf(request), timeoutsMs),
          isOver: exceedsCount(reasons.length, times) || outgrows(request.attempts, timeoutsMs),
          received: plural(reasons.length, 'retry', 'retries') + details(reasons, timeoutsOf(request)),
        };
      });
      return { ...claim, bound: boundFor(times, timeoutsMs) };
    },
  ),
};
