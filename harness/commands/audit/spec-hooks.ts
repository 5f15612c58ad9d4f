// Mocha root hooks for `backcourt audit --spec`. Each test runs once cleanly, and then once for each trial. Mocha's
// own retry does the repeating, so that the spec's beforeEach hooks run every time too.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pass } from 'node:timers/promises';
import { serialize } from 'node:v8';
import { currentBench, state } from '../../wdio/state.js';
import { planTrials, type Trial } from './plan.js';
import { arm, describeProgress, needsWarmCache, observe, outwaitSpinners, type Run } from './trial.js';
import { findingsOf } from './verdict.js';
import { jobVariable, noTimeoutMs, type SpecJob } from './with-spec.js';

type Body = (this: unknown) => unknown;
interface Runnable {
  fn?: Body & { original?: Body };
  timeout(ms: number): unknown;
}
interface Suite {
  parent?: Suite;
  _beforeEach: Runnable[];
  _afterEach: Runnable[];
}
interface Test extends Runnable {
  parent: Suite;
  fullTitle(): string;
  retries(count: number): unknown;
}

const { scope, folder } = JSON.parse(process.env[jobVariable] ?? '{}') as SpecJob;
/** What a matcher may wait under a fault, where most of the spec's own claims are bound to fail. */
const faultyWaitMs = 200;

let audited: { clean: Run; cleanMs: number; trials: Trial[]; next: number; warmed: boolean } | undefined;
let saved = 0;
let startedAt = 0;
let hookError: Error | undefined;
let usualWaitMs: number | undefined;

const currentTrial = (): Trial | undefined => audited?.trials[audited.next];
const isWarmingUp = (): boolean => needsWarmCache(currentTrial()) && !audited?.warmed;

function wrap(runnable: Runnable, around: (body: () => unknown) => Promise<void>): void {
  const original = runnable.fn?.original ?? runnable.fn;
  if (!original) return;
  runnable.timeout(noTimeoutMs);
  const wrapped = function (this: unknown): Promise<void> {
    return around(() => original.call(this));
  };
  runnable.fn = Object.assign(wrapped, { original });
}

/** Under a fault the spec may fail, or wait for ever for a request that is no longer made. Neither is a finding. */
async function attempt(body: () => unknown): Promise<Error | undefined> {
  const scope = { abandoned: false };
  const timer = new AbortController();
  const limitMs = audited ? 3 * audited.cleanMs + (currentTrial()?.idleTimeoutMs ?? 0) : 120_000;
  try {
    const tooLong = pass(limitMs, undefined, timer).then(() =>
      Promise.reject(new Error(`It took over ${limitMs} ms.`)),
    );
    await Promise.race([state.body.run(scope, async () => await body()), tooLong]);
    return undefined;
  } catch (error) {
    scope.abandoned = true;
    return error as Error;
  } finally {
    timer.abort();
  }
}

function save(result: Run | { error: string }): void {
  writeFileSync(join(folder, String(++saved).padStart(6, '0')), serialize(result));
}

async function runOnce(test: Test, body: () => unknown): Promise<void> {
  const { browser, session } = currentBench();
  const error = hookError ?? (await attempt(body));
  if (error?.message.includes('skip; aborting execution')) throw error;
  const result = { ...(await observe(browser, session)), done: [], test: test.fullTitle() };

  if (!audited) {
    if (error)
      return save({ error: `"${test.fullTitle()}" fails with no fault, so it cannot be audited:\n${error.message}` });
    save(result);
    audited = {
      clean: result,
      cleanMs: Date.now() - startedAt,
      trials: planTrials(result.timeline, scope),
      next: 0,
      warmed: false,
    };
  } else if (isWarmingUp()) audited.warmed = true;
  else {
    const run: Run = {
      ...result,
      ...(await outwaitSpinners(browser, session, result, audited.clean)),
      trial: currentTrial(),
    };
    if (findingsOf(run, audited.clean, {}).length > 0)
      run.screenshot = await browser.takeScreenshot().catch(() => undefined);
    save(run);
    Object.assign(audited, { next: audited.next + 1, warmed: false });
  }
  if (!currentTrial()) return void (audited = undefined);
  test.retries(Infinity);
  throw new Error('Again, under the next fault.');
}

export const mochaHooks = {
  async beforeEach(this: { currentTest: Test }): Promise<void> {
    const test = this.currentTest;
    const bench = currentBench();
    const { browser, session } = bench;
    const trial = isWarmingUp() ? undefined : currentTrial();
    if (!audited) console.error(`Running "${test.fullTitle()}" with no fault`);
    else if (trial) console.error(describeProgress(trial, audited.next, audited.trials.length));

    arm(session, undefined);
    if (audited?.warmed) await session.kill().then(() => session.beginTest());
    else await bench.beginTest(test.fullTitle());
    session.crashIsFatal = () => false;
    arm(session, trial);

    const { setDefaultOptions } = await import('expect-webdriverio');
    usualWaitMs ??= browser.options.waitforTimeout;
    const wait = trial ? Math.min(usualWaitMs ?? 0, faultyWaitMs + (audited?.cleanMs ?? 0)) : usualWaitMs;
    setDefaultOptions({ wait: (browser.options.waitforTimeout = wait) });

    hookError = undefined;
    startedAt = Date.now();
    for (let suite: Suite | undefined = test.parent; suite?.parent; suite = suite.parent) {
      for (const hook of suite._beforeEach) wrap(hook, async (body) => void (hookError ??= await attempt(body)));
      for (const hook of suite._afterEach) wrap(hook, async (body) => void (await attempt(body)));
    }
    wrap(test, (body) =>
      runOnce(test, body).catch((error: Error) => {
        if (!audited || error.message.startsWith('Again')) throw error;
        // The device or the record was lost, and the remaining trials would say nothing.
        audited = undefined;
        save({ error: error.message });
      }),
    );
  },
};
