import { EnvironmentError } from '../../../common/errors.js';
import { holdExitFor } from '../../../common/processes/interrupt.js';
import type { Outcome } from '../../report/results/format.js';
import { asError, reworded, together } from '../failure.js';
import type { Ending, TestResults } from '../results/test-results.js';
import type { ScreenEvidence } from '../screens.js';
import { currentTest, state } from '../state.js';
import type { TestContext } from '../test-context.js';
import { guarded, lateLookAhead, openFailures, withTimers } from './guard.js';
import { addOwnHook, wrappedInterface, type Kind } from './interface.js';
import { ClosingHooks } from './last-look.js';
import { trackMatchers } from './open-work.js';
import { pauseInPage } from './pause.js';
import { Plan, whyEmpty, type Filter } from './plan.js';
import { afterTheEnd, catchExceptions, catchRejections, isSkip } from './strays.js';
import { inAnyStyle, takeMiscounts, takeSoftFailures, type Body } from './styles.js';
import { stopTimer } from './time-limit.js';
import { Turn } from './turn.js';

const tooLate = 'A test was defined too late';
const defineAtOnce = 'A describe callback must not await, and a test or hook must not define a test.';

const isTestsHook = (kind: Kind): boolean => kind === 'beforeEach' || kind === 'afterEach';

const placed = (error: Error, kind: Kind): Error =>
  isTestsHook(kind) ? reworded(error, (message) => `${message}\n(In the test's ${kind} hook.)`) : error;

const failureOf = (error?: Error): Outcome => (/^Timeout of \d+ms/.test(error?.message ?? '') ? 'timed-out' : 'failed');

/** Gives each test and hook of a worker its turn under Mocha, and saves how each one ended. */
export class Runner {
  readonly #plan: Plan;
  readonly #closingHooks = new ClosingHooks();
  readonly #skipsSaved = new Set<number | undefined>();
  readonly #functions = new WeakSet<object>();
  readonly #unfinishedSuites = new Set<string>();
  #stage: 'loading' | 'loaded' | 'finished' = 'loading';
  /** Whether there was a failure that Mocha has not counted. */
  #hasFailedOutside = false;
  #last?: { turn: Turn; runnable: Mocha.Runnable; kind: Kind };
  /** The latest test, if it has passed and its app's timers have yet to be run on. */
  #notLookedPast?: Turn;

