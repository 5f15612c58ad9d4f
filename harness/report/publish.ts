import { appendFile } from 'node:fs/promises';
import { displayPath } from '../../common/files.js';
import { plural } from '../../common/text.js';
import type { MappingFile } from '../mapping/file.js';
import { ReportPage } from './html.js';
import { jobSummary } from './job-summary.js';
import { readResults } from './results/account.js';
import { NewerVersionError, readStored, type StoredRun } from './results/format.js';
import { OtherBuildError, retraceTest } from './results/retrace.js';
import type { RunFolder } from './results/run.js';
import type { ReportIndex } from './view/types.js';

/** Shards that began further apart than this may belong to different runs. */
const shardSpreadMs = 3_600_000;

interface Publication {
  /** Makes a missing shard a warning. */
  merged?: boolean;
  /** A second copy, which no other run will replace. */
  ownFile?: string;
  /** For tests that ran without it. */
  mapping?: MappingFile;
}

/** Writes the report of saved runs and, on GitHub Actions, the job's summary. */
export async function publish(
  folders: RunFolder[],
  file: string,
  { merged, ownFile, mapping }: Publication = {},
): Promise<ReportIndex> {
  const page = new ReportPage();
  const runs: StoredRun[] = [];
  const damaged: string[] = [];
  // One bad file should not cost the reader all the others.
  const leaveOut =
    (path: string) =>
    (error: Error): undefined => {
      if (error instanceof NewerVersionError || error instanceof OtherBuildError) throw error;
      damaged.push(`${displayPath(path)} is damaged, and was left out.`);
    };
  for (const folder of folders) {
    const withValidTime = (run: StoredRun): StoredRun => (new Date(run.startedAt).toISOString(), run);
    const run = await readStored<StoredRun>(folder.runFile).then(withValidTime).catch(leaveOut(folder.runFile));
    if (run) runs.push(run);
    await readResults(folder, run ?? {}, (test) => page.add(mapping ? retraceTest(mapping, test) : test), leaveOut);
  }

  const title = [...new Set(runs.map(({ app }) => app))].join(', ');
  const warnings = [...unfinished(runs), ...(merged ? shardWarnings(runs) : []), ...damaged];
  const heading = { title, facts: factsOf(runs), warnings };
  if (ownFile) await page.write(ownFile, heading);
  const index = await page.write(file, heading);
  await addJobSummary(index, ownFile ?? file);
  return index;
}

const shardName = ({ shard }: StoredRun): string | undefined => shard && `shard ${shard.current} of ${shard.total}`;

function factsOf(runs: StoredRun[]): string[] {
  const [first] = runs.toSorted((a, b) => a.startedAt - b.startedAt);
  if (!first) return [];
  const parts = runs.length > 1 ? plural(runs.length, first.shard ? 'shard' : 'run') : shardName(first);
  return [`${new Date(first.startedAt).toISOString().slice(0, 16).replace('T', ' ')} UTC`, ...(parts ? [parts] : [])];
}

function unfinished(runs: StoredRun[]): string[] {
  return runs
    .filter(({ endedAt }) => endedAt === undefined)
    .map((run) => {
      const lost = run.specs ? '' : ' Only its finished tests are here.';
      return `The run${run.shard ? ` of ${shardName(run)}` : ''} did not finish.${lost}`;
    });
}

function shardWarnings(runs: StoredRun[]): string[] {
  const shards = runs.flatMap(({ shard, startedAt }) => (shard ? { ...shard, startedAt } : []));
  const warnings = [...new Set(shards.map(({ total }) => total))].flatMap((total) =>
    Array.from({ length: Math.min(total, 1000) }, (_, index) => index + 1)
      .filter((current) => !shards.some((shard) => shard.current === current && shard.total === total))
      .map((current) => `Shard ${current} of ${total} is missing.`),
  );
  const starts = shards.map(({ startedAt }) => startedAt);
  const apart = Math.max(...starts) - Math.min(...starts) > shardSpreadMs;
  return apart ? [...warnings, 'The shards began over an hour apart, so some may be from an earlier run.'] : warnings;
}

export async function addJobSummary(index: ReportIndex, file: string): Promise<void> {
  const summaryFile = process.env.GITHUB_STEP_SUMMARY;
  if (summaryFile) {
    await appendFile(summaryFile, jobSummary(index, displayPath(file))).catch((error: Error) =>
      console.error(`The job's summary was not written: ${error.message}`),
    );
  }
}
