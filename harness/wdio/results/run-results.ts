import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { displayPath, writeFileAtomic } from '../../../common/files.js';
import { holdExitFor, interruptions } from '../../../common/processes/interrupt.js';
import { pollUntil } from '../../../common/processes/poll.js';
import { removeReport } from '../../report/html.js';
import { describeTotals, unjudgedIn } from '../../report/job-summary.js';
import { removeJunitReports, writeJunit } from '../../report/junit.js';
import { publish } from '../../report/publish.js';
import { readResults, verdictOf, withoutEvidence, type Verdict } from '../../report/results/account.js';
import {
  isFailure,
  readStored,
  type StoredPlan,
  type StoredRun,
  type StoredTest,
} from '../../report/results/format.js';
import { RunFolder, shardSuffix } from '../../report/results/run.js';
import { resultsFolder, type BackcourtOptions } from '../options.js';
import { runFolderVariable, specPath, specsOf } from './specs.js';

/** How long an interrupted worker has to save the test that it was in. */
const lastWordsMs = 3000;

/** The launcher's side of saving: the run's folder at the start, and its verdict and reports at the end. */
export class RunResults {
  readonly #working = new Set<string>();
  /** WebdriverIO ends an interrupted run with the same hooks as a whole one, or with none. */
  #interrupted = false;
  #finished?: Promise<boolean>;

