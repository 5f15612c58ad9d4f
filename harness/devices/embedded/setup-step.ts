import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { isSound } from '../../../common/cache/checksums.js';
import { markInUse } from '../../../common/cache/prune.js';
import { cacheDir } from '../../../common/cache-dir.js';
import { EnvironmentError } from '../../../common/errors.js';
import { androidDist } from '../../../common/paths.js';
import { findJava } from '../../../common/processes/java.js';

export type OnProgress = (line: string) => void;

export function jarsIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith('.jar'));
  return names.sort().map((name) => join(folder, name));
}

/** The device's own jars, which ship in the package. */
export function deviceJars(): string[] {
  const folder = join(androidDist, 'device');
  if (!existsSync(join(folder, 'device.jar'))) {
    throw new EnvironmentError(`The embedded device has not been built into ${folder}. Run: npm run build`);
  }
  return jarsIn(folder);
}

/** Runs one of the device's SetupStep programs, unless the folder that it fills is there already, and sound. */
export async function ensureFolder(
  folder: string,
  classPath: string[],
  program: string[],
  onProgress: OnProgress,
): Promise<void> {
  const checksums = join(folder, 'checksums');
  markInUse(folder);
  if (await isSound(checksums)) return;
  if (existsSync(folder)) onProgress(`Repairing ${folder}`);
  const java = await findJava();
  try {
    mkdirSync(dirname(folder), { recursive: true });
  } catch (cause) {
    throw new EnvironmentError(`Cannot write to ${cacheDir()}. Set BACKCOURT_CACHE_DIR to another folder.`, { cause });
  }
  const step = execa(java, ['-cp', classPath.join(delimiter), ...program, folder], { reject: false });
  let failure: string | undefined;
  for await (const line of step) {
    if (line.startsWith('progress ')) onProgress(line.slice('progress '.length));
    if (line.startsWith('failure ')) failure = line.slice('failure '.length);
  }
  const { stderr } = await step;
  if (await isSound(checksums)) return;
  throw new EnvironmentError(failure ?? `Setting up the embedded device failed. Run again to resume. ${stderr.trim()}`);
}
