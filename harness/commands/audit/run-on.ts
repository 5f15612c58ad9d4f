// Runs time forward after a journey, to see what the app has put off.
import { compileRoute } from '../../../server/match/route.js';
import { endingOf, type JourneyResult } from '../../journey/journey.js';
import { visibleViews } from '../../journey/screen.js';
import type { Session } from '../../session/session.js';
import { ruleContext } from '../../trace/findings.js';
import { outlookOf } from '../../trace/rules/back-off.js';
import { reconnectOutlook } from '../../trace/rules/reconnects.js';
import type { Streak } from '../../trace/rules/streaks.js';
import { isBeingAnswered, streamOf } from '../../trace/stream.js';
import { standsFor, type Target } from '../../trace/target.js';
import type { Run } from './plan.js';
import { newSpinners, outwaitSpinners, spinnerPatienceMs, withoutGone } from './spinners.js';
import { placesOf } from './victims.js';

/** Enough for a retry that is posted for a minute later, with jitter. */
const trialMs = 90_000;
/** The clean run must show two turns of any poll that a trial can show one of. */
const cleanMs = 200_000;
/** How much further a trial goes while its request is still being retried. */
const followMs = 3_600_000;
/** Each timer costs real time. This lets a cursor blink for the whole of the clean run, and stops an animation. */
const maxSteps = 600;

export const lacksTimerHooks =
  'time cannot be run forward in an APK that an older backcourt instrumented. Audit the original APK';

/** What is left to learn of the requests that are under the fault. */
function watch(session: Session, targets: Target[], clean: Run | undefined) {
  const isOf = ({ tries: [{ request }] }: Streak, target: Target): boolean =>
    placesOf(request).some((place) => standsFor(place, target));
  const outlook = (): ReturnType<typeof outlookOf> => {
    const timeline = session.timeline();
    const context = ruleContext(timeline, { undisturbed: clean?.timeline }, compileRoute);
    const both = [outlookOf(timeline, context), reconnectOutlook(timeline, context)];
    return { undecided: both.flatMap(({ undecided }) => undecided), endless: both.flatMap(({ endless }) => endless) };
  };
  return {
    isAnyUndecided: (): boolean => outlook().undecided.some((streak) => targets.some((each) => isOf(streak, each))),
    areAllEndless(): boolean {
      if (targets.length === 0) return false;
      const { endless } = outlook();
      return targets.every((target) => endless.some((streak) => isOf(streak, target)));
    },
  };
}

/** Lets a call that is asleep go on. One that waits for the server is left, since a poll may always have one that does. */
async function finishCalls(session: Session): Promise<void> {
  const { requests, exchanges } = session.timeline();
  if (exchanges.some(isBeingAnswered)) return;
  if (requests.some((request) => request.outcome === 'pending' && !streamOf(request))) await session.idle();
}

/**
 * Returns the run as it stands once there is no more to learn.
 *
 * @param trial absent for the clean run.
 */
export async function runOn(
  session: Session,
  before: JourneyResult,
  trial?: { targets: Target[]; clean: Run },
): Promise<JourneyResult> {
  const { targets = [], clean } = trial ?? {};
  const inRealTime = async (run: JourneyResult): Promise<JourneyResult> =>
    clean ? outwaitSpinners(session, run, clean) : run;
  if (session.hasDied) return before;
  if (!session.runsTimers) return { ...(await inRealTime(before)), timeGap: lacksTimerHooks };
  if (before.timeGap) return before;
  const retries = watch(session, targets, clean);
  // An app that is not idle may still be at rest between its retries, asleep or waiting for a reply.
  if (before.notIdle && !retries.isAnyUndecided()) return before;

  const startedAt = session.now();
  const hasShownAll = (): boolean =>
    session.hasDied || (session.now() - startedAt >= spinnerPatienceMs && retries.areAllEndless());
  const isDecided = (): boolean => session.hasDied || !retries.isAnyUndecided();
  const pass = async (): Promise<void> => {
    await session.runFor(trial ? trialMs : cleanMs, { label: 'run time on', maxSteps, until: hasShownAll });
    if (!isDecided()) await session.runFor(followMs, { label: 'follow the retries', maxSteps, until: isDecided });
    if (!before.notIdle && !session.hasDied) await finishCalls(session);
  };
  const ending = await endingOf(pass());

  const showsSpinner = clean && !session.hasDied && newSpinners(before, clean).length > 0;
  const views = showsSpinner ? withoutGone(before.views, await visibleViews(session)) : before.views;
  await session.collect();
  const after: JourneyResult = {
    ...before,
    ...ending,
    timeline: session.timeline(),
    views: clean && session.hasDied ? [] : views,
    runOn: { ms: session.now() - startedAt, before },
  };
  return ending.timeGap ? inRealTime(after) : after;
}
