import { randomBytes } from 'node:crypto';
import { readdir, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { writeFileAtomic } from '../../../common/files.js';
import { readStored, resultsVersion, type StoredPlan, type StoredRun, type StoredTest } from './format.js';
import { requireWritable } from './writable.js';

/** These names sort by time, and nothing that has another is ever read or removed. */
export const runFolderName = /^\d{8}T\d{9}Z-[\da-f]{6}(?:-(\d+)-of-(\d+))?$/;
const testFileName = /^test-([\w-]+)-\d+-\d+\.json$/;
const planFileName = /^plan-([\w-]+)\.json$/;
const runFileName = 'run.json';
const keptRuns = 3;

/** The files of one run, or of one shard of a run: `RESULTS/timelines/RUN/`. */
export class RunFolder {
  #saved = 0;

  constructor(readonly path: string) {}

  static async begin(results: string, run: Omit<StoredRun, 'v'>): Promise<RunFolder> {
    const time = new Date(run.startedAt).toISOString().replace(/[-:.]/g, '');
    const name = `${time}-${randomBytes(3).toString('hex')}${shardSuffix(run)}`;
    await requireWritable(results);
    const folder = new RunFolder(join(results, 'timelines', name));
    await folder.describe(run);
    const earlier = (await folder.#fellows()).filter(({ path }) => path < folder.path);
    for (const old of earlier.slice(0, 1 - keptRuns)) if (!(await old.#lastedUntil(Infinity))) await old.#remove();
    return folder;
  }

  get runFile(): string {
    return join(this.path, runFileName);
  }

  /** Where the report goes when another run may replace the usual one. */
  get ownReport(): string {
    return join(this.path, 'report.html');
  }

  describe(run: Omit<StoredRun, 'v'>): Promise<void> {
    return writeFileAtomic(this.runFile, JSON.stringify({ v: resultsVersion, ...run }));
  }

  /** Each process counts for itself, so its id goes into the name. */
  save(worker: string, test: StoredTest): Promise<void> {
    const name = `test-${worker}-${process.pid}-${String(++this.#saved).padStart(5, '0')}.json`;
    return writeFileAtomic(join(this.path, name), JSON.stringify(test));
  }

  planFile(worker: string): string {
    return join(this.path, `plan-${worker}.json`);
  }

  savePlan(worker: string, plan: Omit<StoredPlan, 'v'>): Promise<void> {
    return writeFileAtomic(this.planFile(worker), JSON.stringify({ v: resultsVersion, ...plan }));
  }

  /** Each worker that has saved anything: whether it has a plan, and its tests' files in order. */
  async workers(): Promise<Map<string, { hasPlan: boolean; testFiles: string[] }>> {
    const workers = new Map<string, { hasPlan: boolean; testFiles: string[] }>();
    for (const name of (await readdir(this.path)).sort()) {
      const id = (testFileName.exec(name) ?? planFileName.exec(name))?.[1];
      if (id === undefined) continue;
      const worker = workers.get(id) ?? { hasPlan: false, testFiles: [] };
      if (planFileName.test(name)) worker.hasPlan = true;
      else worker.testFiles.push(join(this.path, name));
      workers.set(id, worker);
    }
    return workers;
  }

  /** Whether another run of this shard has used the same results folder at this time or since. */
  async hasCompanySince(time: number): Promise<boolean> {
    return (await Promise.all((await this.#fellows()).map((other) => other.#lastedUntil(time)))).includes(true);
  }

  /** The other runs of this shard, oldest first. */
  async #fellows(): Promise<RunFolder[]> {
    const [timelines, own] = [dirname(this.path), basename(this.path)];
    return (await readdir(timelines))
      .filter((other) => other !== own && runFolderName.test(other) && other.slice(26) === own.slice(26))
      .sort()
      .map((other) => new RunFolder(join(timelines, other)));
  }

  async #lastedUntil(time: number): Promise<boolean> {
    const { endedAt, pid } = await readStored<StoredRun>(this.runFile).catch((): Partial<StoredRun> => ({}));
    if (endedAt !== undefined) return endedAt > time;
    try {
      return pid !== undefined && process.kill(pid, 0);
    } catch {
      return false;
    }
  }

  /** Another run may be removing it too, and a folder that holds a file of the user's stays. */
  async #remove(): Promise<void> {
    try {
      const saved = [...(await this.workers())].flatMap(([id, { testFiles }]) => [this.planFile(id), ...testFiles]);
      await Promise.all([...saved, this.ownReport, this.runFile].map((file) => rm(file, { force: true })));
      await rmdir(this.path);
    } catch {
      return;
    }
  }
}

export function shardSuffix({ shard }: Pick<StoredRun, 'shard'>): string {
  return shard ? `-${shard.current}-of-${shard.total}` : '';
}
