import { randomBytes } from 'node:crypto';
import { readdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../../common/errors.js';
import { writeFileAtomic } from '../../../common/files.js';
import { resultsVersion, type StoredRun, type StoredTest } from './format.js';

/** These names sort by time, and nothing that has another is ever read or removed. */
export const runFolderName = /^\d{8}T\d{9}Z-[\da-f]{6}(?:-(\d+)-of-(\d+))?$/;
const testFileName = /^test-[\w-]+-\d+\.json$/;
const runFileName = 'run.json';
/** More than one, so that a run never removes the files of another that is still going beside it. */
const keptRuns = 3;

/** The files of one run, or of one shard of a run: `RESULTS/timelines/RUN/`. */
export class RunFolder {
  #saved = 0;

  constructor(readonly path: string) {}

  static async begin(results: string, run: Omit<StoredRun, 'v'>): Promise<RunFolder> {
    const time = new Date(run.startedAt).toISOString().replace(/[-:.]/g, '');
    const name = `${time}-${randomBytes(3).toString('hex')}${shardSuffix(run)}`;
    const timelines = join(results, 'timelines');
    const folder = new RunFolder(join(timelines, name));
    await folder.describe(run).catch((cause: NodeJS.ErrnoException) => {
      throw new InputError(
        `${results}: results cannot be written there (${cause.code}). Name another folder with --results.`,
        { cause },
      );
    });
    const earlier = (await readdir(timelines)).filter(
      (other) => other < name && runFolderName.test(other) && other.slice(26) === shardSuffix(run),
    );
    for (const old of earlier.sort().slice(0, 1 - keptRuns)) await new RunFolder(join(timelines, old)).#remove();
    return folder;
  }

  get runFile(): string {
    return join(this.path, runFileName);
  }

  describe(run: Omit<StoredRun, 'v'>): Promise<void> {
    return writeFileAtomic(this.runFile, JSON.stringify({ v: resultsVersion, ...run }));
  }

  /** Each process counts for itself, so its id goes into the name. */
  save(worker: string, test: StoredTest): Promise<void> {
    const name = `test-${worker}-${process.pid}-${String(++this.#saved).padStart(5, '0')}.json`;
    return writeFileAtomic(join(this.path, name), JSON.stringify(test));
  }

  async testFiles(worker?: string): Promise<string[]> {
    const prefix = worker === undefined ? '' : `test-${worker}-`;
    const names = (await readdir(this.path)).filter((name) => testFileName.test(name) && name.startsWith(prefix));
    return names.sort().map((name) => join(this.path, name));
  }

  /** Another run may be removing it too, and a folder that holds a file of the user's stays. */
  async #remove(): Promise<void> {
    try {
      await Promise.all([...(await this.testFiles()), this.runFile].map((file) => rm(file, { force: true })));
      await rmdir(this.path);
    } catch {
      return;
    }
  }
}

export function shardSuffix({ shard }: Pick<StoredRun, 'shard'>): string {
  return shard ? `-${shard.current}-of-${shard.total}` : '';
}
