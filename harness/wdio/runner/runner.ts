import { holdExitFor } from '../../../common/processes/interrupt.js';
import type { TestResults } from '../results/test-results.js';
import { state } from '../state.js';
import { addOwnHook, wrappedInterface, type Kind } from './interface.js';
import { ClosingHooks } from './last-look.js';
import { trackMatchers } from './open-work.js';
import { Outcomes } from './outcomes.js';
import { Plan, whyEmpty, type Filter } from './plan.js';
import { afterTheEnd, catchExceptions, catchRejections } from './strays.js';
import type { Body } from './styles.js';
import { Turns } from './turns.js';

const tooLate = 'A test was defined too late';
const defineAtOnce = 'A describe callback must not await, and a test or hook must not define a test.';

/** Follows Mocha as it loads and runs a worker's files, and has each test and hook run in its turn. */
export class Runner {
  readonly #plan: Plan;
  readonly #outcomes: Outcomes;
  readonly #turns: Turns;
  readonly #closingHooks = new ClosingHooks();
  readonly #functions = new WeakSet<object>();
  readonly #unfinishedSuites = new Set<string>();
  #stage: 'loading' | 'loaded' | 'finished' = 'loading';

  constructor(
    private readonly results: TestResults,
    config: WebdriverIO.Config,
    spec: string,
  ) {
    this.#plan = new Plan(config, spec);
    this.#outcomes = new Outcomes(results, this.#plan);
    this.#turns = new Turns(this.#outcomes);
    const ui = wrappedInterface(config.mochaOpts?.ui ?? 'bdd', {
      root: (root) => this.#adopt(root),
      asyncSuite: (title, end) => {
        this.#unfinishedSuites.add(title);
        void end.finally(() => this.#unfinishedSuites.delete(title));
      },
      inner: (body, kind) => this.#turns.guarded(body, kind),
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
      if (code === 0 && (this.#outcomes.hasFailedOutside || !isDone)) process.exitCode = 1;
    });
  }

  /** For an error that no test can fail for. */
  failOutside(title: string, error: Error): Promise<void> {
    return this.#outcomes.failOutside(title, error);
  }

  /** Call after Mocha's run, with the session still open. */
  async finish(): Promise<void> {
    await this.#turns.closeGap(true);
    for (const title of this.#unfinishedSuites)
      await this.failOutside(
        tooLate,
        new Error(`The describe "${title}" was still awaiting something. ${defineAtOnce}`),
      );
    await this.results.end(true);
    this.#stage = 'finished';
  }

  interrupt(): Promise<void> {
    this.#turns.interrupt();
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
        this.#takeOver(Object.assign(test, { fn: this.#turns.guarded(test.fn as Body, 'test'), async: false }), 'test');
      const turn = await this.#turns.begin(test, 'test');
      turn.lookAheadAt = this.#closingHooks.lastLook(test, plan.after(test, root), !!state.context?.resetsEachTest);
    };
    const endTest = (hook: Mocha.Hook, test: Mocha.Test): Promise<void> => this.#turns.endTest(hook, test);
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
      for (const test of dropped) await this.#outcomes.saveSkip(test);
    });
    addOwnHook(root, 'beforeEach', function () {
      return beginTest(this.currentTest as Mocha.Test);
    });
  }

  #refuseIfLate({ title }: Mocha.Runnable): void {
    if (this.#stage === 'loading') return;
    const error = new Error(`"${title}" was defined after its file had loaded. ${defineAtOnce}`);
    void this.failOutside(tooLate, error);
  }

  #takeOver(runnable: Mocha.Runnable, kind: Kind): void {
    const wrapped = runnable.fn as Mocha.AsyncFunc;
    const run = (context: Mocha.Context): Promise<void> =>
      this.#turns.run(() => wrapped.call(context), context.runnable(), kind);
    runnable.fn = function (this: Mocha.Context) {
      return state.turn?.running ? wrapped.call(this) : run(this);
    };
    this.#functions.add(runnable.fn);
  }
}
