import type { Exchange } from '../../../common/exchange/exchange.js';
import { groupBy } from '../../../common/lists.js';
import { nameOf } from '../target.js';
import type { Attempt, TimelineRequest } from '../types.js';
import { repeatsIn, userActions, type Likeness } from './repeats.js';
import { header, pairs, type Rule } from './rule.js';

function retryAfterMs({ response }: Exchange): number {
  const value = header(response?.headers, 'retry-after') ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  return Date.parse(value) - Date.parse(header(response?.headers, 'date') ?? '') || 0;
}

/** Timers fire a little early on some devices, and times are whole milliseconds. */
const timerSlackMs = 20;

/** Of a request that only the server saw, the one arrival stands for the attempt. */
function attemptsOf({ seenBy, attempts, arrivals, status }: TimelineRequest): Attempt[] {
  if (seenBy === 'app') return attempts;
  return arrivals.map(({ receivedAt, respondedAt, endedAt }) => ({
    number: 1,
    startedAt: receivedAt,
    endedAt: respondedAt ?? endedAt,
    status: status ?? undefined,
    arrivals,
  }));
}

const likeness: Likeness = {
  // The server cannot tell whether the app had seen the refusal, so it takes a new body for a new call.
  comparesBodyOf: ({ seenBy }) => seenBy === 'server',
  excuses: [...userActions, 'clock', 'offline', 'online'],
};

export const retryBurst: Rule = {
  needs: 'journal',
  harm: 'Every phone repeats at once, which keeps an overloaded server down and uses up the retries in milliseconds.',
  fix: "Pause before a retry, longer each time, and honour Retry-After. Volley's backoff multiplier grows only the timeout.",
  find(timeline, { minRetryGapMs }) {
    const retries = [
      ...timeline.requests.flatMap((request) => pairs(request.attempts).map((pair) => ({ pair, requests: [request] }))),
      ...repeatsIn(timeline, likeness).map(([first, second]) => ({
        pair: [attemptsOf(first).at(-1), attemptsOf(second)[0]],
        requests: [second, first],
      })),
    ];
    const bursts = retries.flatMap(({ pair: [before, after], requests }) => {
      const { status = 0, endedAt = Infinity, arrivals = [] } = before ?? {};
      const refusal = arrivals.at(-1);
      if (!after || !refusal || (status !== 429 && status < 500)) return [];
      const gapMs = after.startedAt - endedAt;
      const askedMs = retryAfterMs(refusal);
      if (gapMs >= Math.max(minRetryGapMs, askedMs - timerSlackMs)) return [];
      const asked = askedMs > 0 ? `, although Retry-After asked for ${askedMs} ms` : '';
      const name = nameOf(requests[0] as TimelineRequest);
      return [{ name, text: `${name} was repeated ${gapMs} ms after a ${status}${asked}.`, requests }];
    });
    return groupBy(bursts, ({ name }) => name).map(([first]) => first);
  },
};
