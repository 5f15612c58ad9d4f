import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { execa } from 'execa';
import { isSound, sha256, writeChecksums } from '../../common/cache/checksums.js';
import { markInUse } from '../../common/cache/prune.js';
import { cacheDir } from '../../common/cache-dir.js';
import { EnvironmentError, InputError } from '../../common/errors.js';
import { writeFileAtomic } from '../../common/files.js';
import { androidDist } from '../../common/paths.js';
import { findJava } from '../../common/processes/java.js';
import { MappingFile } from '../mapping/file.js';
import type { FoundClient } from './clients.js';
import { debugKeystore, debugKeyVariables } from './debug-key.js';
import { applyMapping } from './mapping.js';
import { fromBundle, fromFolder, fromSet } from './ways-to-an-apk.js';

export interface AppInfo {
  packageName: string;
  launcherActivity?: string;
  minSdk: number;
  targetSdk: number;
  testOnly: boolean;
  permissions: string[];
  clients: FoundClient[];
  /** Set for an APK that an older backcourt had instrumented. */
  lacksTimerHooks?: true;
  /** The ids of the mappings that R8 wrote with its code. */
  mapIds: string[];
}

export interface InstrumentedApp extends AppInfo {
  /** The woven copy, in the cache. */
  apk: string;
  /** The path of its mapping, if one was given. */
  mapping?: string;
}

export interface InstrumentOptions {
  /** Signs with this key, for an app that checks its own signature. Its passwords come from the environment. */
  keystore?: string;
  /** The mapping.txt of a minified build, which makes stacks and class names readable. Hooks do not need it. */
  mapping?: string;
  onProgress?: (message: string) => void;
}

const maxApkBytes = 1024 ** 3;

/** By the weaver's exit code for bad input. Commands are added here, where the path is known as the user typed it. */
const waysOut: Record<number, (path: string) => string> = { 2: () => '', 4: fromBundle, 5: fromSet };

/** Weaves the probe into a copy of the APK. Results are kept by content, so a second call costs one hash. */
export async function instrument(apk: string, options: InstrumentOptions = {}): Promise<InstrumentedApp> {
  if (options.mapping === undefined) return wovenCopy(apk, options);
  const mapping = new MappingFile(options.mapping);
  try {
    const app = await wovenCopy(apk, options);
    return { ...app, ...applyMapping(mapping, apk, app, options.onProgress) };
  } finally {
    mapping.close();
  }
}

async function wovenCopy(apk: string, { keystore, onProgress }: InstrumentOptions): Promise<InstrumentedApp> {
  await checkFile(apk, 'Give the path of a built APK.', fromFolder);
  if (keystore) await checkFile(keystore, 'Give the path of a JKS or PKCS12 keystore.');
  const probe = join(androidDist, 'probe.dex');
  const weaver = join(androidDist, 'weaver', 'weaver.jar');
  if (!existsSync(probe) || !existsSync(weaver))
    throw new EnvironmentError('The weaver is not built. Run: npm run build');

  const key = keystore ?? (await debugKeystore());
  const [toolHash, inputHash] = await Promise.all([
    sha256([weaver, probe]),
    // With the passwords in it, a wrong one is refused even after a right one has filled the cache.
    sha256([apk, key], keystore && JSON.stringify(Object.keys(debugKeyVariables).map((name) => process.env[name]))),
  ]);
  const folder = join(cacheDir(), 'woven', toolHash.slice(0, 32));
  // Reporters name a run after this file, so it keeps the name of the user's.
  const name = basename(apk).replace(/\.apk$/i, '');
  const output = join(folder, inputHash.slice(0, 32), `${name.replace(/[^\w.-]/g, '_')}.apk`);
  const description = `${output}.json`;
  const checksums = `${output}.checksums`;

  markInUse(dirname(output));
  if (!(await isSound(checksums))) {
    onProgress?.(`Weaving the probe into ${apk}`);
    await mkdir(dirname(output), { recursive: true });
    const draft = `${output}.${randomUUID()}.tmp`;
    const paths = [resolve(apk), draft, probe, join(folder, 'dex'), resolve(key)];
    try {
      const json = await weave(apk, paths, keystore ? {} : debugKeyVariables);
      await rename(draft, output);
      await writeFileAtomic(description, json);
      await writeChecksums(checksums, [output, description]);
    } finally {
      await rm(draft, { force: true });
    }
  }
  return { ...(JSON.parse(await readFile(description, 'utf8')) as AppInfo), apk: output };
}

async function weave(apk: string, paths: string[], env: NodeJS.ProcessEnv): Promise<string> {
  // It runs for a second or two, so compiling well and collecting early would cost more than they save.
  const flags = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xms384m', '-XX:NewSize=256m', '-XX:-UsePerfData'];
  const main = ['-cp', join(androidDist, 'weaver', '*'), 'dev.backcourt.weaver.MainKt'];
  const result = await execa(await findJava(), [...flags, ...main, ...paths], { env, reject: false });
  if (!result.failed) return result.stdout;
  const complaint = result.stderr.trim();
  const wayOut = waysOut[result.exitCode ?? 1];
  if (wayOut) throw new InputError(`${apk}: ${complaint.split('\n').at(-1)} ${wayOut(apk)}`.trim(), { cause: result });
  throw new Error(`The weaver failed on ${apk}:\n${complaint || result.shortMessage}`, { cause: result });
}

async function checkFile(path: string, wayOut: string, wayOutOfFolder?: (folder: string) => string): Promise<void> {
  const info = await stat(path).catch(() => undefined);
  if (info?.isDirectory()) throw new InputError(`${path}: it is a folder. ${wayOutOfFolder?.(path) ?? wayOut}`);
  if (!info?.isFile()) throw new InputError(`${path}: no such file. ${wayOut}`);
  if (info.size > maxApkBytes)
    throw new InputError(`${path}: it is larger than 1 GiB, which is the limit. Use a build with fewer assets.`);
}
