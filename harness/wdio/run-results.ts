import { basename, join } from 'node:path';
import { writeFileAtomic, displayPath } from '../../common/files.js';
import { removeReport } from '../report/html.js';
import { publish } from '../report/publish.js';
import { isFailure, readStored, toStored, type StoredRun, type StoredTest } from '../report/results/format.js';
import { RunFolder, shardSuffix } from '../report/results/run.js';
import { resultsFolder, type BackcourtOptions } from './options.js';
import { emptyTrace, runFolderVariable, specPath } from './test-results.js';

/** The launcher's side of saving: the run's folder at the start, and its report at the end. */
export class RunResults {
  /** WebdriverIO ends an interrupted run with the same hooks as a whole one. */
  #interrupted = false;
  readonly #onSignal = (): void => void (this.#interrupted = true);

  private constructor(
    private readonly folder: RunFolder,
    private readonly run: Omit<StoredRun, 'v'>,
    private readonly reportFile: string,
    private readonly rootDir: string,
  ) {
    process.once('SIGINT', this.#onSignal).once('SIGTERM', this.#onSignal);
  }

  static async begin(options: BackcourtOptions, { shard, rootDir = '.' }: WebdriverIO.Config): Promise<RunResults> {
    const results = resultsFolder(options, { rootDir });
    const run = {
      startedAt: Date.now(),
      app: basename(options.app),
      shard: shard && shard.total > 1 ? shard : undefined,
    };
    const folder = await RunFolder.begin(results, run);
    const reportFile = join(results, `report${shardSuffix(run)}.html`);
    // If this run is killed, the report of the one before must not pass for its own.
    await removeReport(reportFile);
    process.env[runFolderVariable] = folder.path;
    return new RunResults(folder, run, reportFile, rootDir);
  }

  /** A worker can fail with no test failing, and the report must not then say that all is well. */
  async workerFailed(worker: string, specs: string[], willRetry: boolean): Promise<void> {
    let explained = false;
    for (const path of await this.folder.testFiles(worker)) {
      const test = await readStored<StoredTest>(path);
      if (!isFailure(test.outcome)) continue;
      explained = true;
      if (willRetry) await writeFileAtomic(path, JSON.stringify({ ...test, outcome: 'retried' }));
    }
    if (explained) return;
    const file = specPath(this.rootDir, specs[0] ?? '');
    const message = 'It got no device or session, or its process ended early. The output of the run says which.';
    const failure = { title: 'The spec file did not run to its end', file, error: { message } };
    await this.folder.save(
      worker,
      toStored({ ...failure, outcome: willRetry ? 'retried' : 'failed', recording: emptyTrace() }),
    );
  }

  /** A report that cannot be written is no reason to change the run's verdict. */
  async finish(): Promise<void> {
    process.off('SIGINT', this.#onSignal).off('SIGTERM', this.#onSignal);
    delete process.env[runFolderVariable];
    try {
      if (!this.#interrupted) await this.folder.describe({ ...this.run, endedAt: Date.now() });
      await publish([this.folder], this.reportFile);
      console.error(`Report: ${displayPath(this.reportFile)}`);
    } catch (error) {
      console.error(`backcourt wrote no report: ${(error as Error).message}`);
    }
  }
}
