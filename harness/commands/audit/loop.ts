import type { StubHandle } from '../../../server/index.js';
import type { Journey, Sequel } from '../../journey/journey.js';
import type { Session } from '../../session/session.js';
import type { FindingSettings } from '../../trace/findings.js';
import { matchFor, nameOf, targetName } from '../../trace/target.js';
import type { Timeline } from '../../trace/types.js';
import { labelOf, noteVariants } from './contract.js';
import { journeyTimeline, needsWarmCache, planTrials, type Run, type Scope, type Trial } from './plan.js';
import { lacksTimerHooks, runOn } from './run-on.js';
import { newSigns, readingOf, type Reading } from './signs.js';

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
  if (!session.runsTimers) onProgress(`Note: ${lacksTimerHooks}.`);
  await session.reset();
  try {
    // The clean journey takes its real time, since a trial's limits are measured by it.
    const sequel: Sequel = (result) => {
      session.skipsWaits = true;
      return runOn(session, result);
    };
    const clean: Run = { ...(await journey.run(session, undefined, sequel)), test };
    for (const name of lateTargets(clean)) onProgress(`Not audited, since it came only after the journey: ${name}`);

    const runs = [clean];
    noteVariants(session.server, journeyTimeline(clean));
    const trials = planTrials(journeyTimeline(clean), scope);
    let usual: Reading | undefined;
    for (const [index, trial] of trials.entries()) {
      onProgress(`[${index + 1}/${trials.length}] ${describeTrial(trial)}`);
      const run = await runTrial(session, journey, trial, clean, scope);
      // Read after the first reset, which ends the clean run's open exchanges, as the verdict will find them.
      usual ??= readingOf(clean, clean, settings);
      if (newSigns(readingOf(run, clean, settings), usual).length > 0)
        run.screenshot = await session.driver.takeScreenshot().catch(() => undefined);
      runs.push(run);
    }
    return runs;
  } finally {
    session.skipsWaits = false;
  }
}

async function runTrial(session: Session, journey: Journey, trial: Trial, clean: Run, scope: Scope): Promise<Run> {
  await session.reset();
  if (needsWarmCache(trial)) {
    await journey.run(session, clean);
    await session.kill();
    await session.beginTest();
  }
  const fault = addFault(session, trial, scope);
  const sequel: Sequel = (result) => runOn(session, result, { targets: trial.targets, clean });
  const result = await journey.run(session, clean, sequel).finally(() => fault.end());
  return { ...result, trial, test: journey.test, wasDisturbed: fault.tookEffect() };
}

function lateTargets(clean: Run): string[] {
  const namesIn = ({ exchanges }: Timeline): string[] => exchanges.map(({ request }) => targetName(request));
  const audited = namesIn(journeyTimeline(clean));
  return [...new Set(namesIn(clean.timeline))].filter((name) => !audited.includes(name));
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

function describeTrial({ fault, disturbance, targets: [first, ...others] }: Trial): string {
  const label = labelOf(disturbance);
  return `${fault}: ${nameOf(first)}${others.length > 0 ? ` and ${others.length} more` : ''}${label ? `, ${label}` : ''}`;
}
