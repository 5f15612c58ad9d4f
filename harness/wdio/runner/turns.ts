import { EnvironmentError } from '../../../common/errors.js';
import type { Outcome } from '../../report/results/format.js';
import { asError, reworded, together } from '../failure.js';
import { currentTest, state } from '../state.js';
import { guarded, lateLookAhead, openFailures, withTimers } from './guard.js';
import type { Kind } from './interface.js';
import type { Outcomes } from './outcomes.js';
import { pauseInPage } from './pause.js';
import { afterTheEnd, isSkip } from './strays.js';
import { inAnyStyle, takeMiscounts, takeSoftFailures, type Body } from './styles.js';
import { stopTimer } from './time-limit.js';
import { Turn } from './turn.js';

const isTestsHook = (kind: Kind): boolean => kind === 'beforeEach' || kind === 'afterEach';

const placed = (error: Error, kind: Kind): Error =>
  isTestsHook(kind) ? reworded(error, (message) => `${message}\n(In the test's ${kind} hook.)`) : error;

const failureOf = (error?: Error): Outcome => (/^Timeout of \d+ms/.test(error?.message ?? '') ? 'timed-out' : 'failed');

/** A worker's turns, one after another: how each begins and ends, and what happens between two. */
export class Turns {
  #last?: { turn: Turn; runnable: Mocha.Runnable; kind: Kind };
  /** The latest test, if it has passed and its app's timers have yet to be run on. */
  #notLookedPast?: Turn;

  constructor(private readonly outcomes: Outcomes) {}

  guarded(body: Body, kind: Kind): ReturnType<typeof guarded> {
    return guarded(inAnyStyle(body), kind, (error) => this.#stopAt(placed(error, kind)));
  }

  interrupt(): void {
    if (!this.#last || this.#last.turn.isOver) return;
    const error = new Error('The run was interrupted.');
    void this.outcomes.save(this.#last.turn, this.#last.runnable, { outcome: 'interrupted', error });
  }

  async run(wrapped: () => unknown, runnable: Mocha.Runnable, kind: Kind): Promise<void> {
    const hasOwnTurn = kind === 'beforeAll' || kind === 'afterAll';
    stopTimer(runnable);
    if (hasOwnTurn) await this.begin(runnable, kind);
    const turn = state.turn as Turn;
    try {
      await wrapped();
      // From a hook of the config, such as afterTest.
      if (kind !== 'beforeEach' && turn.strays.size > 0) throw together(turn.takeStrays());
    } catch (thrown) {
      if (isSkip(thrown) && runnable.pending) throw thrown;
      const error = asError(thrown);
      turn.error ??= placed(error, kind);
      await this.#stopAt(turn.error);
      if (hasOwnTurn) await this.outcomes.save(turn, runnable, { outcome: 'failed', error });
      // Mocha would drop the rest of the suite for a hook that fails, so the test fails in its place.
      if (!isTestsHook(kind)) throw error;
    } finally {
      if (hasOwnTurn) this.#endTurn(turn);
    }
  }

  /** Never throws, since that would drop the rest of the suite. The error is left for the turn to fail with. */
  async begin(runnable: Mocha.Runnable, kind: 'test' | 'beforeAll' | 'afterAll'): Promise<Turn> {
    const before = this.#last?.turn;
    const turn = new Turn(runnable.fullTitle(), kind === 'test');
    await this.closeGap(kind !== 'afterAll' && !!state.context?.resetsEachTest);
    // What an earlier turn left behind may have made claims since.
    await takeMiscounts();
    try {
      const context = currentTest();
      if (kind === 'test') await context.beginTest(turn.title);
      else if (before?.error) await context.beginHook(turn.title, kind === 'beforeAll');
      // A suite's `after` may look at its last test, and its `before` hooks at one another.
      else if (kind === 'beforeAll' && this.#last?.kind !== 'beforeAll')
        await context.beginHook(turn.title, !!context.ahead);
    } catch (error) {
      turn.error = asError(error);
    }
    this.#last = { turn, runnable, kind };
    state.turn = turn;
    return turn;
  }

  /** Accounts for what happened since the last turn ended: the tests that Mocha skipped, and the app's doings. */
  async closeGap(isAppDone: boolean): Promise<void> {
    await this.outcomes.saveSkips();
    const turn = this.#last?.turn;
    const failure = turn && !turn.error && (await state.context?.lateFailure());
    if (failure) {
      turn.error = failure;
      await this.outcomes.failOutside(afterTheEnd(turn.title), failure);
      await this.#stopAt(failure);
    }
    if (turn?.error) this.#notLookedPast = undefined;
    if (isAppDone) await this.#lookPastLastTest();
  }

  /** That test has been saved and announced, so a failure gets an entry of its own. */
  async #lookPastLastTest(): Promise<void> {
    const test = this.#notLookedPast;
    this.#notLookedPast = undefined;
    const error = test && (await lateLookAhead(test));
    if (!error || !this.#last) return;
    this.#last.turn.error = error;
    await this.outcomes.failOutside(afterTheEnd(test.title), error, state.context, test.screen);
    await this.#stopAt(error);
  }

  async endTest(hook: Mocha.Hook, test: Mocha.Test): Promise<void> {
    const turn = state.turn as Turn;
    // From the config's hooks.
    const errors = turn.error ? await takeSoftFailures() : await openFailures(turn);
    if (errors.length > 0) turn.error ??= await withTimers(together(errors));
    if (turn.lookAheadAt === 'afterEach' && test.state === 'passed') turn.error ??= await lateLookAhead(turn);
    // With no reset, a test that skips itself leaves the app of those before it.
    const isOwed = test.isPending() ? state.context?.resetsEachTest === false : turn.lookAheadAt === 'later';
    this.#notLookedPast = isOwed && !turn.error ? turn : undefined;
    const { error } = turn;
    await this.#stopAt(error);
    this.#endTurn(turn);
    if (test.isPending()) {
      await this.outcomes.saveSkip(test);
      if (error) await this.outcomes.failOutside(`An error around the skipped test "${turn.title}"`, error);
      return;
    }
    // This fails a test that has been announced as passed, and lets the others go on.
    if (error && test.state === 'passed') hook.error(error);
    const outcome =
      test.state === undefined ? 'retried' : error || test.state === 'failed' ? failureOf(error) : 'passed';
    await this.outcomes.save(turn, test, { outcome, error });
  }

  #endTurn(turn: Turn): void {
    turn.isOver = true;
    state.turn = undefined;
  }

  /** Under `--debug`, settles the latest turn's result, and only then hands the app to the user. */
  async #stopAt(error: Error | undefined): Promise<void> {
    const { context } = state;
    if (!error || !context?.options.debug || !this.#last) return;
    const { turn, runnable } = this.#last;
    if (turn.hasStopped || runnable.isPending() || context.session.failure.reason instanceof EnvironmentError) return;
    turn.hasStopped = true;
    turn.error ??= error;
    // Another try could pass by what was done in the page.
    runnable.retries(0);
    await this.outcomes.save(
      turn,
      runnable,
      { outcome: failureOf(turn.error), error: turn.error },
      Date.now() - turn.startedAt,
    );
    context.session.forgetFailure();
    await pauseInPage(context, turn.title, turn.error).catch((cause: Error) =>
      console.error(`The page could not be shown: ${cause.message}`),
    );
  }
}
