import type { Exchange } from '../../../common/exchange/exchange.js';
import { groupBy } from '../../../common/lists.js';
import { nameOf } from '../target.js';
import { header, pairs, testActed, type Rule } from './rule.js';

function retryAfterMs({ response }: Exchange): number {
  const value = header(response?.headers, 'retry-after') ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  return Date.parse(value) - Date.parse(header(response?.headers, 'date') ?? '') || 0;
}

/** Timers fire a little early on some devices, and times are whole milliseconds. */
const timerSlackMs = 20;

export const retryBurst: Rule = {
  harm: 'Every phone repeats at once, which keeps an overloaded server down and uses up the retries in milliseconds.',
  fix: "Pause before a retry, longer each time, and honour Retry-After. Volley's backoff multiplier grows only the timeout.",
  find(timeline, { minRetryGapMs }) {
    const attempts = timeline.requests.flatMap((request) => request.attempts.map((attempt) => ({ request, attempt })));
    return groupBy(attempts, ({ request }) => nameOf(request)).flatMap((group) => {
      for (const [before, after] of pairs(group)) {
        const { status = 0, endedAt = Infinity, arrivals } = before.attempt;
        const refusal = arrivals.at(-1);
        if (!refusal || (status !== 429 && status < 500)) continue;
        const isRetry =
          after.request === before.request ||
          (after.request.addedAt >= endedAt && !testActed(timeline, before.request.addedAt, after.request.addedAt));
        const gapMs = after.attempt.startedAt - endedAt;
        const askedMs = retryAfterMs(refusal);
        if (!isRetry || gapMs >= Math.max(minRetryGapMs, askedMs - timerSlackMs)) continue;
        const asked = askedMs > 0 ? `, although Retry-After asked for ${askedMs} ms` : '';
        const text = `${nameOf(after.request)} was repeated ${gapMs} ms after a ${status}${asked}.`;
        return [{ text, requests: [...new Set([after.request, before.request])] }];
      }
      return [];
    });
  },
};
