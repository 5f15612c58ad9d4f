import WDIOReporter, { type HookStats, type TestStats } from '@wdio/reporter';
import type { Outcome } from '../report/results/format.js';
import { state } from './state.js';
import { runFolderVariable, specPath, TestResults, type Verdict } from './test-results.js';

/** Makes this worker save its tests, if the launcher has begun a run folder. */
export function saveResults(config: WebdriverIO.Config, worker: string): void {
  const folder = process.env[runFolderVariable];
  if (!folder) return;
  state.results = new TestResults(folder, worker, config.rootDir ?? '.', () => state.context);
  config.reporters = [...(config.reporters ?? []), [VerdictReporter, { stdout: true }]];
}

/** Only a reporter hears of every ending: timeouts, uncaught errors, skips, retries and failed hooks. It prints nothing. */
class VerdictReporter extends WDIOReporter {
  override onTestPass(test: TestStats): void {
    this.#note(test, 'passed');
  }

  override onTestSkip(test: TestStats): void {
    this.#note(test, 'skipped');
  }

  override onTestRetry(test: TestStats): void {
    this.#note(test, 'retried');
  }

  override onTestFail(test: TestStats): void {
    this.#note(test, 'failed');
  }

  override onHookEnd(hook: HookStats): void {
    if (hook.error) this.#note(hook, 'failed');
  }

  #note({ title, error, duration }: TestStats | HookStats, outcome: Outcome): void {
    const suites = this.currentSuites.slice(1);
    const timedOut = outcome === 'failed' && /^Timeout (after|of) \d+ms/.test(error?.message ?? '');
    const { results } = state;
    if (!results) return;
    const verdict: Verdict = {
      title,
      suite: suites.map((suite) => suite.title),
      file: specPath(results.rootDir, suites.at(-1)?.file || (this.runnerStat?.specs[0] ?? '')),
      outcome: timedOut ? 'timed-out' : outcome,
      durationMs: outcome === 'skipped' ? 0 : duration,
      error: error && { message: String(error.message), stack: error.stack },
    };
    // Outside the test that has just ended, whose own commands are refused by now.
    state.body.exit(() => results.note(verdict));
  }
}
