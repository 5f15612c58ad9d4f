import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { cacheDir } from '../../../common/cache-dir.js';
import { EnvironmentError } from '../../../common/errors.js';
import type { Java } from '../../../common/processes/java.js';
import type { Runtime } from './runtime.js';

const storagePrefix = 'backcourt-device-';
const keptOutputCharacters = 4000;
const openedPackages = ['java.lang', 'java.io', 'java.net', 'java.nio', 'java.util', 'java.util.concurrent'].concat([
  'javax.net.ssl',
  'sun.nio.ch',
  'jdk.internal.access',
]);

/** A JVM that has booted the device. It ends when its standard input closes, and so when this process does. */
export interface Jvm {
  child: ChildProcessWithoutNullStreams;
  port: number;
  token: string;
  /** A folder that goes when the JVM does. */
  storage: string;
  /** Resolves, with how it ended, once the JVM has gone and its folder too. */
  exited: Promise<string>;
}

export async function startJvm({ java, android, build, classPath }: Runtime, extraFlags: string[]): Promise<Jvm> {
  await sweepStorage();
  const storage = await mkdtemp(join(tmpdir(), `${storagePrefix}${process.pid}-`));
  const child = spawn(
    java.path,
    [
      ...jvmFlags(java),
      `-Djava.io.tmpdir=${storage}`,
      ...extraFlags,
      `-Dbackcourt.runtime=${android}`,
      `-Dbackcourt.build=${build}`,
      `-Dbackcourt.translations=${join(cacheDir(), 'translated')}`,
      ...['-cp', classPath.join(delimiter)],
      'dev.backcourt.device.MainKt',
    ],
    // An app's relative paths, and the JVM's crash reports, must not land in the user's project.
    { cwd: storage, env: plainJavaEnvironment() },
  );
  let output = '';
  const keep = (text: string): string => (output = (output + text).slice(-keptOutputCharacters));
  child.stderr.setEncoding('utf8').on('data', keep);
  child.stdin.on('error', () => {});
  child.on('error', (error) => keep(error.message));
  const exited = new Promise<string>((resolve) => {
    child.on('close', (code, signal) => resolve(`${signal ?? `exit code ${code}`}${output && `\n${output.trim()}`}`));
  }).finally(() => rm(storage, { recursive: true, force: true, maxRetries: 3 }).catch(() => {}));

  const address = await new Promise<{ port: number; token: string }>((resolve, reject) => {
    createInterface({ input: child.stdout }).on('line', (line) => {
      if (line.startsWith('{"port":')) resolve(JSON.parse(line) as { port: number; token: string });
      else keep(`${line}\n`);
    });
    void exited.then((how) => reject(new EnvironmentError(`The embedded device did not boot: ${how}`)));
  });
  return { child, ...address, storage, exited };
}

/** Agents, proxies and collectors that are set for every JVM on the machine would change what the app sees, or clash. */
export function plainJavaEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, JAVA_TOOL_OPTIONS: undefined, JDK_JAVA_OPTIONS: undefined, _JAVA_OPTIONS: undefined };
}

function jvmFlags(java: Java): string[] {
  return [
    // Start-up matters more than peak speed: most app classes live for one test.
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-Xms96m',
    '-Xmx1g',
    // A full collection then leaves no garbage in place, so the heap's figures can be compared.
    '-XX:MarkSweepDeadRatio=0',
    '-XX:-UsePerfData',
    // Translated classes have no stack-map frames. Android's verifier is the one that counts for them.
    '-XX:+UnlockDiagnosticVMOptions',
    '-XX:-BytecodeVerificationRemote',
    '-XX:-PrintWarnings',
    '-XX:-OmitStackTraceInFastThrow',
    '-Dfile.encoding=UTF-8',
    '-Dsun.net.httpserver.nodelay=true',
    '-Dsun.net.httpserver.idleInterval=86400',
    '-Dsun.net.inetaddr.negative.ttl=0',
    ...openedPackages.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
    ...(java.major >= 22 ? ['--enable-native-access=ALL-UNNAMED'] : []),
  ];
}

/** A JVM removes its own folder, and so does its parent. This finds those left when both were killed at once. */
async function sweepStorage(): Promise<void> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    const owner = name.startsWith(storagePrefix) && Number.parseInt(name.slice(storagePrefix.length), 10);
    if (owner && !isAlive(owner)) await rm(join(tmpdir(), name), { recursive: true, force: true }).catch(() => {});
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
