import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { EnvironmentError } from '../../../common/errors.js';
import { writeFileAtomic } from '../../../common/files.js';

/** Asked before a device starts, so that no run ends with nowhere to tell its verdict. */
export async function requireWritable(results: string, subfolders = ['timelines', 'junit']): Promise<void> {
  for (const folder of [results, ...subfolders.map((name) => join(results, name))]) {
    const trial = join(folder, `.${randomUUID()}`);
    await writeFileAtomic(trial, '').catch((cause: NodeJS.ErrnoException) => {
      const problem = `${folder}: results cannot be written there (${cause.code})`;
      throw new EnvironmentError(`${problem}. Name another folder with --results.`, { cause });
    });
    await rm(trial);
  }
}
