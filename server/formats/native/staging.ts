import { existsSync, readdirSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { displayPath } from '../../fixtures/problem.js';

/** The paths, from the folder, of the files under it. Links are not followed. */
export function filesIn(root: string, folder = root): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? filesIn(root, path) : entry.isFile() ? [relative(root, path)] : [];
  });
}

/** Lets `write` fill a draft, then moves its files into `out`. A failure or a clash leaves `out` as it was. */
export async function writeFolder(out: string, force: boolean, write: (draft: string) => Promise<void>): Promise<void> {
  const folder = resolve(out);
  const existed = existsSync(folder);
  if (existed && !statSync(folder).isDirectory()) throw new InputError(`${out} is a file. Give --out a folder.`);
  await mkdir(dirname(folder), { recursive: true });
  const scratch = await mkdtemp(join(existed ? folder : dirname(folder), '.backcourt-import-'));
  const draft = join(scratch, 'draft');
  try {
    await mkdir(draft);
    await write(draft);
    if (!existed) return await rename(draft, folder);
    // Payloads move first, so that a server watching the folder never sees a fixture without its own.
    const files = filesIn(draft).sort((a, b) => Number(dirname(a) === '.') - Number(dirname(b) === '.'));
    const clash = force ? undefined : files.findLast((file) => existsSync(join(folder, file)));
    if (clash) {
      throw new InputError(
        `${displayPath(join(folder, clash))} exists, so nothing was written. Choose another --out, or add --force.`,
      );
    }
    for (const file of files) {
      await mkdir(dirname(join(folder, file)), { recursive: true });
      await rename(join(draft, file), join(folder, file));
    }
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
