import { writeJunit } from '../../report/junit.js';
import { missingFrom, verdictOf, type Verdict } from '../../report/results/account.js';
import { emptyTrace, toStored, type StoredPlan, type TestName, type TestResult } from '../../report/results/format.js';
import { maskSecrets } from '../../report/results/mask.js';
import { RunFolder } from '../../report/results/run.js';
import { explanationOf } from '../failure.js';
import { patiently } from '../patience.js';
import type { ScreenEvidence } from '../screens.js';
import type { TestContext } from '../test-context.js';

export type Ending = TestName &
  Pick<TestResult, 'planned' | 'outcome' | 'durationMs'> &
  ScreenEvidence & {
    error?: Error;
  };

/** A worker's side of saving. Its JUnit report is at each moment what would be right if the run were killed then. */
export class TestResults {
  readonly #folder: RunFolder;
  readonly #plan: Omit<StoredPlan, 'v'>;
  readonly #verdicts: Verdict[] = [];
  #writing = Promise.resolve();

  constructor(
    runFolder: string,
    private readonly results: string,
    private readonly worker: string,
    specs: string[],
  ) {
    this.#folder = new RunFolder(runFolder);
    this.#plan = { pid: process.pid, specs, tests: [] };
  }

  plan(tests: TestName[]): Promise<void> {
    return this.#write(() => {
      this.#plan.tests = maskSecrets(tests);
      return this.#folder.savePlan(this.worker, this.#plan);
    });
  }

  /** @param context has the evidence, if the test ran. */
  save({ error, ...ending }: Ending, context?: TestContext): Promise<void> {
    return this.#write(async () => {
      const found = context && (await evidence(context, !!error && ending.outcome !== 'interrupted'));
      const told = error && { message: String(error.message), stack: error.stack, explanation: explanationOf(error) };
      const stored = toStored({ recording: emptyTrace(), ...ending, error: told, ...found });
      await this.#folder.save(this.worker, stored);
      this.#verdicts.push(verdictOf(stored));
    });
  }

  /** @param isWhole false if the run was interrupted. Nothing more is saved then, since the device is being stopped. */
  end(isWhole: boolean): Promise<void> {
    return this.#write(() => this.#folder.savePlan(this.worker, Object.assign(this.#plan, { ended: isWhole })));
  }

  /** One after another, and never throwing: a result that cannot be saved is missed by the launcher, which fails the run. */
  #write(change: () => Promise<void>): Promise<void> {
    const write = async (): Promise<void> => {
      if (this.#plan.ended === false) return;
      await change();
      const missing = missingFrom(this.#plan, this.#verdicts, false).map(verdictOf);
      await writeJunit(this.results, this.#plan.specs, [...this.#verdicts, ...missing]);
    };
    return (this.#writing = this.#writing.then(write).catch((error: Error) => {
      console.warn(`A result was not saved: ${error.message}`);
    }));
  }
}

/** A test that passed has just been judged, so its events are all here and the device is not asked for anything. */
async function evidence(context: TestContext, asksDevice: boolean): Promise<Partial<TestResult>> {
  const { session } = context;
  const [, log] = asksDevice
    ? await Promise.all([patiently(() => session.collect()), patiently(() => session.deviceLog())])
    : [];
  try {
    const timeline = session.timeline();
    const { findings, notJudged } = context.runRules(timeline);
    return { recording: timeline, findings: [...findings, ...(context.ahead?.notes ?? [])], notJudged, log };
  } catch {
    // The journal has overflowed, as the test's own error says.
    return { log };
  }
}
