import { randomUUID } from 'node:crypto';
import { readdirSync, renameSync, statSync, utimesSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheDir } from '../cache-dir.js';

const hourMs = 3_600_000;
const dayMs = 24 * hourMs;
const lifeMs = 14 * dayMs;

const hash = /^[\da-f]{16,32}$/;
const leftOver = /^\.?[\w.-]*[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/;

/** Each kind of entry, by its path. The patterns are narrow, since the user may have named a folder that holds more. */
const kinds: { path: (string | RegExp)[]; most: number }[] = [
  { path: ['woven', hash, hash], most: 20 },
  { path: ['woven', hash, 'dex', /^([\da-f]{64}(\.checked)?|partial\d+\.tmp)$/], most: 200 },
  { path: ['translated', /^(v\d+-)?[\da-f]{32}$/], most: 200 },
  { path: ['runtime', /^android-\d+-\d+$/], most: 2 },
  { path: ['runtime', 'builds', hash], most: 3 },
  { path: ['runtime', 'archives', hash], most: 3 },
  { path: ['appium', hash], most: 20 },
  { path: ['workers', hash], most: 5 },
  { path: [leftOver], most: 0 },
];

const inUse = new Set<string>();

/** Keeps an entry from being pruned while this process lives. Call it before looking at what the entry holds. */
export function markInUse(entry: string): void {
  if (inUse.size === 0) setInterval(() => inUse.forEach(touch), hourMs).unref();
  inUse.add(entry);
  touch(entry);
}

/**
 * Once a day, removes what has not been used for 14 days, and all but the latest few of each kind. Whatever was used in
 * the last day stays, since another run may have it open.
 */
export async function pruneCache(): Promise<void> {
  const stamp = join(cacheDir(), 'pruned');
  if (unusedMs(stamp, Infinity) < dayMs) return;
  await writeFile(stamp, '').catch(() => {});
  for (const { path, most } of kinds) {
    const entries = entriesAt(path).map((entry) => ({ entry, ageMs: unusedMs(entry) }));
    entries.sort((a, b) => a.ageMs - b.ageMs);
    for (const [rank, { entry }] of entries.entries()) await removeUnused(entry, rank < most ? lifeMs : dayMs);
  }
}

/** The entries of the cache whose path fits, part by part. */
export function entriesAt(path: (string | RegExp)[]): string[] {
  const within = (folder: string, part: string | RegExp): string[] => {
    try {
      const names = readdirSync(folder).filter((name) => (typeof part === 'string' ? name === part : part.test(name)));
      return names.map((name) => join(folder, name));
    } catch {
      return [];
    }
  };
  return path.reduce<string[]>((folders, part) => folders.flatMap((folder) => within(folder, part)), [cacheDir()]);
}

/** Moved away first, so that another run finds all of the entry or none. */
async function removeUnused(entry: string, limitMs: number): Promise<void> {
  if (unusedMs(entry) < limitMs) return;
  const bin = join(cacheDir(), `${randomUUID()}.tmp`);
  try {
    renameSync(entry, bin);
    if (unusedMs(bin) < limitMs) renameSync(bin, entry);
    else await rm(bin, { recursive: true });
  } catch {
    // Another run took it, or it cannot be removed. Neither harms this run.
  }
}

function unusedMs(entry: string, ifUnknown = 0): number {
  try {
    return Date.now() - statSync(entry).mtimeMs;
  } catch {
    return ifUnknown;
  }
}

function touch(entry: string): void {
  try {
    utimesSync(entry, new Date(), new Date());
  } catch {
    // It has not been made yet, or the cache is read only.
  }
}
