// Mocha root hooks. A check in `afterEach` or in a WebdriverIO hook would run after the reporters have been told
// that the test passed, so each test's own function is wrapped instead.
import { explanationOf } from './failure.js';
import type { TestContext } from './test-context.js';
import { currentTest, runBody, state } from './state.js';

/** A retried test comes to its hooks again, with its function already wrapped. */
const ownFunctions = new WeakMap<Mocha.AsyncFunc, Mocha.AsyncFunc>();
let running: { abandoned: boolean } | undefined;

/** A test often fails because of a finding, such as a missing stub, so its error carries them too. */
async function withCause(context: TestContext, error: unknown): Promise<unknown> {
  const { session } = context;
  if (!(error instanceof Error)) return error;
  if (!session.failure.aborted) await session.checkDevice();
  await session.collect().catch(() => undefined);
  if (session.failure.aborted) return session.failure.reason;
  const failure = context.judge(session.timeline());
  if (failure) {
    Object.assign(error, { explanation: explanationOf(error) });
    const { message } = error;
    error.message = `${message}\n\nThis may be why:\n${failure.message}`;
    error.stack = error.stack?.replace(message, () => error.message);
  }
  return error;
}

async function runChecked(body: () => unknown): Promise<void> {
  const context = currentTest();
  const scope = { abandoned: false };
  running = scope;
  // Mocha may have timed the test out and gone on to the next, whose session this is by now.
  const isOver = (): boolean => running !== scope;
  try {
    await runBody(body, context.session.failure, scope);
  } catch (error) {
    throw isOver() ? error : await withCause(context, error);
  }
  if (isOver()) return;
  const failure = context.judge(await context.settledTimeline());
  if (failure) throw failure;
}

export const mochaHooks = {
  async beforeEach(this: Mocha.Context): Promise<void> {
    // Each command has a limit of its own, and a lost device's replacement may have to wait in a Grid's queue.
    this.timeout(0);
    const test = this.currentTest as Mocha.Test;
    // A skip, or a failed `before` or `after` hook, is followed by no afterEach.
    await state.results?.save();
    // A hook that throws drops the rest of the suite, so the error is left for the test to throw.
    let setUpError: Error | undefined;
    try {
      await currentTest().beginTest(test.fullTitle());
    } catch (error) {
      setUpError = error as Error;
    }
    const given = test.fn as Mocha.AsyncFunc | undefined;
    if (!given) return;
    const body = ownFunctions.get(given) ?? given;
    const checked = async function (this: Mocha.Context): Promise<void> {
      if (setUpError) throw setUpError;
      await runChecked(() => body.call(this)).catch((error: unknown) => {
        state.results?.noteThrown(error);
        throw error;
      });
    };
    ownFunctions.set(checked, body);
    test.fn = checked;
  },

  async afterEach(this: Mocha.Context): Promise<void> {
    // Only a failed body can still be running. One that passed may have left callbacks that later tests rely on.
    if (running && this.currentTest?.state !== 'passed') running.abandoned = true;
    running = undefined;
    await state.results?.save();
  },
};
