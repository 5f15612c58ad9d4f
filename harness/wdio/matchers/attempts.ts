import { isDeepStrictEqual } from 'node:util';
import * as is from '../../../common/shape.js';
import { plural, number } from '../../../common/text.js';
import type { RetryReason } from '../../trace/events.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest } from './claim.js';
import { atLeastOnce, countShape, fitsCount, describeCount } from './count.js';
import { matcher } from './matcher.js';

const reasonShape: is.Shape<RetryReason> = is.oneOf('timeout', 'auth', 'server', 'connection', 'network', 'redirect');

const reasonsOf = ({ attempts }: TimelineRequest): string[] =>
  attempts.slice(1).map(({ reason }) => reason ?? 'unknown');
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

export const attemptMatchers = {
  toHaveAttempted: matcher(
    {
      times: countShape,
      /** Why each attempt after the first was made. */
      reasons: is.listOf(reasonShape),
      /** The timeout of each attempt. */
      timeoutsMs: is.listOf(is.whole(0)),
    },
    ({ times = atLeastOnce, reasons, timeoutsMs }, route: string) =>
      aboutLatest(route, describeCount(times, 'attempt') + details(reasons, timeoutsMs), (request) => ({
        holds:
          fitsCount(request.attempts.length, times) &&
          fitsList(reasonsOf(request), reasons) &&
          fitsList(timeoutsOf(request), timeoutsMs),
        received: plural(request.attempts.length, 'attempt') + details(reasonsOf(request), timeoutsOf(request)),
      })),
  ),

  toHaveRetried: matcher(
    {
      times: countShape,
      /** Every retry had this reason. */
      reason: reasonShape,
      /** The timeout of each attempt, the first included. */
      timeoutsMs: is.listOf(is.whole(0)),
    },
    ({ times = atLeastOnce, reason, timeoutsMs }, route: string) => {
      const expected = describeCount(times, 'retry', 'retries') + details(reason && [reason], timeoutsMs);
      return aboutLatest(route, expected, (request) => {
        const reasons = reasonsOf(request);
        const fitsReason = reasons.every((each) => each === (reason ?? each));
        return {
          holds: fitsCount(reasons.length, times) && fitsReason && fitsList(timeoutsOf(request), timeoutsMs),
          received: plural(reasons.length, 'retry', 'retries') + details(reasons, timeoutsOf(request)),
        };
      });
    },
  ),
};
