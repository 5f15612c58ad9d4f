import type { Connection } from '../../journey/connect.js';
import { runJourney, type Journey } from '../../journey/journey.js';
import { planTrials, type Scope } from './plan.js';
import { arm, describeProgress, needsWarmCache, outwaitSpinners, type Run } from './trial.js';
import { findingsOf } from './verdict.js';

/** Runs a journey of steps once cleanly, and then once for each trial. The clean run comes first. */
export async function auditSteps(
  connection: Connection,
  journey: Journey,
  scope: Scope,
  onProgress: (message: string) => void,
): Promise<Run[]> {
  const { client, session } = connection;
  onProgress('Running the journey with no fault');
  await session.reset();
  const clean: Run = await runJourney(connection, journey);
  const runs = [clean];

  const trials = planTrials(clean.timeline, scope);
  for (const [index, trial] of trials.entries()) {
    onProgress(describeProgress(trial, index, trials.length));
    arm(session, undefined);
    await session.reset();
    if (needsWarmCache(trial)) {
      await runJourney(connection, journey, clean.done);
      await session.kill();
      await session.beginTest();
    }
    arm(session, trial);
    const result = await runJourney(connection, journey, clean.done);
    const run: Run = { ...(await outwaitSpinners(client, session, result, clean)), trial };
    if (findingsOf(run, clean, {}).length > 0) run.screenshot = await client.takeScreenshot().catch(() => undefined);
    runs.push(run);
  }
  return runs;
}