  private constructor(
    private readonly folder: RunFolder,
    private readonly run: Omit<StoredRun, 'v'> & { specs: string[] },
    private readonly results: string,
    private readonly config: WebdriverIO.Config,
  ) {
    // Ahead of the listeners that stop the devices, which a worker would take for a lost device.
    for (const signal of interruptions) process.prependListener(signal, this.#onSignal);
  }

  static async begin(options: BackcourtOptions, config: WebdriverIO.Config): Promise<RunResults> {
    const results = resultsFolder(options, config);
    const shard = config.shard && config.shard.total > 1 ? config.shard : undefined;
    const specs = await specsOf(config);
    const run = { startedAt: Date.now(), app: basename(options.app), shard, specs, pid: process.pid };
    const folder = await RunFolder.begin(results, run);
    const begun = new RunResults(folder, run, results, config);
    // If this run is killed, nothing of the one before must pass for its own. Shards share the JUnit folder.
    await removeReport(begun.#usualReport);
    if (!shard && !(await folder.hasCompanySince(run.startedAt))) await removeJunitReports(results);
    await writeJunit(results, specs, await begun.#verdicts());
    process.env[runFolderVariable] = folder.path;
    return begun;
  }

  workerStarted(worker: string): void {
    this.#working.add(worker);
  }

  /** Whether the worker got as far as backcourt's service. Ask before `workerEnded`. */
  async hasBegun(worker: string): Promise<boolean> {
    return !!(await this.folder.workers()).get(worker)?.hasPlan;
  }

  /** A worker can fail with no test failing, and the results must not then say that all is well. */
  async workerEnded(worker: string, exitCode: number, specs: string[], willRetry: boolean): Promise<void> {
    this.#working.delete(worker);
    if (this.#interrupted) return;
    const files = exitCode === 0 ? [] : ((await this.folder.workers()).get(worker)?.testFiles ?? []);
    let isExplained = exitCode === 0;
    for (const path of files) {
      const test = await readStored<StoredTest>(path);
      isExplained ||= isFailure(test.outcome);
      if (!willRetry || test.outcome === 'retried') continue;
      // The next attempt has the last word on every test.
      if (isFailure(test.outcome)) await writeFileAtomic(path, JSON.stringify({ ...test, outcome: 'retried' }));
      else await rm(path);
    }
    const noPlan = { pid: 0, specs: specs.map((spec) => specPath(this.config, spec)), tests: [], ended: false };
    const plan = await readStored<StoredPlan>(this.folder.planFile(worker)).catch(() => noPlan);
    // WebdriverIO ends the worker of a file with no tests before its last hook.
    const ended = exitCode === 0 || (isExplained && plan.ended);
    if (ended !== plan.ended || plan === noPlan) await this.folder.savePlan(worker, { ...plan, ended });
    if (ended && plan.tests.length === 0 && exitCode === 0) await writeJunit(this.results, plan.specs, []);
  }

  /** For a failure that is of no spec file. */
  async addFailure(title: string, { message, stack }: Pick<Error, 'message' | 'stack'>): Promise<void> {
    console.error(`${title}. ${message}`);
    await this.folder.save('run', withoutEvidence({ title, outcome: 'failed', error: { message, stack } }));
  }

  /** Resolves to whether the run passed. */
  finish(): Promise<boolean> {
    return (this.#finished ??= this.#finish());
  }

  get #usualReport(): string {
    return join(this.results, `report${shardSuffix(this.run)}.html`);
  }

  readonly #onSignal = (): void => {
    if (this.#interrupted) return;
    this.#interrupted = true;
    // A terminal tells every process of the job, but `kill` only this one.
    for (const worker of this.#working) {
      try {
        process.kill((JSON.parse(readFileSync(this.folder.planFile(worker), 'utf8')) as StoredPlan).pid, 'SIGINT');
      } catch {
        // It has gone, or has not begun a test.
        this.#working.delete(worker);
      }
    }
    holdExitFor(this.finish());
  };

  async #verdicts(): Promise<Verdict[]> {
    const verdicts: Verdict[] = [];
    await readResults(this.folder, this.run, (test) => verdicts.push(verdictOf(test)));
    return verdicts;
  }

  async #finish(): Promise<boolean> {
    if (this.#interrupted) await pollUntil(() => this.#workersHaveSaved(), lastWordsMs);
    else await this.folder.describe(Object.assign(this.run, { endedAt: Date.now() }));
    let verdicts = await this.#verdicts();
    const ranNothing = !verdicts.some(({ outcome }) => outcome === 'passed' || isFailure(outcome));
    if (ranNothing && !(await this.#isEmptyShard())) {
      await this.addFailure('No test ran', { message: this.#whyNothingRan(verdicts) });
      verdicts = await this.#verdicts();
    }
    // A report that cannot be written is no reason to change the run's verdict.
    const complain = (error: Error): void => console.error(`backcourt wrote no report: ${error.message}`);
    await writeJunit(this.results, this.run.specs, verdicts).catch(complain);
    console.error([`Tests: ${describeTotals(verdicts)}`, unjudgedIn(verdicts)].filter(Boolean).join('\n'));
    await this.#writeReport().catch(complain);
    for (const signal of interruptions) process.off(signal, this.#onSignal);
    delete process.env[runFolderVariable];
    return !verdicts.some(({ outcome }) => isFailure(outcome));
  }

  async #workersHaveSaved(): Promise<boolean> {
    const plans = [...this.#working].map((worker) => readStored<StoredPlan>(this.folder.planFile(worker)));
    return (await Promise.all(plans)).every(({ ended }) => ended !== undefined);
  }

  /** Other shards may have the tests, unless there is no spec file at all. */
  async #isEmptyShard(): Promise<boolean> {
    return !!this.run.shard && (await specsOf({ ...this.config, shard: undefined })).length > 0;
  }

  #whyNothingRan(verdicts: Verdict[]): string {
    const { grep, fgrep } = this.config.mochaOpts ?? {};
    if (this.run.specs.length === 0) return 'No spec file was found. Check the paths under specs.';
    if (verdicts.length > 0) return 'Every test was skipped, so nothing was checked.';
    if (grep ?? fgrep) return `No test's title fits ${JSON.stringify(String(grep ?? fgrep))}.`;
    return `There is no test in ${this.run.specs.slice(0, 5).join(', ')}.`;
  }

  async #writeReport(): Promise<void> {
    const isShared = await this.folder.hasCompanySince(this.run.startedAt);
    await publish([this.folder], this.#usualReport, isShared ? { ownFile: this.folder.ownReport } : {});
    console.error(`Report: ${displayPath(isShared ? this.folder.ownReport : this.#usualReport)}`);
  }
}
