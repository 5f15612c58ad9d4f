import type { LaunchOptions } from '../session/intent.js';
import { NotIdleError, type Session } from '../session/session.js';
import { ofType } from '../trace/events.js';
import type { Timeline } from '../trace/types.js';
import type { Connection } from './connect.js';
import { visibleViews, type View } from './screen.js';
import { doStep, MissingViewError, type DoneStep, type JourneyStep } from './steps.js';

export interface Journey {
  launch: LaunchOptions;
  steps: JourneyStep[];
}

export interface JourneyResult {
  timeline: Timeline;
  /** What was on screen at the end. */
  views: View[];
  done: DoneStep[];
  /** Why the journey stopped early, if the app never became idle. */
  notIdle?: string;
}

export function hasCrashed(session: Session): boolean {
  return ofType(session.timeline().events, 'crash').length > 0;
}

/**
 * Launches and does each step. A crash or an app that never rests ends the journey, and is a result like any other.
 *
 * @param rehearsal the same steps in an earlier, undisturbed run. With it, a view that is missing ends the journey
 *   too, and is waited for only if it came late then.
 */
export async function runJourney(
  { client, session }: Connection,
  { launch, steps }: Journey,
  rehearsal?: DoneStep[],
): Promise<JourneyResult> {
  const done: DoneStep[] = [];
  let notIdle: string | undefined;
  try {
    await session.launch(launch);
    for (const step of steps) {
      if (hasCrashed(session)) break;
      const waitedMs = rehearsal?.[done.length]?.waitedMs;
      done.push(await doStep(client, session, step, waitedMs && waitedMs + 1000));
      await session.idle();
    }
  } catch (error) {
    await session.collect();
    session.failure.throwIfAborted();
    if (error instanceof NotIdleError) notIdle = error.message;
    else if (!hasCrashed(session) && !(rehearsal && error instanceof MissingViewError)) throw error;
  }
  return { timeline: session.timeline(), views: hasCrashed(session) ? [] : await visibleViews(client), done, notIdle };
}
