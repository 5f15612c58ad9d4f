import { isDeepStrictEqual } from 'node:util';
import { plural, number } from '../../../common/text.js';
import type { RetryReason } from '../../trace/events.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest } from './claim.js';
import { atLeastOnce, fitsCount, describeCount } from './count.js';
import { matcher, optional } from './matcher.js';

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
      times: atLeastOnce,
      /** Why each attempt after the first was made. */
      reasons: optional<RetryReason[]>(),
      /** The timeout of each attempt. */
      timeoutsMs: optional<number[]>(),
    },
    ({ times, reasons, timeoutsMs }, route: string) =>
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
      times: atLeastOnce,
      /** Every retry had this reason. */
      reason: optional<RetryReason>(),
      /** The timeout of each attempt, the first included. */
      timeoutsMs: optional<number[]>(),
    },
    ({ times, reason, timeoutsMs }, route: string) => {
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
