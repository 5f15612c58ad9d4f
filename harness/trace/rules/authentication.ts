// What a client does about a 401.
import type { Exchange } from '../../../common/exchange/exchange.js';
import { groupBy } from '../../../common/lists.js';
import { isSecretName } from '../../../common/secrets/names.js';
import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { isReplyHeld, routeMentionsToken, perRequest, type Rule, type RuleContext } from './rule.js';

/** Trying once more with the same credentials is a bounded retry, and a second token may be worth a try. */
const sameRefusals = 3;
const anyRefusals = 5;

function credentialsOf({ request: { url, headers } }: Exchange): string {
  return JSON.stringify([url, Object.entries(headers).filter(([name, value]) => isSecretName(name, String(value)))]);
}

export const authLoop: Rule = {
  needs: 'attempts',
  clients: ['okhttp', 'urlconnection'],
  harm: 'The user waits through up to 20 more refusals, and the server may lock the account.',
  fix: {
    okhttp:
      'Return null from the Authenticator when response.request already has the credentials that it would send, or when response.priorResponse is a 401 too. Bound a loop in an interceptor likewise.',
    urlconnection: 'Return null from Authenticator.getPasswordAuthentication once its password has been refused.',
    any: 'Give up when credentials that were just renewed are refused too.',
  },
  find: (timeline) =>
    perRequest(timeline, (request) => {
      const refusals = request.arrivals.filter(({ response }) => response?.status === 401);
      const same = Math.max(0, ...groupBy(refusals, credentialsOf).map(({ length }) => length));
      if (same < sameRefusals && refusals.length < anyRefusals) return undefined;
      const repeats = same > 1 ? `, ${same} of them with the same credentials` : '';
      return `${nameOf(request)} was refused with 401 ${refusals.length} times in one call${repeats}.`;
    }),
};

export interface Deadlock {
  refresh: TimelineRequest;
  blocked: TimelineRequest[];
  /** All that wait for a turn, the refresh among them. */
  queued: TimelineRequest[];
}

/**
 * A call is also starved by calls that merely sleep, or wait for something else. The probe cannot see what they wait
 * for, so it takes two of these signs to say that it is this call.
 */
function signsOfBeingAwaited(
  timeline: Timeline,
  call: TimelineRequest,
  blocked: TimelineRequest[],
  context: RuleContext,
): number {
  const runningBefore = blocked
    .flatMap(({ events }) => ofType(events, 'dispatch'))
    .filter(({ at }) => at <= call.addedAt);
  const isTheirs = runningBefore.some(({ thread }) => thread === call.events[0]?.thread);
  const isRefresh =
    context.isRefreshRoute(call) ||
    call.arrivals.some((each) => context.isRefresh(each)) ||
    routeMentionsToken(call.url);
  const followsRefusal = blocked.some(({ attempts }) =>
    attempts.some(({ status, endedAt = Infinity }) => status === 401 && endedAt <= call.addedAt),
  );
  const isStuck = ofType(call.events, 'dispatch', 'cancel').length === 0 && !isReplyHeld(timeline);
  return [isTheirs, isRefresh, followsRefusal, isStuck].filter(Boolean).length;
}

export function deadlocksIn(timeline: Timeline, context: RuleContext): Deadlock[] {
  const starved = timeline.requests.flatMap((call) =>
    ofType(call.events, 'starved').map(({ run, behind }) => {
      const blocked = timeline.requests.filter(({ events }) =>
        ofType(events, 'request').some((added) => added.run === run && behind.includes(added.request)),
      );
      return { call, blocked, signs: signsOfBeingAwaited(timeline, call, blocked, context) };
    }),
  );
  return groupBy(starved, ({ blocked }) => blocked.map(({ number }) => number).join()).flatMap((queue) => {
    const likeliest = queue.reduce((best, each) => (each.signs > best.signs ? each : best));
    const queued = queue.map(({ call }) => call);
    return likeliest.signs >= 2 && likeliest.blocked.length > 0
      ? [{ refresh: likeliest.call, blocked: likeliest.blocked, queued }]
      : [];
  });
}

export const refreshDeadlock: Rule = {
  needs: 'queueing',
  clients: ['okhttp'],
  harm: 'The calls wait for the refresh and the refresh waits for them, so nothing more reaches that host.',
  fix: "Refresh with execute(), which takes no turn in the queue, or through a client with a Dispatcher of its own. newBuilder() shares the dispatcher, and Retrofit's suspend functions enqueue.",
  find(timeline, context) {
    const deadlocks = deadlocksIn(timeline, context);
    const found = deadlocks.map(({ refresh, blocked }) => ({
      text: `${nameOf(refresh)} was queued behind ${blocked.length} calls that were blocked waiting for it.`,
      requests: [refresh, ...blocked],
    }));
    const known = deadlocks.flatMap(({ queued }) => queued);
    const why = 'a call was queued behind blocked calls, which may not have been waiting for it';
    const gaps = timeline.requests
      .filter((request) => ofType(request.events, 'starved').length > 0 && !known.includes(request))
      .map((request) => ({ request, why }));
    return [...found, ...gaps];
  },
};
