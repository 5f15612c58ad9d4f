import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { link, mkdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { cacheDir } from '../../common/cache-dir.js';
import { EnvironmentError, InputError } from '../../common/errors.js';
import { writeFileAtomic } from '../../common/files.js';
import { androidDist } from '../../common/paths.js';
import { findJava } from '../../common/processes/java.js';

export interface AppInfo {
  packageName: string;
  launcherActivity?: string;
  minSdk: number;
  targetSdk: number;
  testOnly: boolean;
  permissions: string[];
  hasVolley: boolean;
}

export interface InstrumentedApp extends AppInfo {
  /** The woven copy, in the cache. */
  apk: string;
}

export interface InstrumentOptions {
  /** Signs with this key, for an app that checks its own signature. Its passwords come from the environment. */
  keystore?: string;
  onProgress?: (message: string) => void;
}

const run = promisify(execFile);
const maxApkBytes = 1024 ** 3;
const debugKeyPassword = 'android';
const keyVariables = ['BACKCOURT_KEYSTORE_PASSWORD', 'BACKCOURT_KEY_ALIAS', 'BACKCOURT_KEY_PASSWORD'];

/** Weaves the probe into a copy of the APK. Results are kept by content, so a second call costs one hash. */
export async function instrument(
  apk: string,
  { keystore, onProgress }: InstrumentOptions = {},
): Promise<InstrumentedApp> {
  await checkFile(apk, 'Give the path of a built APK.');
  if (keystore) await checkFile(keystore, 'Give the path of a JKS or PKCS12 keystore.');
  const [probe, weaver] = [join(androidDist, 'probe.dex'), join(androidDist, 'weaver', 'weaver.jar')];
  if (!existsSync(probe) || !existsSync(weaver))
    throw new EnvironmentError('The weaver is not built. Run: npm run build');

  const key = keystore ?? (await debugKeystore());
  const [toolHash, inputHash] = await Promise.all([
    hash([weaver, probe]),
    // With the passwords in it, a wrong one is refused even after a right one has filled the cache.
    hash([apk, key], keystore && JSON.stringify(keyVariables.map((name) => process.env[name]))),
  ]);
  const folder = join(cacheDir(), 'woven', toolHash);
  // Reporters name a run after this file, so it keeps the name of the user's.
  const output = join(
    folder,
    inputHash,
    `${basename(apk)
      .replace(/\.apk$/i, '')
      .replace(/[^\w.-]/g, '_')}.apk`,
  );
  const description = `${output}.json`;

  if (!existsSync(description) || !existsSync(output)) {
    onProgress?.(`Weaving the probe into ${apk}`);
    await mkdir(dirname(output), { recursive: true });
    const draft = `${output}.${randomUUID()}.tmp`;
    const paths = [resolve(apk), draft, probe, join(folder, 'dex'), resolve(key)];
    const ownKey = {
      BACKCOURT_KEYSTORE_PASSWORD: debugKeyPassword,
      BACKCOURT_KEY_ALIAS: undefined,
      BACKCOURT_KEY_PASSWORD: undefined,
    };
    try {
      const json = await weave(apk, paths, keystore ? process.env : { ...process.env, ...ownKey });
      await rename(draft, output);
      await writeFileAtomic(description, json);
    } finally {
      await rm(draft, { force: true });
    }
  }
  return { ...(JSON.parse(await readFile(description, 'utf8')) as AppInfo), apk: output };
}

async function weave(apk: string, paths: string[], env: NodeJS.ProcessEnv): Promise<string> {
  const flags = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xms256m', '-XX:-UsePerfData'];
  const main = ['-cp', join(androidDist, 'weaver', '*'), 'dev.backcourt.weaver.MainKt'];
  const java = await findJava();
  try {
    return (await run(java, [...flags, ...main, ...paths], { env })).stdout;
  } catch (cause) {
    const { code, stderr = '' } = cause as { code?: number; stderr?: string };
    if (code === 2) throw new InputError(`${apk}: ${stderr.trim().split('\n').at(-1)}`, { cause });
    throw new Error(`The weaver failed on ${apk}:\n${stderr.trim() || String(cause)}`, { cause });
  }
}

async function checkFile(path: string, wayOut: string): Promise<void> {
  const info = await stat(path).catch(() => undefined);
  if (!info?.isFile()) throw new InputError(`${path}: ${info ? 'it is a folder' : 'no such file'}. ${wayOut}`);
  if (info.size > maxApkBytes)
    throw new InputError(`${path}: it is larger than 1 GiB, which is the limit. Use a build with fewer assets.`);
}

async function hash(files: string[], extra = ''): Promise<string> {
  const digest = createHash('sha256').update(extra);
  for (const file of files) for await (const chunk of createReadStream(file)) digest.update(chunk as Buffer);
  return digest.digest('hex').slice(0, 32);
}

/** One key per user, kept, so that a device accepts each new build as an update of the last. */
async function debugKeystore(): Promise<string> {
  const keystore = join(cacheDir(), 'debug-v1.p12');
  if (existsSync(keystore)) return keystore;
  const draft = `${keystore}.${randomUUID()}.tmp`;
  await mkdir(dirname(keystore), { recursive: true });
  const key = [
    '-alias',
    'backcourt',
    '-keyalg',
    'RSA',
    '-keysize',
    '2048',
    '-validity',
    '10000',
    '-dname',
    'CN=backcourt',
  ];
  const store = ['-keystore', draft, '-storetype', 'PKCS12', '-storepass', debugKeyPassword];
  // keytool's class is named because `java` on PATH may be a shim with no keytool beside it.
  await run(await findJava(), ['sun.security.tools.keytool.Main', '-genkeypair', ...key, ...store]);
  try {
    await link(draft, keystore);
  } catch (error) {
    // Another run got there first, and its key is as good.
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    await rm(draft);
  }
  return keystore;
}
