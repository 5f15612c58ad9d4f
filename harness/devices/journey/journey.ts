import { ofType } from '../../trace/events.js';
import type { Timeline } from '../../trace/types.js';
import type { LaunchOptions } from '../session/intent.js';
import { NotIdleError } from '../session/session.js';
import type { Connection } from './connect.js';
import { visibleViews, type View } from './screen.js';
import { doStep, type JourneyStep } from './steps.js';

export interface Journey {
  launch: LaunchOptions;
  steps: JourneyStep[];
}

export interface JourneyResult {
  timeline: Timeline;
  /** What was on screen at the end. */
  views: View[];
  /** Why the journey stopped early, if the app never became idle. */
  notIdle?: string;
}

/** Launches and does each step. A crash or an app that never rests ends the journey, and is a result like any other. */
export async function runJourney({ client, session }: Connection, { launch, steps }: Journey): Promise<JourneyResult> {
  const crashed = (): boolean => ofType(session.timeline().events, 'crash').length > 0;
  let notIdle: string | undefined;
  try {
    await session.launch(launch);
    for (const step of steps) if (!crashed()) await doStep(client, session, step);
  } catch (error) {
    await session.collect();
    session.failure.throwIfAborted();
    if (error instanceof NotIdleError) notIdle = error.message;
    else if (!crashed()) throw error;
  }
  return { timeline: session.timeline(), views: crashed() ? [] : await visibleViews(client), notIdle };
}
