// A stream that is lost and opened again, over and over.
import type { StreamLog } from '../../../common/exchange/exchange.js';
import { groupBy, runsOf, type Group } from '../../../common/lists.js';
import { number } from '../../../common/text.js';
import { nameOf, targetName, targetOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { endlessTries, fewestPauses, grows, isSteady } from './back-off.js';
import { wholeOf } from './polls.js';
import { testActed, type Evidence, type Gap, type Rule, type RuleContext } from './rule.js';
import { lastOf, median, oneAtATime, pacesOf, pausesOf, streamCallsIn, type Streak } from './streaks.js';
import { retryAfterMs, timerSlackMs, tryOfCall, watchedUntil, type Try } from './tries.js';

/** A stream that lasted this long has worked, and an app may come back at once when it ends. */
const healthyMs = 10_000;
/** The least that an app would take for the first of its growing pauses. */
const firstStepMs = 250;

/** An app that closes a stream in good order, or leaves an event stream, is done with it. */
function wasLost({ kind, end }: StreamLog): boolean {
  if (end?.by !== 'app') return end !== undefined;
  return kind === 'websocket' && (end.how !== 'close' || ![undefined, 1000, 1001, 1005].includes(end.code));
}

/** Timed by the server where it can be, since a client's call is over once it has handed a stream to the app. */
function tryOfStream(request: TimelineRequest): Try {
  const call = tryOfCall(request);
  const [first] = request.arrivals;
  if (!first || !call.arrival) return call;
  const { stream, endedAt } = call.arrival;
  if (stream) return { ...call, startedAt: first.receivedAt, endedAt, hasFailed: wasLost(stream) };
  return { ...call, startedAt: first.receivedAt };
}

/** A reconnect may have a new ticket or cursor in its URL. Two URLs that each come again are two streams. */
function sameStreams(calls: TimelineRequest[]): TimelineRequest[][] {
  const equals = groupBy(calls, wholeOf);
  const single = equals.filter((same) => same.length === 1).flat();
  return [...equals.filter((same) => same.length > 1), ...groupBy(single, targetName)];
}

function streaksOf(timeline: Timeline, calls: TimelineRequest[]): Streak[] {
  const continues = (run: Group<Try>, next: Try): boolean => {
    const { hasFailed, startedAt, endedAt = Infinity, arrival, request } = lastOf(run);
    const wasHealthy = arrival?.stream && endedAt - startedAt >= healthyMs;
    // One stream has come to its end, and the app goes on to another.
    const isNext = arrival?.stream?.end?.how === 'close' && wholeOf(request) !== wholeOf(next.request);
    const since = wasHealthy ? endedAt : startedAt;
    return hasFailed && !isNext && !(wasHealthy && run.length > 1) && !testActed(timeline, since, next.startedAt);
  };
  // One that stays open beside later ones is another listener's, and must not hide them.
  const all = calls
    .map(tryOfStream)
    .filter(({ endedAt }, index) => endedAt !== undefined || index === calls.length - 1);
  const runs = runsOf(oneAtATime(all), continues);
  return runs.flatMap((tries, index): Streak[] => {
    if (tries.length < 2) return [];
    const paces = pacesOf(tries);
    const { hasFailed, endedAt = Infinity, arrival } = lastOf(tries);
    const silentMs = watchedUntil(timeline, endedAt, []) - endedAt;
    let ending: Streak['ending'] = index < runs.length - 1 ? 'overtaken' : 'open';
    if (!hasFailed && (arrival?.stream ?? endedAt < Infinity)) ending = 'worked';
    else if (silentMs > 3 * Math.max(...paces.slice(-3).map(({ pauseMs }) => pauseMs)) + 1000) ending = 'gave-up';
    return [{ sent: targetOf(tries[0].request), tries, paces, isInOneCall: false, ending, kind: 'retry' }];
  });
}

/** A `retry:` holds for the later connections too, until the server sends another. */
function waitsAsTold({ tries, paces }: Streak, calls: TimelineRequest[]): boolean {
  const earlier = calls.filter(({ number }) => number < tries[0].request.number).flatMap(({ arrivals }) => arrivals);
  let retryMs = earlier.findLast(({ stream }) => stream?.retryMs !== undefined)?.stream?.retryMs;
  return paces.every(({ pauseMs }, index) => {
    const arrival = tries[index]?.arrival;
    retryMs = arrival?.stream?.retryMs ?? retryMs;
    const askedMs = (arrival && retryAfterMs(arrival)) || retryMs;
    return askedMs !== undefined && pauseMs >= askedMs - timerSlackMs;
  });
}

type Standing = 'sound' | 'flat' | 'too-short' | 'may-start-afresh';

function standingOf(streak: Streak, context: RuleContext): Standing {
  const { tries, ending } = streak;
  const pauses = pausesOf(streak);
  const undecided = ending === 'open' ? 'too-short' : 'sound';
  if (pauses.length < fewestPauses) return undecided;
  const pauseMs = median(pauses);
  // A busy machine scatters the pauses of an app that has none, and the first may be the shortest by chance.
  const isTight = Math.max(pauseMs, median(pauses.slice(pauses.length / 2))) < context.minRetryGapMs;
  if (isTight) return 'flat';
  if (grows(pauses, context)) return 'sound';
  if (!isSteady(pauses) && tries.length < endlessTries) return undecided;
  const heard = tries
    .slice(1, -1)
    .some(({ arrival }) => arrival?.stream?.messages.some(({ from }) => from === 'server'));
  return heard && pauseMs >= firstStepMs ? 'may-start-afresh' : 'flat';
}

function judgedIn(timeline: Timeline, context: RuleContext): { streak: Streak; standing: Standing }[] {
  return sameStreams(streamCallsIn(timeline)).flatMap((calls) =>
    streaksOf(timeline, calls)
      .filter((streak) => !waitsAsTold(streak, calls))
      .map((streak) => ({ streak, standing: standingOf(streak, context) })),
  );
}

/** As `outlookOf`, for streams. */
export function reconnectOutlook(timeline: Timeline, context: RuleContext): Record<'undecided' | 'endless', Streak[]> {
  const judged = judgedIn(timeline, context);
  const having = (wanted: Standing): Streak[] =>
    judged.flatMap(({ streak, standing }) => (standing === wanted ? streak : []));
  return {
    undecided: having('too-short'),
    endless: having('flat').filter(({ tries }) => tries.length >= endlessTries),
  };
}

const doubts = {
  'too-short': 'a stream was still being lost and opened again when the run ended',
  'may-start-afresh': 'a stream was opened again at a steady pace, but its messages may have reset a growing pause',
};

function evidenceOf(streak: Streak): Evidence {
  const { sent, tries, paces } = streak;
  const pauseMs = number(Math.round(median(pausesOf(streak))));
  return {
    text: `${nameOf(sent)} kept losing its stream and reconnected ${number(paces.length)} times, each time after about ${pauseMs} ms.`,
    sent,
    requests: tries.map(({ request }) => request),
  };
}

export const reconnectLoop: Rule = {
  needs: 'journal',
  harm: 'When the server restarts or sheds load, every phone comes back at the same pace and keeps it down, at the cost of its own battery.',
  fix: {
    okhttp:
      'In onFailure and onClosed, wait before the next newWebSocket or newEventSource: double the pause each time, up to a cap, and add some jitter. Start afresh once a stream has worked, and not in onOpen.',
    any: 'Wait before each reconnect: double the pause each time, up to a cap, and add some jitter. Start afresh once a stream has worked, and not as soon as it opens.',
  },
  find(timeline, context) {
    const judged = judgedIn(timeline, context);
    const flat = judged.flatMap(({ streak, standing }) => (standing === 'flat' ? streak : []));
    const gaps = judged.flatMap(({ streak, standing }): Gap[] =>
      standing === 'flat' || standing === 'sound' ? [] : [{ request: streak.tries[0].request, why: doubts[standing] }],
    );
    return [...groupBy(flat, ({ sent }) => nameOf(sent)).map(([first]) => evidenceOf(first)), ...gaps];
  },
};
