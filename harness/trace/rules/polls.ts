// Tells a poll from a retry, by what the app does after the same request has worked.
import { groupBy } from '../../../common/lists.js';
import { isForStream } from '../stream.js';
import { nameOf, targetName } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { contentOf } from './repeats.js';
import { isHandshake, testActed, type RuleContext } from './rule.js';
import { newCauses, paceOf, tryOfCall, watchedUntil, type Pace, type Try } from './tries.js';

/** What came of its own accord after one success. */
interface Sequel {
  /** How long no other call went to that place. */
  quietMs: number;
  repeat?: Pace & { isEqual: boolean };
}

/** Calls that are closer than this follow one another, as pages do, with no timer between them. */
const shortestPeriodMs = 250;

/** Equal for two calls that the server could not tell apart. */
export function wholeOf(request: TimelineRequest): string {
  const { method, url, arrivals } = request;
  const sent = arrivals[0]?.request ?? { method, url, headers: {}, body: Buffer.alloc(0) };
  return `${nameOf(request)} ${contentOf(sent)}`;
}

function sequelOf(timeline: Timeline, success: Try, next: Try | undefined): Sequel {
  const { startedAt } = success;
  if (!next || testActed(timeline, startedAt, next.startedAt))
    return { quietMs: watchedUntil(timeline, startedAt, newCauses) - startedAt };
  const pace = paceOf(success, next);
  const isEqual = wholeOf(success.request) === wholeOf(next.request);
  return { quietMs: pace.periodMs, repeat: pace.periodMs < shortestPeriodMs ? undefined : { ...pace, isEqual } };
}

/** Looks up by place, since a poll's query may move on with each reply. Few places are ever asked for. */
function sequelsIn(timeline: Timeline | undefined): (request: TimelineRequest) => Sequel[] {
  const known = new Map<string, Sequel[]>();
  let byPlace: Map<string, TimelineRequest[]> | undefined;
  return (request) => {
    if (!timeline) return [];
    byPlace ??= new Map(groupBy(timeline.requests, targetName).map((same) => [targetName(same[0]), same]));
    const place = targetName(request);
    const sequels = known.get(place) ?? sequelsOf(timeline, byPlace.get(place) ?? []);
    known.set(place, sequels);
    return sequels;
  };
}

function sequelsOf(timeline: Timeline, requests: TimelineRequest[]): Sequel[] {
  const calls = requests.filter((request) => !isHandshake(request)).map(tryOfCall);
  return calls.flatMap((call, index) => {
    const hasWorked = call.endedAt !== undefined && !call.hasFailed && call.request.outcome !== 'cancelled';
    return hasWorked ? [sequelOf(timeline, call, calls[index + 1])] : [];
  });
}

const isNear = (one: number, other: number): boolean => Math.abs(one - other) <= 0.25 * other + 50;

/** What a timeline, and the undisturbed run of its journey if there is one, show of the app's polls. */
export class Polls {
  readonly #own: (request: TimelineRequest) => Sequel[];
  readonly #undisturbed: (request: TimelineRequest) => Sequel[];

  constructor(timeline: Timeline, { undisturbed }: Pick<RuleContext, 'undisturbed'>) {
    this.#own = sequelsIn(timeline);
    this.#undisturbed = sequelsIn(undisturbed);
  }

  /**
   * Whether the app repeats the request at this pace after a success too. That takes three calls in step, for a second
   * one may be a write that is sent twice.
   */
  keepsPace(request: TimelineRequest, { periodMs, pauseMs }: Pace, { wantsEqual = false } = {}): boolean {
    const isInStep = ({ repeat }: Sequel): boolean => {
      if (!repeat || (wantsEqual && !repeat.isEqual)) return false;
      // A long poll has no pause after a success either, and must not keep to that when it fails at once.
      return isNear(periodMs, repeat.periodMs) || (pauseMs >= shortestPeriodMs && isNear(pauseMs, repeat.pauseMs));
    };
    return this.#own(request).some(isInStep) || this.#undisturbed(request).filter(isInStep).length >= 2;
  }

  /** What a failing request that is repeated at this pace is. Undefined where nothing tells. */
  kindOf(request: TimelineRequest, pace: Pace): 'poll' | 'retry' | undefined {
    if (this.keepsPace(request, pace)) return 'poll';
    if (isForStream(request)) return 'retry';
    const sequels = [...this.#own(request), ...this.#undisturbed(request)];
    if (sequels.some(({ quietMs }) => quietMs > 1.5 * pace.periodMs + 1000)) return 'retry';
    return sequels.some(({ repeat }) => repeat && repeat.periodMs <= pace.periodMs) ? 'poll' : undefined;
  }
}
