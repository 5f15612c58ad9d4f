import { setTimeout as pass } from 'node:timers/promises';
import type { Client } from 'webdriver';
import { hasCrashed, type JourneyResult } from '../../journey/journey.js';
import { visibleViews, type View } from '../../journey/screen.js';
import { NotIdleError, type Session } from '../../session/session.js';
import { matchFor } from '../../trace/target.js';
import type { Trial } from './plan.js';

/** One run of the journey. It has no trial when it is the clean one. */
export interface Run extends JourneyResult {
  trial?: Trial;
  /** The test that was the journey, when the audit follows a spec. */
  test?: string;
  screenshot?: string;
}

/** An app may wait this long between retries with its spinner showing. */
export const spinnerPatienceMs = 5000;

/** Sets the fault up, on a server that has just been reset. */
export function arm(session: Session, trial: Trial | undefined): void {
  session.idleTimeoutMs = trial?.idleTimeoutMs ?? session.idleTimeoutMs;
  session.beforeAction = undefined;
  if (!trial) return;
  if ('reply' in trial.disturbance)
    return void session.server.intercept(matchFor(trial.targets[0]), trial.disturbance.reply);
  let actions = 0;
  session.beforeAction = async () => {
    if (actions++ === trial.action) await session.setOffline(true);
  };
}

export function needsWarmCache(trial: Trial | undefined): boolean {
  return trial?.fault === 'offline-warm';
}

function spinnersIn(views: View[]): string[] {
  return views
    .filter(
      ({ className, text }) => /ProgressBar$|ProgressIndicator$/.test(className) || /^loading\b.{0,30}$/i.test(text),
    )
    .map(({ id, text, className }) => id || text || className);
}

/** The spinners at the end of a run that the clean run did not end with. */
export function newSpinners(run: Pick<Run, 'views'>, clean: Pick<Run, 'views'>): string[] {
  const expected = spinnersIn(clean.views);
  return spinnersIn(run.views).filter((name) => !expected.includes(name));
}

/** Gives a spinner time to go, for as long as the app shows signs of life, and returns the run as it then stands. */
export async function outwaitSpinners(
  client: Pick<Client, 'getPageSource'>,
  session: Session,
  run: JourneyResult,
  clean: JourneyResult,
): Promise<JourneyResult> {
  const giveUpAt = Date.now() + 6 * spinnerPatienceMs;
  let latest = run;
  const quietSince = (): number =>
    Math.max(latest.timeline.events.at(-1)?.at ?? 0, latest.timeline.steps.at(-1)?.at ?? 0);
  while (
    !latest.notIdle &&
    newSpinners(latest, clean).length > 0 &&
    Date.now() < Math.min(giveUpAt, quietSince() + spinnerPatienceMs)
  ) {
    await pass(100);
    latest = { ...run, ...(await observe(client, session)) };
  }
  return latest;
}

/** The timeline and the screen, once the app is idle or has been given up on. */
export async function observe(
  client: Pick<Client, 'getPageSource'>,
  session: Session,
): Promise<Omit<JourneyResult, 'done'>> {
  const notIdle = await session.idle().then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof NotIdleError) return error.message;
      throw error;
    },
  );
  return { timeline: session.timeline(), views: hasCrashed(session) ? [] : await visibleViews(client), notIdle };
}

export function describeProgress(trial: Trial, index: number, total: number): string {
  const [{ method, url }, ...others] = trial.targets;
  return `[${index + 1}/${total}] ${trial.fault}: ${method} ${url}${others.length > 0 ? ` and ${others.length} more` : ''}`;
}
