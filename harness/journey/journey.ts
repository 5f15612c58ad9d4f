import { NotIdleError, type Session } from '../session/session.js';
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
   */
  run(session: Session, rehearsal?: JourneyResult): Promise<JourneyResult>;
}

export interface JourneyResult {
  timeline: Timeline;
  /** What was on screen at the end. */
  views: View[];
  /** Empty for a spec. */
  done: DoneStep[];
  /** Why the journey stopped early, if the app never became idle. */
  notIdle?: string;
}

/** The timeline and the screen, once `work` has left the app idle or has given up on it. */
export async function resultAfter(
  work: Promise<void>,
  session: Session,
  done: DoneStep[] = [],
): Promise<JourneyResult> {
  let notIdle: string | undefined;
  try {
    await work;
  } catch (error) {
    if (!(error instanceof NotIdleError)) throw error;
    notIdle = error.message;
  }
  const views = session.hasDied ? [] : await visibleViews(session);
  // Reading the screen runs the app's own code, which may crash.
  await session.collect();
  return { timeline: session.timeline(), views: session.hasDied ? [] : views, done, notIdle };
}
