import { fileURLToPath } from 'node:url';
import { portablePath } from '../../common/files.js';
import { toStored, type TestResult } from '../report/results/format.js';
import { RunFolder } from '../report/results/run.js';
import type { Trace } from '../trace/types.js';
import { explanationOf } from './failure.js';
import type { TestContext } from './test-context.js';

/** How the launcher tells its workers where this run's files go. */
export const runFolderVariable = 'BACKCOURT_RUN_FOLDER';

/** The test may have failed because the device hangs. */
const devicePatienceMs = 5000;

export type Verdict = Pick<TestResult, 'title' | 'suite' | 'file' | 'outcome' | 'durationMs' | 'error'>;

export const emptyTrace = (): Trace => ({ startedAt: Date.now(), events: [], exchanges: [], steps: [] });

export function specPath(rootDir: string, spec: string): string {
  return portablePath(spec.startsWith('file:') ? fileURLToPath(spec) : spec, rootDir);
}

/** A worker's side of saving. Verdicts come from a reporter, which cannot wait, and are saved by the next root hook. */
export class TestResults {
  readonly #folder: RunFolder;
  #thrown?: Error;
  #unsaved: { verdict: Verdict; screenshot?: Promise<string | undefined> }[] = [];

  constructor(
    path: string,
    private readonly worker: string,
    readonly rootDir: string,
    private readonly context: () => TestContext | undefined,
  ) {
    this.#folder = new RunFolder(path);
  }

  /** The reporter will hear only the text of this error. */
  noteThrown(error: unknown): void {
    if (error instanceof Error) this.#thrown = error;
  }

  note(verdict: Verdict): void {
    if (verdict.error && verdict.error.message === this.#thrown?.message)
      verdict.error.explanation = explanationOf(this.#thrown);
    // Asked for at once, before the spec's own clean-up changes the screen.
    const screenshot = verdict.error && patiently(async () => this.context()?.browser.takeScreenshot());
    this.#unsaved.push({ verdict, screenshot });
  }

  /** WebdriverIO puts the real error after some lines of guesses. */
  noteUnloadable(spec: string, { message }: Error): void {
    const stack = message.replace(/^.*?\nError: /s, '');
    const error = { message: stack.replace(/\n +at .*/s, ''), stack };
    this.#unsaved.push({
      verdict: { title: 'The spec file could not be loaded', file: specPath(this.rootDir, spec), error },
    });
  }

  /** Never throws: evidence that cannot be saved must not fail a test. */
  async save(): Promise<void> {
    for (const { verdict, screenshot } of this.#unsaved.splice(0)) {
      try {
        const context = verdict.outcome === 'skipped' ? undefined : this.context();
        const found = { screenshot: await screenshot, ...(context && (await evidence(context, !!verdict.error))) };
        await this.#folder.save(this.worker, toStored({ recording: emptyTrace(), ...verdict, ...found }));
      } catch (error) {
        console.warn(`The timeline of "${verdict.title}" was not saved: ${(error as Error).message}`);
      }
    }
  }
}

/** A test that passed has just been judged, so its events are all here and the device is not asked for anything. */
async function evidence(context: TestContext, failed: boolean): Promise<Partial<TestResult>> {
  const { session } = context;
  const [, log] = failed
    ? await Promise.all([patiently(() => session.collect()), patiently(() => session.deviceLog())])
    : [];
  try {
    const timeline = session.timeline();
    return { recording: timeline, findings: context.findings(timeline), log };
  } catch {
    // The journal has overflowed, as the test's own error says.
    return { log };
  }
}

function patiently<Result>(ask: () => Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, devicePatienceMs, undefined);
    void ask()
      .then(resolve, () => resolve(undefined))
      .finally(() => clearTimeout(timer));
  });
}
