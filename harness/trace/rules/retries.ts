import { asksForDocument } from '../../../common/graphql/replies.js';
import { groupBy } from '../../../common/lists.js';
import { nameOf } from '../target.js';
import type { Attempt, TimelineRequest } from '../types.js';
import { Polls } from './polls.js';
import { repeatsIn, type Likeness } from './repeats.js';
import { sentBy, type Rule } from './rule.js';
import { newCauses, paceOf, retryAfterMs, timerSlackMs, tryOfCall } from './tries.js';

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
  // Other clients carry GraphQL, RPC and analytics, where one URL serves many calls and only the body tells them apart.
  comparesBodyOf: ({ client }) => client !== 'volley',
  excuses: newCauses,
};

/** The first of these attempts that goes where `before` went. Turning to a mirror is no repeat. */
function repeatOf(request: TimelineRequest, before: Attempt, later: Attempt[]): Attempt | undefined {
  const repeat = later.find((attempt) => nameOf(sentBy(request, attempt)) === nameOf(sentBy(request, before)));
  // OkHttp resends a 503 by itself only once, and only when Retry-After is 0.
  return request.client === 'okhttp' && repeat?.reason === 'server' ? undefined : repeat;
}

export const retryBurst: Rule = {
  needs: 'journal',
  harm: 'Every phone repeats at once, which keeps an overloaded server down and uses up the retries in milliseconds.',
  fix: {
    volley:
      "Pause before a retry, longer each time, and honour Retry-After. Volley's backoff multiplier grows only the timeout.",
    okhttp:
      'Pause before an interceptor proceeds again or the app repeats the call, longer each time, and honour Retry-After. OkHttp adds no pause.',
    any: 'Pause before a retry, longer each time, and honour Retry-After.',
  },
  find(timeline, context) {
    const polls = new Polls(timeline, context);
    const retries = [
      ...timeline.requests.flatMap((request) =>
        request.attempts.map((before, index) => ({
          before,
          after: repeatOf(request, before, request.attempts.slice(index + 1)),
          requests: [request],
        })),
      ),
      ...repeatsIn(timeline, likeness).map(([first, second]) => {
        const before = attemptsOf(first).at(-1);
        return { before, after: before && repeatOf(second, before, attemptsOf(second)), requests: [second, first] };
      }),
    ];
    const bursts = retries.flatMap(({ before, after, requests }) => {
      const { status = 0, endedAt = Infinity, arrivals = [] } = before ?? {};
      const refusal = arrivals.at(-1);
      if (!after || !refusal || (status !== 429 && status < 500)) return [];
      if (asksForDocument(refusal)) return [];
      const gapMs = after.startedAt - endedAt;
      const askedMs = retryAfterMs(refusal);
      if (gapMs >= Math.max(context.minRetryGapMs, askedMs - timerSlackMs)) return [];
      // A slow refusal may come just before a poll's next turn.
      const [second, first] = requests.map(tryOfCall);
      if (askedMs <= 0 && first && second && polls.keepsPace(first.request, paceOf(first, second))) return [];
      const asked = askedMs > 0 ? `, although Retry-After asked for ${askedMs} ms` : '';
      const name = nameOf(requests[0] as TimelineRequest);
      return [{ name, text: `${name} was repeated ${gapMs} ms after a ${status}${asked}.`, requests }];
    });
    return groupBy(bursts, ({ name }) => name).map(([first]) => first);
  },
};
