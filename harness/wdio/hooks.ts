// Mocha root hooks. A check in `afterEach` or in a WebdriverIO hook would run after the reporters have been told
// that the test passed, so each test's own function is wrapped instead.
import type { Bench } from './bench.js';
import { currentBench, state } from './state.js';

type Body = (this: unknown) => unknown;

interface MochaTest {
  fn?: Body & { original?: Body };
  fullTitle(): string;
}

let running: { abandoned: boolean } | undefined;

function whenAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => {
    if (signal.aborted) reject(signal.reason as Error);
    signal.addEventListener('abort', () => reject(signal.reason as Error), { once: true });
  });
}

/** A test often fails because of a finding, such as a missing stub, so its error carries them too. */
async function withCause(bench: Bench, error: unknown): Promise<unknown> {
  const { session } = bench;
  if (!(error instanceof Error)) return error;
  if (!session.failure.aborted) await session.checkDevice();
  await session.collect().catch(() => undefined);
  if (session.failure.aborted) return session.failure.reason;
  const failing = bench.judge(session.timeline());
  if (failing) {
    const { message } = error;
    error.message = `${message}\n\nThis may be why:\n${failing}`;
    error.stack = error.stack?.replace(message, () => error.message);
  }
  return error;
}

async function runChecked(body: () => unknown): Promise<void> {
  const bench = currentBench();
  const scope: { abandoned: boolean } = (running = { abandoned: false });
  try {
    await Promise.race([state.body.run(scope, async () => await body()), whenAborted(bench.session.failure)]);
  } catch (error) {
    if (scope.abandoned) throw error;
    scope.abandoned = true;
    throw await withCause(bench, error);
  }
  if (scope.abandoned) return;
  const failing = bench.judge(await bench.settledTimeline());
  if (failing) throw new Error(failing);
}

export const mochaHooks = {
  async beforeEach(this: { currentTest: MochaTest; timeout(ms: number): void }): Promise<void> {
    // Each command has a limit of its own, and a lost device's replacement may have to wait in a Grid's queue.
    this.timeout(0);
    const test = this.currentTest;
    // A skip, or a failed `before` or `after` hook, is followed by no afterEach.
    await state.results?.save();
    // A hook that throws drops the rest of the suite, so the error is left for the test to throw.
    let setUpError: Error | undefined;
    try {
      await currentBench().beginTest(test.fullTitle());
    } catch (error) {
      setUpError = error as Error;
    }
    // A retried test comes here again, already wrapped.
    const original = test.fn?.original ?? test.fn;
    if (!original) return;
    const checked = function (this: unknown): Promise<void> {
      return setUpError ? Promise.reject(setUpError) : runChecked(() => original.call(this));
    };
    test.fn = Object.assign(checked, { original });
  },

  async afterEach(this: { currentTest: { state?: string } }): Promise<void> {
    // Only a failed body can still be running. One that passed may have left callbacks that later tests rely on.
    if (running && this.currentTest.state !== 'passed') running.abandoned = true;
    await state.results?.save();
  },
};
