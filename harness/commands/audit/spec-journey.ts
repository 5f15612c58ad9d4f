import { resultAfter, type Journey } from '../../journey/journey.js';
import { ofType } from '../../trace/events.js';
import { isSkip } from '../../wdio/runner/strays.js';
import { currentTest, runWithin } from '../../wdio/state.js';

/** Those of one suite. */
export type Hooks = Record<'beforeEach' | 'afterEach', Mocha.AsyncFunc[]>;

const cleanLimitMs = 120_000;
/** Under a fault most of the spec's own claims are bound to fail, so each waits only this much longer than the clean run took. */
const extraWaitMs = 200;

/** @param suites the hooks around the test, outermost suite first. */
export function journeyOfTest(mochaContext: Mocha.Context, body: Mocha.AsyncFunc, suites: Hooks[]): Journey {
  const test = mochaContext.runnable().fullTitle();
  // A limit that the spec sets for one run of its test must not end the audit of it.
  const context = Object.assign(Object.create(mochaContext) as Mocha.Context, {
    currentTest: mochaContext.test,
    timeout: () => undefined,
  });
  const setUpAndBody = [...suites.flatMap(({ beforeEach }) => beforeEach), body];
  const cleanUp = suites.toReversed().flatMap(({ afterEach }) => afterEach);
  let cleanMs = 0;

  return {
    test,
    async run(session, rehearsal, sequel) {
      const startedAt = Date.now();
      const limitMs = rehearsal ? 3 * cleanMs + session.idleTimeoutMs : cleanLimitMs;
      const restoreWait = await limitWait(rehearsal ? extraWaitMs + cleanMs : Infinity);
      let failure: Error | undefined;
      for (const part of setUpAndBody) failure ??= await attempt(() => part.call(context), limitMs);
      const atEnd = await resultAfter(session.settled(), session);
      if (!rehearsal) cleanMs = Date.now() - startedAt;
      const { timeline, ...ending } = sequel && (rehearsal || !failure) ? await sequel(atEnd) : atEnd;
      for (const hook of cleanUp) {
        const error = await attempt(() => hook.call(context), limitMs);
        failure ??= error;
      }
      // The clean-up's requests are not audited, but a crash in it counts.
      if (cleanUp.length > 0 && !ending.notIdle) await resultAfter(session.idle(), session);
      const crashes = ofType(session.timeline().events, 'crash', 'exit').filter(
        ({ run, seq }) => !timeline.events.some((seen) => seen.run === run && seen.seq === seq),
      );
      const result = { ...ending, timeline: { ...timeline, events: [...timeline.events, ...crashes] } };
      restoreWait();

      // Under a fault the test may fail, or wait for ever for a request that is no longer made. Neither is a finding.
      if (!failure || rehearsal) return result;
      if (isSkip(failure)) throw failure;
      throw new Error(`"${test}" fails with no fault, so it cannot be audited:\n${failure.message}`);
    },
  };
}

function attempt(part: () => unknown, limitMs: number): Promise<Error | undefined> {
  return runWithin(part, limitMs, `It took over ${limitMs} ms.`).then(
    () => undefined,
    (error: Error) => error,
  );
}

/** Returns the function that lifts the limit. */
async function limitWait(limitMs: number): Promise<() => void> {
  const { setDefaultOptions } = await import('expect-webdriverio');
  const { options } = currentTest().browser;
  const usualMs = options.waitforTimeout ?? 0;
  const setWait = (wait: number): void => {
    options.waitforTimeout = wait;
    setDefaultOptions({ wait });
  };
  setWait(Math.min(usualMs, limitMs));
  return () => setWait(usualMs);
}
