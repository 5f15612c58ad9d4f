// A check in `afterEach` or in a WebdriverIO hook would run after the reporters have been told that the test passed,
// so each test's and each hook's own function is wrapped instead.
import { EnvironmentError } from '../../../common/errors.js';
import { describeTimers } from '../../report/text.js';
import { asError, explanationOf, reworded, together, withoutOwnFrames } from '../failure.js';
import { patiently } from '../patience.js';
import { currentTest, runBody, runWithin, state } from '../state.js';
import type { Kind } from './interface.js';
import { isSkip } from './strays.js';
import { takeMiscounts, takeSoftFailures } from './styles.js';
import { startTimer, stopTimer } from './time-limit.js';
import type { Turn } from './turn.js';

type Run = (this: Mocha.Context) => Promise<void>;

/** Work that nobody awaits gets its usual wait and this much more. */
const slackMs = 5000;
/** Past all the limits that the checks have of their own, for a device that has stopped answering. */
const backstopMs = 60_000;

/**
 * Runs a body or a hook in the turn that is in progress, and then fails it for whatever else went wrong meanwhile.
 * @param onFailure comes before any other code of the spec's or the config's.
 */
export function guarded(body: Run, kind: Kind, onFailure: (error: Error) => Promise<void>): Run {
  return async function () {
    const turn = state.turn as Turn;
    // A spec has put a function of its own around this one, and that is guarded.
    if (turn.running) return body.call(this);
    if (turn.error && kind !== 'afterEach') throw turn.error;
    const context = currentTest();
    const { session } = context;
    const runnable = this.runnable();
    const running = (turn.running = new AbortController());
    // Clean-up still runs after a crash.
    const signal = turn.error ? running.signal : AbortSignal.any([running.signal, session.failure]);
    const scope = { abandoned: false, turn };
    try {
      const restart = (): void => startTimer(runnable, (error) => running.abort(error));
      turn.limit = { restart, stop: () => stopTimer(runnable) };
      restart();
      let skip: Error | undefined;
      const keepSkip = (thrown: Error): Error | Promise<never> =>
        isSkip(thrown) ? (skip = thrown) : Promise.reject(thrown);
      await runBody(() => body.call(this).catch(keepSkip), signal, scope).finally(() => {
        turn.limit = undefined;
        stopTimer(runnable);
      });
      if (skip) throw (await openFailures(turn))[0] ?? skip;
      // What `beforeEach` starts may be for the test to await.
      if (turn.error || kind === 'beforeEach') throwAll(await takeSoftFailures());
      else {
        if (!context.claims.isEmpty) context.claims.fixBaseline(session.timeline());
        await withinLimit(() => judge(turn), signal);
        if (kind === 'test' && turn.lookAheadAt === 'body') await lookAhead(turn, signal);
      }
      signal.throwIfAborted();
    } catch (thrown) {
      scope.abandoned = true;
      turn.running = undefined;
      const own = isSkip(thrown) ? [] : [thrown as Error];
      // The count is bound to be short when the body has broken off.
      await takeMiscounts();
      const errors = [...own, ...(await takeSoftFailures()), ...turn.takeStrays()];
      if (errors.length === 0) throw thrown;
      // A skip does not undo a failure that came before it.
      runnable.pending = false;
      const error = withoutOwnFrames(await withCause(turn, together(errors)));
      await onFailure(error);
      throw error;
    } finally {
      turn.running = undefined;
    }
  };
}

/** Waits for what the turn has left open, and gives the errors that no `await` has heard. */
export async function openFailures(turn: Turn): Promise<Error[]> {
  await turn.settle((state.context?.browser.options.waitforTimeout ?? 0) + slackMs);
  return [...turn.takeStrays(), ...(await takeSoftFailures())];
}

/** For a test whose hooks had to come first. Gives the error that it is to fail with. */
export async function lateLookAhead(turn: Turn): Promise<Error | undefined> {
  try {
    await lookAhead(turn, currentTest().session.failure);
    return undefined;
  } catch (thrown) {
    return withoutOwnFrames(await withCause(turn, asError(thrown)));
  }
}

async function lookAhead(turn: Turn, signal: AbortSignal): Promise<void> {
  const context = currentTest();
  await withinLimit(() => context.lookAhead(), signal);
  throwAll(turn.takeStrays());
}

async function judge(turn: Turn): Promise<void> {
  const context = currentTest();
  throwAll([...(await openFailures(turn)), ...(await takeMiscounts())]);
  // The look-ahead may have left the app in the middle of a request.
  const failure = context.ahead ? await context.lateFailure() : context.judge(await context.settledTimeline());
  throwAll([...(failure ? [failure] : []), ...turn.takeStrays()]);
}

/** The checks do not use up the time that the test was given. */
async function withinLimit(checks: () => Promise<void>, signal: AbortSignal): Promise<void> {
  const { browser, session } = currentTest();
  const limitMs = (browser.options.waitforTimeout ?? 0) + session.idleTimeoutMs + backstopMs;
  await runWithin(checks, limitMs, `The test could not be judged in ${limitMs} ms.`, signal);
}

function throwAll(errors: Error[]): void {
  if (errors.length > 0) throw together(errors);
}

/** Adds what a turn's first failure needs in order to be understood with no second run. */
async function withCause(turn: Turn, error: Error): Promise<Error> {
  if (turn.error) return error;
  const postscript = currentTest().ahead?.postscript;
  return withTimers(await withFindings(turn, error), postscript);
}

/** What a claim missed may have been about to happen. */
export async function withTimers(error: Error, postscript?: string): Promise<Error> {
  const session = state.context?.session;
  if (!session || session.failure.reason instanceof EnvironmentError) return error;
  const timers = describeTimers((await patiently(() => session.pendingTimers())) ?? []);
  const more = [postscript, timers].filter(Boolean).join('\n');
  return more ? reworded(error, (message) => `${message}\n\n${more}`) : error;
}

/** A test often fails because of a finding, such as a missing stub, so its error carries them too. */
async function withFindings(turn: Turn, error: Error): Promise<Error> {
  const context = currentTest();
  const { session } = context;
  if (!session.failure.aborted) await session.checkDevice();
  await patiently(() => session.collect());
  turn.screen = await context.screens.capture();
  if (session.failure.aborted) return session.failure.reason as Error;
  if (explanationOf(error).byFindings) return error;
  const cause = await patiently(() => Promise.resolve().then(() => context.judge(session.timeline())));
  return cause ? reworded(error, (message) => `${message}\n\nThis may be why:\n${cause.message}`) : error;
}
