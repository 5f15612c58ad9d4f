import { setTimeout as pass } from 'node:timers/promises';
import { resultAfter, type JourneyResult } from '../../journey/journey.js';
import type { View } from '../../journey/screen.js';
import type { Session } from '../../session/session.js';

/** An app may wait this long between retries with its spinner showing. */
export const spinnerPatienceMs = 5000;

const isSpinner = ({ className, text }: View): boolean =>
  /ProgressBar$|ProgressIndicator$/.test(className) || /^loading\b.{0,30}$/i.test(text);

export const spinnerName = ({ id, text, className }: View): string => id || text || className;

/** The spinners at the end of a run that the clean run did not end with. */
export function newSpinners(run: JourneyResult, clean: JourneyResult): View[] {
  const expected = clean.views.filter(isSpinner).map(spinnerName);
  return run.views.filter((view) => isSpinner(view) && !expected.includes(spinnerName(view)));
}

/** Leaves out the spinners that are no longer among the later views. One that came later may be a poll's. */
export function withoutGone(views: View[], later: View[]): View[] {
  const staying = later.filter(isSpinner).map(spinnerName);
  return views.filter((view) => !isSpinner(view) || staying.includes(spinnerName(view)));
}

/** Where time cannot be run forward: gives a spinner real time to go, for as long as the app shows signs of life, and returns the run as it then stands. */
export async function outwaitSpinners(
  session: Session,
  run: JourneyResult,
  clean: JourneyResult,
): Promise<JourneyResult> {
  const giveUpAt = session.now() + 6 * spinnerPatienceMs;
  let latest = run;
  const quietSince = (): number =>
    Math.max(latest.timeline.events.at(-1)?.at ?? 0, latest.timeline.steps.at(-1)?.at ?? 0);
  while (
    !latest.notIdle &&
    newSpinners(latest, clean).length > 0 &&
    session.now() < Math.min(giveUpAt, quietSince() + spinnerPatienceMs)
  ) {
    await pass(100);
    latest = { ...run, ...(await resultAfter(session.idle(), session, run.done)) };
  }
  return latest;
}
