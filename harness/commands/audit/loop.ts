import type { StubHandle } from '../../../server/index.js';
import type { Journey } from '../../journey/journey.js';
import type { Session } from '../../session/session.js';
import type { FindingSettings } from '../../trace/findings.js';
import { matchFor, nameOf } from '../../trace/target.js';
import { needsWarmCache, planTrials, type Run, type Scope, type Trial } from './plan.js';
import { newSigns } from './signs.js';
import { outwaitSpinners } from './spinners.js';

/** Runs a journey once cleanly, and then from a fresh app for each trial. The clean run comes first. */
export async function auditJourney(
  session: Session,
  journey: Journey,
  scope: Scope,
  settings: FindingSettings,
  onProgress: (message: string) => void,
): Promise<Run[]> {
  const { test } = journey;
  onProgress(`Running ${test ? `"${test}"` : 'the journey'} with no fault`);
  await session.reset();
  const clean: Run = { ...(await journey.run(session)), test };
  const runs = [clean];

  const trials = planTrials(clean.timeline, scope);
  for (const [index, trial] of trials.entries()) {
    onProgress(`[${index + 1}/${trials.length}] ${describeTrial(trial)}`);
    await session.reset();
    if (needsWarmCache(trial)) {
      await journey.run(session, clean);
      await session.kill();
      await session.beginTest();
    }
    const fault = addFault(session, trial, scope);
    const outcome = journey.run(session, clean).then((result) => outwaitSpinners(session, result, clean));
    const run: Run = { ...(await outcome.finally(() => fault.end())), trial, test, wasDisturbed: fault.tookEffect() };
    if (newSigns(run, clean, settings).length > 0)
      run.screenshot = await session.driver.takeScreenshot().catch(() => undefined);
    runs.push(run);
  }
  return runs;
}

/** `end` takes away the parts that a reset leaves. */
function addFault(session: Session, trial: Trial, { refreshRoute }: Scope): { tookEffect(): boolean; end(): void } {
  const { disturbance, targets, action, idleTimeoutMs } = trial;
  const usualTimeoutMs = session.idleTimeoutMs;
  session.idleTimeoutMs = idleTimeoutMs;
  let stub: StubHandle | undefined;
  let wentOffline = false;
  if ('reply' in disturbance) stub = session.server.intercept(matchFor(targets[0]), disturbance.reply);
  else {
    let actions = 0;
    session.beforeAction = async () => {
      if (actions++ !== action) return;
      if ('expiry' in disturbance) stub = session.server.expireTokens({ refreshRoute });
      else {
        await session.setOffline(true);
        wentOffline = true;
      }
    };
  }
  return {
    tookEffect: () => wentOffline || (stub?.hits ?? 0) > 0,
    end() {
      session.idleTimeoutMs = usualTimeoutMs;
      session.beforeAction = undefined;
    },
  };
}

function describeTrial({ fault, targets: [first, ...others] }: Trial): string {
  return `${fault}: ${nameOf(first)}${others.length > 0 ? ` and ${others.length} more` : ''}`;
}