  constructor(
    private readonly results: TestResults,
    config: WebdriverIO.Config,
    spec: string,
  ) {
    this.#plan = new Plan(config, spec);
    const ui = wrappedInterface(config.mochaOpts?.ui ?? 'bdd', {
      root: (root) => this.#adopt(root),
      asyncSuite: (title, end) => {
        this.#unfinishedSuites.add(title);
        void end.finally(() => this.#unfinishedSuites.delete(title));
      },
      inner: (body, kind) => this.#guarded(body, kind),
      outer: (runnable, kind) => {
        if (kind === 'test') this.#refuseIfLate(runnable);
        // The hooks that come later are WebdriverIO's and our own.
        if (this.#stage === 'loading') this.#closingHooks.note(runnable, kind);
        this.#takeOver(runnable, kind);
      },
    });
    config.mochaOpts = { ...config.mochaOpts, ui };
    state.onOutsideError = (title, error) => void this.failOutside(title, error);
    for (const [title, error] of state.earlyErrors.splice(0)) state.onOutsideError(title, error);
    catchRejections();
    process.on('exit', (code) => {
      const isDone = this.#stage === 'finished' || (this.#stage === 'loaded' && this.#plan.tests.length === 0);
      if (code === 0 && (this.#hasFailedOutside || !isDone)) process.exitCode = 1;
    });
  }

  /** For an error that no test can fail for. */
  failOutside(title: string, error: Error, context?: TestContext, screen?: ScreenEvidence): Promise<void> {
    this.#hasFailedOutside = true;
    console.error(`${title}:\n${error.stack ?? error.message}`);
    return this.results.save({ ...this.#plan.nameOf({ title }), outcome: 'failed', error, ...screen }, context);
  }

  /** Call after Mocha's run, with the session still open. */
  async finish(): Promise<void> {
    await this.#closeGap(true);
    for (const title of this.#unfinishedSuites)
      await this.failOutside(
        tooLate,
        new Error(`The describe "${title}" was still awaiting something. ${defineAtOnce}`),
      );
    await this.results.end(true);
    this.#stage = 'finished';
  }

  interrupt(): Promise<void> {
    const { turn, runnable } = this.#last ?? {};
    const error = new Error('The run was interrupted.');
    if (runnable && !turn?.isOver) void this.#save(runnable, { outcome: 'interrupted', error });
    return this.#stage === 'finished' ? Promise.resolve() : this.results.end(false);
  }

  #adopt(root: Mocha.Suite): void {
    const plan = this.#plan;
    root.on('pre-require', (_globals, file) => {
      this.#stage = 'loading';
      plan.latestFile = file;
    });
    root.on('post-require', (_globals, file, { options }) => {
      plan.choose(root, options as Filter);
      this.#stage = 'loaded';
      const planned = this.results.plan(plan.tests.map((test) => plan.nameOf(test)));
      const problem = whyEmpty(root, file);
      const told = problem ? this.failOutside('The spec file defines no test', new Error(problem)) : planned;
      // WebdriverIO ends a worker that has no tests at once.
      if (problem && plan.tests.length === 0) holdExitFor(told.then(() => this.results.end(true)));
    });
    const beginTest = async (test: Mocha.Test): Promise<void> => {
      // A hook may have replaced the function, as in the specs that the audit writes.
      if (test.fn && !this.#functions.has(test.fn))
        this.#takeOver(Object.assign(test, { fn: this.#guarded(test.fn as Body, 'test'), async: false }), 'test');
      const turn = await this.#begin(test, 'test');
      turn.lookAheadAt = this.#closingHooks.lastLook(test, plan.after(test, root), !!state.context?.resetsEachTest);
    };
    const endTest = (hook: Mocha.Hook, test: Mocha.Test): Promise<void> => this.#endTest(hook, test);
    addOwnHook(root, 'beforeAll', async () => {
      catchExceptions();
      await trackMatchers();
      state.context?.onLateAnswer((title, error) => void this.failOutside(afterTheEnd(title), error));
      // Added now, so that it follows the spec's own.
      addOwnHook(root, 'afterEach', function () {
        return endTest(this.test as Mocha.Hook, this.currentTest as Mocha.Test);
      });
      const dropped = plan.droppedFrom(root);
      if (dropped.length > 0) console.warn(`An .only leaves out ${dropped.length} of this file's tests.`);
      for (const test of dropped) await this.#saveSkip(test);
    });
    addOwnHook(root, 'beforeEach', function () {
      return beginTest(this.currentTest as Mocha.Test);
    });
  }

  #guarded(body: Body, kind: Kind): ReturnType<typeof guarded> {
    return guarded(inAnyStyle(body), kind, (error) => this.#stopAt(placed(error, kind)));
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
    await this.#save(runnable, { outcome: failureOf(turn.error), error: turn.error }, Date.now() - turn.startedAt);
    context.session.forgetFailure();
    await pauseInPage(context, turn.title, turn.error).catch((cause: Error) =>
      console.error(`The page could not be shown: ${cause.message}`),
    );
  }

  #refuseIfLate({ title }: Mocha.Runnable): void {
    if (this.#stage === 'loading') return;
    const error = new Error(`"${title}" was defined after its file had loaded. ${defineAtOnce}`);
    void this.failOutside(tooLate, error);
  }

  #takeOver(runnable: Mocha.Runnable, kind: Kind): void {
    const wrapped = runnable.fn as Mocha.AsyncFunc;
    const run = (context: Mocha.Context): Promise<void> =>
      this.#run(() => wrapped.call(context), context.runnable(), kind);
    runnable.fn = function (this: Mocha.Context) {
      return state.turn?.running ? wrapped.call(this) : run(this);
    };
    this.#functions.add(runnable.fn);
  }

  async #run(wrapped: () => unknown, runnable: Mocha.Runnable, kind: Kind): Promise<void> {
    const hasOwnTurn = kind === 'beforeAll' || kind === 'afterAll';
    stopTimer(runnable);
    if (hasOwnTurn) await this.#begin(runnable, kind);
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
      if (hasOwnTurn) await this.#save(runnable, { outcome: 'failed', error });
      // Mocha would drop the rest of the suite for a hook that fails, so the test fails in its place.
      if (!isTestsHook(kind)) throw error;
    } finally {
      if (hasOwnTurn) this.#endTurn(turn);
    }
  }

  /** Never throws, since that would drop the rest of the suite. The error is left for the turn to fail with. */
  async #begin(runnable: Mocha.Runnable, kind: 'test' | 'beforeAll' | 'afterAll'): Promise<Turn> {
    const before = this.#last?.turn;
    const turn = new Turn(runnable.fullTitle(), kind === 'test');
    await this.#closeGap(kind !== 'afterAll' && !!state.context?.resetsEachTest);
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
  async #closeGap(isAppDone: boolean): Promise<void> {
    for (const test of this.#plan.tests) if (test.state === 'pending') await this.#saveSkip(test);
    const turn = this.#last?.turn;
    const failure = turn && !turn.error && (await state.context?.lateFailure());
    if (failure) {
      turn.error = failure;
      await this.failOutside(afterTheEnd(turn.title), failure);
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
    await this.failOutside(afterTheEnd(test.title), error, state.context, test.screen);
    await this.#stopAt(error);
  }

  async #endTest(hook: Mocha.Hook, test: Mocha.Test): Promise<void> {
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
      await this.#saveSkip(test);
      if (error) await this.failOutside(`An error around the skipped test "${turn.title}"`, error);
      return;
    }
    // This fails a test that has been announced as passed, and lets the others go on.
    if (error && test.state === 'passed') hook.error(error);
    const outcome =
      test.state === undefined ? 'retried' : error || test.state === 'failed' ? failureOf(error) : 'passed';
    await this.#save(test, { outcome, error });
  }

  #endTurn(turn: Turn): void {
    turn.isOver = true;
    state.turn = undefined;
  }

  async #saveSkip(test: Mocha.Test): Promise<void> {
    const planned = this.#plan.placeOf(test);
    if (this.#skipsSaved.has(planned)) return;
    this.#skipsSaved.add(planned);
    await this.results.save({ ...this.#plan.nameOf(test), planned, outcome: 'skipped', durationMs: 0 });
  }

  async #save(
    runnable: Mocha.Runnable,
    how: Pick<Ending, 'outcome' | 'error'>,
    durationMs = runnable.duration,
  ): Promise<void> {
    const turn = this.#last?.turn as Turn;
    if (turn.isSaved) return;
    turn.isSaved = true;
    const hasFailed = how.error && how.outcome !== 'interrupted';
    const ending = hasFailed ? { ...how, ...(turn.screen ?? (await state.context?.screens.capture())) } : how;
    const name = this.#plan.nameOf(runnable);
    const { parent } = runnable;
    if (turn.isTest) {
      const planned = this.#plan.placeOf(runnable as Mocha.Test);
      return this.results.save({ ...name, ...ending, planned, durationMs }, state.context);
    }
    const title = `${/^".*?" hook/.exec(name.title)?.[0]} for ${parent?.title || name.file}`;
    return this.results.save({ ...name, ...ending, title }, state.context);
  }
}
