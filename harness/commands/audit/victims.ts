// Which requests of a run met its fault.
import type { Exchange } from '../../../common/exchange/exchange.js';
import { expiredTokenStub } from '../../../common/secrets/tokens.js';
import { describeMatch } from '../../../server/match/route.js';
import { sentBy } from '../../trace/rules/rule.js';
import { matchFor, nameOf, targetName, targetOf, type Target } from '../../trace/target.js';
import type { TimelineRequest } from '../../trace/types.js';
import type { Run } from './plan.js';

export interface Victim {
  request: TimelineRequest;
  /** Where it met the fault. After a redirect or an interceptor, that is not the URL that the app asked for. */
  target: Target;
  at: number;
}

/** Every place that the request was meant for or went to. */
export function placesOf(request: TimelineRequest): Target[] {
  const attempted = request.attempts.map((attempt) => sentBy(request, attempt));
  return [...request.arrivals.map((arrival) => arrival.request), ...attempted, request].map(targetOf);
}

export function victimsOf({ trial, timeline, wasDisturbed }: Run, clean: Run): Victim[] {
  if (!trial || !wasDisturbed) return [];
  const { disturbance, targets } = trial;
  if ('offline' in disturbance) {
    const cutAt = timeline.steps.findLast(({ type }) => type === 'offline')?.at ?? 0;
    const made = timeline.requests.filter(({ endedAt = Infinity }) => endedAt >= cutAt);
    return made.map((request) => ({ request, target: placeWhenOnline(request, clean), at: request.addedAt }));
  }
  const stub = 'reply' in disturbance && describeMatch(matchFor(targets[0]));
  // The fault of a GraphQL operation also meets a batch that holds it.
  const isMet = (arrival: Exchange): boolean =>
    targetName(arrival.request) === nameOf(targets[0]) || (!!targets[0].operation && arrival.stub === stub);
  return timeline.requests.flatMap((request) => {
    const met = request.arrivals.find((arrival) =>
      'expiry' in disturbance ? arrival.stub === expiredTokenStub : isMet(arrival),
    );
    return met ? [{ request, target: stub ? targets[0] : targetOf(met.request), at: met.receivedAt }] : [];
  });
}

/** Nothing arrives in an outage, so the clean run has to say under which name the server knows the request. */
function placeWhenOnline(request: TimelineRequest, clean: Run): Target {
  const twin = clean.timeline.requests.find(
    (other) => other.arrivals.length > 0 && targetName(other) === targetName(request),
  );
  return placesOf(twin ?? request)[0] as Target;
}
