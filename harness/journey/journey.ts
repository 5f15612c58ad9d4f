import { NotIdleError, type Session } from '../session/session.js';
import { TimerLimitError } from '../session/time.js';
import type { Timeline } from '../trace/types.js';
import { visibleViews, type View } from './screen.js';
import type { DoneStep } from './step.js';

/** Something to do with an app, as often as is wanted: a launch and steps, or one test of a spec. */
export interface Journey {
  /** The test's full title, if it is one. */
  test?: string;
  /**
   * A crash or an app that never rests ends the journey, and is a result like any other.
   *
   * @param rehearsal an earlier, undisturbed run. With it the journey may break off, and waits for nothing much longer
   *   than it did then.
   * @param sequel goes on from the journey's end, ahead of any clean-up, and gives the result.
   */
  run(session: Session, rehearsal?: JourneyResult, sequel?: Sequel): Promise<JourneyResult>;
}

export type Sequel = (result: JourneyResult) => Promise<JourneyResult>;

export interface JourneyResult {
  timeline: Timeline;
  /** What was on screen at the end. */
  views: View[];
  /** Empty for a spec. */
  done: DoneStep[];
  /** Why the journey stopped early, if the app never became idle. */
  notIdle?: string;
  /** Why time was not run as far as was wanted. */
  timeGap?: string;
  /** Set if time was run on after the journey: for how long, and how things stood before. */
  runOn?: { ms: number; before: JourneyResult };
}

/** What kept `work` from its end, if that is a result and no error. */
export async function endingOf(work: Promise<void>): Promise<Pick<JourneyResult, 'notIdle' | 'timeGap'>> {
  try {
    await work;
    return {};
  } catch (error) {
    // Idle meets that bound too, where it skips the wait for a reply.
    if ((error instanceof NotIdleError ? error.cause : error) instanceof TimerLimitError)
      return { timeGap: "the app's timers fire so often that the bound on their number stopped time early" };
    if (error instanceof NotIdleError) return { notIdle: error.message };
    throw error;
  }
}

/** The timeline and the screen, once `work` has left the app idle or has given up on it. */
export async function resultAfter(
  work: Promise<void>,
  session: Session,
  done: DoneStep[] = [],
): Promise<JourneyResult> {
  const ending = await endingOf(work);
  const views = session.hasDied ? [] : await visibleViews(session);
  // Reading the screen runs the app's own code, which may crash.
  await session.collect();
  return { timeline: session.timeline(), views: session.hasDied ? [] : views, done, ...ending };
}
