import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { cacheDir } from '../../../server/cache-dir.js';
import { EnvironmentError } from '../../../server/errors.js';
import { findJava } from '../java.js';
import { androidDist } from '../paths.js';

/** Raise the last number whenever the device's Setup.kt writes something different. */
const runtimeName = 'android-15-1';

/** Where the Android runtime is, or will be once it has been fetched. */
export function runtimeDir(): string {
  return join(cacheDir(), 'runtime', runtimeName);
}

export function jarsIn(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.jar')) : [];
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

/** Fetches and unpacks the Android runtime unless it is there already, and returns its folder. */
export async function ensureRuntime(onProgress: (line: string) => void = () => {}): Promise<string> {
  const folder = runtimeDir();
  if (existsSync(folder)) return folder;
  const java = await findJava();
  try {
    mkdirSync(join(folder, '..'), { recursive: true });
  } catch (cause) {
    throw new EnvironmentError(`Cannot write to ${cacheDir()}. Set BACKCOURT_CACHE_DIR to another folder.`, { cause });
  }
  const setup = spawn(java, [
    // Without this the JDK will not log in to a proxy for an https download.
    '-Djdk.http.auth.tunneling.disabledSchemes=',
    '-XX:+UseSerialGC',
    ...['-cp', deviceJars().join(delimiter)],
    'dev.backcourt.device.runtime.SetupKt',
    folder,
  ]);
  let failure: string | undefined;
  createInterface({ input: setup.stdout }).on('line', (line) => {
    if (line.startsWith('progress ')) onProgress(line.slice('progress '.length));
    if (line.startsWith('failure ')) failure = line.slice('failure '.length);
  });
  const [errors] = await Promise.all([text(setup.stderr), once(setup, 'close')]);
  if (existsSync(folder)) return folder;
  throw new EnvironmentError(failure ?? `Setting up the Android runtime failed. Run again to resume. ${errors.trim()}`);
}
