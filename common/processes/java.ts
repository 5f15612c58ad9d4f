import { readFile, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import which from 'which';
import { EnvironmentError } from '../errors.js';

const oldestJava = 17;
const wayOut = `Install JDK ${oldestJava} or later, and put it on PATH or in JAVA_HOME.`;

export interface Java {
  path: string;
  /** Such as `17.0.15`. */
  version: string;
  major: number;
}

/** The `java` of JAVA_HOME, or else of PATH. */
export async function findJava(): Promise<string> {
  return (await describeJava()).path;
}

export async function describeJava(): Promise<Java> {
  const path = await locate();
  const version = await versionOf(path);
  const major = Number.parseInt(version.replace(/^1\./, ''), 10);
  if (!(major >= oldestJava)) throw new EnvironmentError(`${path} is Java ${version}, which is too old. ${wayOut}`);
  return { path, version, major };
}

async function locate(): Promise<string> {
  const { JAVA_HOME } = process.env;
  const path = await which('java', { path: JAVA_HOME && join(JAVA_HOME, 'bin'), nothrow: true });
  if (path) return path;
  throw new EnvironmentError(
    `${JAVA_HOME ? `JAVA_HOME (${JAVA_HOME}) holds no Java` : 'No Java was found'}. ${wayOut}`,
  );
}

/** Reading the JDK's `release` file saves starting a JVM. Launchers such as macOS's have none, and are asked. */
async function versionOf(path: string): Promise<string> {
  const release = await readFile(join(await realpath(path), '..', '..', 'release'), 'utf8').catch(() => '');
  const stated = /^JAVA_VERSION="([^"]+)"/m.exec(release)?.[1];
  if (stated) return stated;
  const { all = '' } = await execa(path, ['-version'], { all: true, reject: false });
  const printed = /version "([^"]+)"/.exec(all)?.[1];
  if (!printed) throw new EnvironmentError(`${path} does not run. ${wayOut}`);
  return printed;
}
