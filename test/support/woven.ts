import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { androidDist, packageRoot } from '../../common/paths.js';
import { findJava } from '../../common/processes/java.js';
import { Project } from './cli.js';

/** More APKs can be verified by naming them, as on PATH. */
export const extraApks = (process.env.BACKCOURT_VERIFY_APKS ?? '').split(delimiter).filter(Boolean);

/** @param main a class, or a source file. */
export async function runJava(main: string, classPath: string[], ...args: string[]): Promise<string> {
  const flags = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', classPath.join(delimiter)];
  return (await execa(await findJava(), [...flags, main, ...args])).stdout;
}

/** The code of a woven APK, with one hook swapped for one of the wrong type, and others for some that do not exist. */
export async function miswired(apk: string): Promise<string> {
  const copy = join(new Project().folder, 'miswired.apk');
  const source = join(packageRoot, 'test', 'harness', 'instrument', 'verifier', 'Miswire.java');
  await runJava(source, [join(androidDist, 'weaver', '*')], apk, copy);
  return copy;
}
