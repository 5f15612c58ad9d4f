import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { cacheDir } from '../../../common/cache-dir.js';
import { EnvironmentError } from '../../../common/errors.js';
import { startChild, type Child } from '../../../common/processes/child.js';
import type { Java } from '../../../common/processes/java.js';

const storagePrefix = 'backcourt-device-';
const openedPackages = [
  'java.lang',
  'java.io',
  'java.net',
  'java.nio',
  'java.security',
  'java.util',
  'java.util.concurrent',
  'javax.crypto',
  'javax.net.ssl',
  'sun.nio.ch',
  'sun.security.jca',
  'sun.security.ssl',
  'jdk.internal.access',
  'jdk.internal.misc',
];

/** All that a device's JVM boots from. */
export interface Runtime {
  java: Java;
  /** Android as it was fetched. */
  android: string;
  /** What has been derived from it for this version of the device. */
  build: string;
  classPath: string[];
  /** The JVM's class-data archive. It is empty if this JDK cannot make one. */
  archive: string;
}

/** A JVM that has booted the device. It ends when its standard input closes, and so when this process does. */
export interface Jvm extends Child {
  port: number;
  token?: string;
  /** A folder that has gone by the time that `exited` resolves. */
  storage: string;
}

/** Agents, proxies and collectors that are set for every JVM on the machine would change what the app sees, or clash. */
export const plainJava = { JAVA_TOOL_OPTIONS: undefined, JDK_JAVA_OPTIONS: undefined, _JAVA_OPTIONS: undefined };

/** SQLite's local time, the encoding of file names and the wording of the system's errors follow these. */
const plainHost = { TZ: 'UTC', LC_ALL: 'C.UTF-8', LANGUAGE: undefined };

/** Left to itself, glibc keeps freed screenshots in each thread's arena: 300 MB for a screen that is watched. */
const largeBlocksGoBack = { MALLOC_MMAP_THRESHOLD_: String(1024 * 1024) };

export async function startJvm(
  { java, android, build, classPath }: Runtime,
  extraFlags: string[],
  onSpawn?: () => void,
): Promise<Jvm> {
  await sweepStorage();
  const storage = await mkdtemp(join(tmpdir(), `${storagePrefix}${process.pid}-`));
  const flags = [
    ...jvmFlags(java),
    `-Djava.io.tmpdir=${storage}`,
    `-Dbackcourt.runtime=${android}`,
    `-Dbackcourt.build=${build}`,
    `-Dbackcourt.translations=${join(cacheDir(), 'translated')}`,
    ...extraFlags,
  ];
  const main = ['-cp', classPath.join(delimiter), 'dev.backcourt.device.MainKt'];
  const env = { ...plainJava, ...plainHost, ...largeBlocksGoBack };
  // An app's relative paths, and the JVM's crash reports, must not land in the user's project.
  const child = startChild(java.path, [...flags, ...main], { cwd: storage, env });
  onSpawn?.();
  const exited = child.exited.finally(() =>
    rm(storage, { recursive: true, force: true, maxRetries: 3 }).catch(() => {}),
  );
  const announcement = await child.announcement;
  if (!announcement) throw new EnvironmentError(`The embedded device did not boot: ${await exited}`);
  return { ...child, ...announcement, storage, exited };
}

function jvmFlags(java: Java): string[] {
  return [
    // Start-up matters more than peak speed: most app classes live for one test.
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-Xms96m',
    '-Xmx1g',
    // Each process of a large app leaves 20 MB of classes, and only a full collection drops them.
    '-XX:MetaspaceSize=128m',
    // A full collection then leaves no garbage in place, so the heap's figures can be compared.
    '-XX:MarkSweepDeadRatio=0',
    '-XX:-UsePerfData',
    // Translated classes have no stack-map frames. Android's verifier is the one that counts for them.
    '-XX:+UnlockDiagnosticVMOptions',
    '-XX:-BytecodeVerificationRemote',
    '-XX:-PrintWarnings',
    '-XX:-OmitStackTraceInFastThrow',
    // The device is the same whatever this machine's settings are.
    '-Dfile.encoding=UTF-8',
    '-Dline.separator=\n',
    '-Duser.language=en',
    '-Duser.country=US',
    '-Duser.timezone=UTC',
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
