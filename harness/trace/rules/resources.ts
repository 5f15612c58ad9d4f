import { groupBy } from '../../../common/lists.js';
import { ofType } from '../events.js';
import { isBeingAnswered, streamOf } from '../stream.js';
import { nameOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { deadlocksIn } from './authentication.js';
import { hasProcessEnded, isReplyHeld, type Rule, type RuleContext } from './rule.js';

const routeOf = ({ method, url }: TimelineRequest): string => `${method} ${url.split('?')[0]}`;

export const poolThrash: Rule = {
  needs: 'buffers',
  clients: ['volley'],
  harm: 'Each reply allocates a buffer that is thrown away, so the pool saves nothing and the garbage collector works harder.',
  fix: 'Give BasicNetwork a ByteArrayPool whose limit fits the usual reply.',
  find(timeline, { poolThrashRequests }) {
    const dropped = ({ events }: TimelineRequest) =>
      ofType(events, 'pool-return').findLast(({ bytes, limitBytes }) => bytes > limitBytes);
    return groupBy(timeline.requests.filter(dropped), routeOf).flatMap((requests) => {
      const [first] = requests;
      const drop = first && dropped(first);
      if (!drop || requests.length < poolThrashRequests) return [];
      const text = `${routeOf(first)} dropped a buffer on each of ${requests.length} replies: ${drop.bytes} bytes do not fit a pool of ${drop.limitBytes}.`;
      return [{ text, requests }];
    });
  },
};

export const mainThreadWait: Rule = {
  needs: 'waits',
  clients: ['volley'],
  harm: 'The screen freezes, and the wait can only time out: the result is delivered on the thread that is waiting.',
  fix: 'Call RequestFuture.get on a worker thread, or use a listener.',
  find: ({ events, requests }) =>
    ofType(events, 'block')
      .filter(({ main }) => main)
      .map(({ run, seq, timeoutMs }) => {
        const awaited = requests.findLast(({ events: [added] }) => added?.run === run && added.seq < seq);
        const limit = timeoutMs === undefined ? 'with no timeout' : `for up to ${timeoutMs} ms`;
        return {
          text: `The main thread waited ${limit} for ${awaited ? nameOf(awaited) : 'a request'}.`,
          requests: awaited ? [awaited] : [],
        };
      }),
};

/** The calls that have no result, and no reason of another rule's or of the test's making to lack one. */
function unfinishedIn(timeline: Timeline, context: RuleContext): TimelineRequest[] {
  if (isReplyHeld(timeline)) return [];
  const deadlocked = deadlocksIn(timeline, context).flatMap(({ blocked, queued }) => [...blocked, ...queued]);
  return timeline.requests.filter((request) => {
    if (request.outcome !== 'pending' || !request.client) return false;
    if (hasProcessEnded(timeline, request) || deadlocked.includes(request)) return false;
    const stream = streamOf(request);
    if (stream && !stream.end) return false;
    // What is left of such a call is its body, which is body-leaked's to judge.
    return request.client !== 'okhttp' || request.deliveries.length === 0;
  });
}

export const neverFinished: Rule = {
  needs: 'attempts',
  // HttpURLConnection has no listener, and a thread that is blocked in it keeps the app from being idle.
  clients: ['volley', 'okhttp'],
  harm: 'Its listener is never called, so the screen waits for ever.',
  fix: {
    volley:
      'Keep the queue running and bound the retries. If it waits for a twin, do not cancel a soft-expired request before its stale delivery: ignore the result instead.',
    any: 'Do not let an interceptor or an Authenticator wait with no limit, and keep the executor of the Dispatcher running.',
  },
  find(timeline, context) {
    const { endsAtRest, exchanges } = timeline;
    // A call that waits for the server, or for its turn behind one that does, is merely under way.
    if (endsAtRest && exchanges.some(isBeingAnswered)) return [];
    return unfinishedIn(timeline, context).map((request) => {
      if (endsAtRest)
        return { request, why: 'time stopped while a call had no result, and it may only have been asleep' };
      const state =
        request.cache === 'merged' ? 'waits for an equal request that is no longer in flight' : 'never ended';
      return { text: `${nameOf(request)} ${state}.`, requests: [request] };
    });
  },
};
