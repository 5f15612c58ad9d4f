import { isDeepStrictEqual } from 'node:util';
import { plural, number } from '../../../common/text.js';
import type { RetryReason } from '../../trace/events.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest, describeCount, fitsCount, type Claim, type Count } from './claim.js';

export interface AttemptOptions {
  times?: Count;
  /** Why each attempt after the first was made. */
  reasons?: RetryReason[];
  /** The timeout of each attempt. */
  timeoutsMs?: number[];
}

export interface RetryOptions {
  times?: Count;
  /** Every retry had this reason. */
  reason?: RetryReason;
  /** The timeout of each attempt, the first included. */
  timeoutsMs?: number[];
}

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

export const attemptClaims = {
  toHaveAttempted: (route: string, { times = { atLeast: 1 }, reasons, timeoutsMs }: AttemptOptions = {}): Claim =>
    aboutLatest(route, describeCount(times, 'attempt') + details(reasons, timeoutsMs), (request) => ({
      holds:
        fitsCount(request.attempts.length, times) &&
        fitsList(reasonsOf(request), reasons) &&
        fitsList(timeoutsOf(request), timeoutsMs),
      received: plural(request.attempts.length, 'attempt') + details(reasonsOf(request), timeoutsOf(request)),
    })),

  toHaveRetried: (route: string, { times = { atLeast: 1 }, reason, timeoutsMs }: RetryOptions = {}): Claim =>
    aboutLatest(
      route,
      describeCount(times, 'retry', 'retries') + details(reason && [reason], timeoutsMs),
      (request) => {
        const reasons = reasonsOf(request);
        return {
          holds:
            fitsCount(reasons.length, times) &&
            reasons.every((each) => each === (reason ?? each)) &&
            fitsList(timeoutsOf(request), timeoutsMs),
          received: plural(reasons.length, 'retry', 'retries') + details(reasons, timeoutsOf(request)),
        };
      },
    ),
};
