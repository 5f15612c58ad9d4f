import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../../../common/errors.js';
import { RunFolder, runFolderName } from './run.js';

/** Enough for a folder of downloaded artifacts that each hold a results folder. */
const searchedDepth = 5;

/** The latest run in each results folder at or under these paths. A run's own folder may be named too. */
export function findRuns(paths: string[]): RunFolder[] {
  const runs = new Map<string, RunFolder>();
  for (const path of paths) {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new InputError(`${path}: no such folder.`);
    const found = isRun(resolve(path)) ? [resolve(path)] : runsUnder(path, searchedDepth);
    if (found.length === 0) throw new InputError(`${path}: it holds no results. They are saved by: backcourt test`);
    // A run that was copied to two places still counts once.
    for (const folder of found) runs.set(basename(folder), new RunFolder(folder));
  }
  return [...runs.values()];
}

const isRun = (path: string): boolean => runFolderName.test(basename(path)) && existsSync(new RunFolder(path).runFile);

function runsUnder(folder: string, depth: number): string[] {
  const children = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
    .map(({ name }) => join(folder, name))
    .sort();
  const runs = children.filter(isRun);
  if (runs.length > 0) return latest(runs);
  return depth === 0 ? [] : children.flatMap((child) => runsUnder(child, depth - 1));
}

/** The last run, and if that is a shard, the last of each of its fellow shards. */
function latest(oldestFirst: string[]): string[] {
  const runs = oldestFirst.map((path) => {
    const [, current, total] = runFolderName.exec(basename(path)) ?? [];
    return { path, current, total };
  });
  const split = runs.at(-1)?.total;
  const sinceSplit = runs.slice(runs.findLastIndex(({ total }) => total !== split) + 1);
  return [...new Map(sinceSplit.map(({ current, path }) => [current, path])).values()];
}
