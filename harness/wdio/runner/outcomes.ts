import type { Ending, TestResults } from '../results/test-results.js';
import type { ScreenEvidence } from '../screens.js';
import { state } from '../state.js';
import type { TestContext } from '../test-context.js';
import type { Plan } from './plan.js';
import type { Turn } from './turn.js';

/** Saves how each test and hook ended, once, under its name in the plan. */
export class Outcomes {
  /** Whether there was a failure that Mocha has not counted. */
  hasFailedOutside = false;
  readonly #skipsSaved = new Set<number | undefined>();

  constructor(
    private readonly results: TestResults,
    private readonly plan: Plan,
  ) {}

  /** For an error that no test can fail for. */
  failOutside(title: string, error: Error, context?: TestContext, screen?: ScreenEvidence): Promise<void> {
    this.hasFailedOutside = true;
    console.error(`${title}:\n${error.stack ?? error.message}`);
    return this.results.save({ ...this.plan.nameOf({ title }), outcome: 'failed', error, ...screen }, context);
  }

  async saveSkip(test: Mocha.Test): Promise<void> {
    const planned = this.plan.placeOf(test);
    if (this.#skipsSaved.has(planned)) return;
    this.#skipsSaved.add(planned);
    await this.results.save({ ...this.plan.nameOf(test), planned, outcome: 'skipped', durationMs: 0 });
  }

  /** Those that Mocha has skipped so far. */
  async saveSkips(): Promise<void> {
    for (const test of this.plan.tests) if (test.state === 'pending') await this.saveSkip(test);
  }

  async save(
    turn: Turn,
    runnable: Mocha.Runnable,
    how: Pick<Ending, 'outcome' | 'error'>,
    durationMs = runnable.duration,
  ): Promise<void> {
    if (turn.isSaved) return;
    turn.isSaved = true;
    const hasFailed = how.error && how.outcome !== 'interrupted';
    const ending = hasFailed ? { ...how, ...(turn.screen ?? (await state.context?.screens.capture())) } : how;
    const name = this.plan.nameOf(runnable);
    if (turn.isTest) {
      const planned = this.plan.placeOf(runnable as Mocha.Test);
      return this.results.save({ ...name, ...ending, planned, durationMs }, state.context);
    }
    const title = `${/^".*?" hook/.exec(name.title)?.[0]} for ${runnable.parent?.title || name.file}`;
    return this.results.save({ ...name, ...ending, title }, state.context);
  }
}
