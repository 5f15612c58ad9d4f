// A request that fails and is made again, over and over.
import { asksForDocument } from '../../../common/graphql/replies.js';
import { groupBy, runsOf, type Group } from '../../../common/lists.js';
import { isForStream, streamOf } from '../stream.js';
import { nameOf, targetName, type Target } from '../target.js';
import type { Attempt, Timeline, TimelineRequest } from '../types.js';
import { Polls, wholeOf } from './polls.js';
import { closeLagMs } from './repeats.js';
import { isHandshake, pairs, sentBy, testActed, type RuleContext } from './rule.js';
import { newCauses, paceOf, tryOfAttempt, tryOfCall, watchedUntil, type Pace, type Try } from './tries.js';

export interface Streak {
  sent: Target;
  /** At least two. All but the last have failed. */
  tries: Group<Try>;
  /** One for each try but the first. */
  paces: Pace[];
  isInOneCall: boolean;
  /** `overtaken`: the test acted, and the request was made again. `open`: the next try may yet come. */
  ending: 'worked' | 'gave-up' | 'overtaken' | 'open';
  /** Undefined where nothing tells. */
  kind?: 'poll' | 'retry';
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? 0;
}

export function typicalOf(paces: Pace[]): Pace {
  return {
    periodMs: median(paces.map(({ periodMs }) => periodMs)),
    pauseMs: median(paces.map(({ pauseMs }) => pauseMs)),
  };
}

export const pausesOf = ({ paces }: Streak): number[] => paces.map(({ pauseMs }) => pauseMs);
export const pacesOf = (tries: Try[]): Pace[] => pairs(tries).map(([first, second]) => paceOf(first, second));
export const lastOf = (tries: Group<Try>): Try => tries.at(-1) as Try;

/** Volley's retries are the app's policy. The other clients bound their own, and `auth-loop` judges their 401s. */
function isByApp({ client }: TimelineRequest, { reason, status }: Attempt): boolean {
  if (client === 'volley') return reason !== 'redirect';
  return status !== 401 && (reason === undefined || reason === 'interceptor');
}

function streaksInCall(request: TimelineRequest): Streak[] {
  if (request.attempts.length < 2) return [];
  const call = tryOfCall(request);
  const attempts = request.attempts.filter(
    (attempt) => isByApp(request, attempt) && !asksForDocument(attempt.arrivals.at(-1)),
  );
  return groupBy(attempts, (attempt) => nameOf(sentBy(request, attempt))).flatMap((same) => {
    const all = same.map((attempt) => tryOfAttempt(request, attempt));
    return runsOf(all, (run) => lastOf(run).hasFailed)
      .filter((tries) => tries.length > 1)
      .map((tries): Streak => {
        const { hasFailed, endedAt } = lastOf(tries);
        const hasWorked = !hasFailed && endedAt !== undefined;
        const ending = hasWorked ? 'worked' : call.endedAt === undefined ? 'open' : 'gave-up';
        const sent = sentBy(request, same[0]);
        return { sent, tries, paces: pacesOf(tries), isInOneCall: true, ending, kind: 'retry' };
      });
  });
}

/** Calls that overlap come from different callers, so only one of them is followed. */
export function oneAtATime(calls: Try[]): Try[] {
  const overlapping = runsOf(calls, ([first], { startedAt, request }) => {
    const lagMs = request.seenBy === 'server' ? closeLagMs : 0;
    return startedAt + lagMs < (first.endedAt ?? Infinity);
  });
  return overlapping.map(([first]) => first);
}

function streaksOfCalls(timeline: Timeline, equals: TimelineRequest[], polls: Polls): Streak[] {
  const continues = (run: Group<Try>, { startedAt }: Try): boolean =>
    lastOf(run).hasFailed && !testActed(timeline, lastOf(run).startedAt, startedAt);
  const runs = runsOf(oneAtATime(equals.map(tryOfCall)), continues);
  return runs.flatMap((tries, index): Streak[] => {
    if (tries.length < 2) return [];
    const paces = pacesOf(tries);
    const pace = typicalOf(paces);
    const { request, hasFailed, endedAt = Infinity } = lastOf(tries);
    // Long enough for a pause that has grown once more.
    const silentUntil = endedAt + 3 * Math.max(...paces.slice(-3).map(({ pauseMs }) => pauseMs)) + 1000;
    const next = runs[index + 1]?.[0].startedAt ?? Infinity;
    const hasGivenUp = hasFailed && Math.min(next, watchedUntil(timeline, endedAt, [])) > silentUntil;

    let ending: Streak['ending'] = next === Infinity ? 'open' : 'overtaken';
    if (hasGivenUp) ending = 'gave-up';
    else if (!hasFailed && endedAt !== Infinity) ending = 'worked';
    // A poll neither stops unasked nor goes without a timer.
    const stoppedUnasked = hasGivenUp && watchedUntil(timeline, endedAt, newCauses) > silentUntil;
    const kind = polls.kindOf(request, pace) ?? (stoppedUnasked || pace.periodMs < 100 ? 'retry' : undefined);
    return [{ sent: request, tries, paces, isInOneCall: false, ending, kind }];
  });
}

/** A call that is in the middle of its retries will stop where an earlier one to that place did. */
function withoutBounded(inCalls: Streak[]): Streak[] {
  const isBounded = ({ sent, tries }: Streak): boolean =>
    inCalls.some(
      (other) =>
        other.ending === 'gave-up' && other.tries.length >= tries.length && targetName(other.sent) === targetName(sent),
    );
  return inCalls.filter((streak) => streak.ending !== 'open' || !isBounded(streak));
}

/** The calls that opened a stream, and those that tried to open it again. They are `reconnect-loop`'s to judge. */
export function streamCallsIn({ requests }: Timeline): TimelineRequest[] {
  const opened = requests.filter(streamOf);
  if (opened.length === 0) return [];
  const places = new Set(opened.map(targetName));
  const names = new Set(opened.filter(({ method }) => method === 'GET').map(nameOf));
  // A place may serve plain requests too, as Socket.IO's does.
  return requests.filter((each) => names.has(nameOf(each)) || (isForStream(each) && places.has(targetName(each))));
}

export function streaksIn(timeline: Timeline, context: RuleContext): Streak[] {
  const polls = new Polls(timeline, context);
  const ofStreams = new Set(streamCallsIn(timeline));
  const plain = timeline.requests.filter((request) => !ofStreams.has(request) && !isHandshake(request));
  const repeated = groupBy(plain, nameOf)
    .filter((same) => same.length > 1 && same.some((request) => tryOfCall(request).hasFailed))
    .flatMap((same) => groupBy(same, wholeOf));
  return [
    ...withoutBounded(timeline.requests.flatMap(streaksInCall)),
    ...repeated.flatMap((equals) => streaksOfCalls(timeline, equals, polls)),
  ];
}
