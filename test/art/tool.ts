import { join } from 'node:path';
import { execa } from 'execa';
import { packageRoot } from '../../common/paths.js';
import { buildAndroid } from '../../scripts/lib/android.js';
import { stamp } from '../../scripts/lib/stamp.js';

const module = join(packageRoot, 'android-app', 'art-verifier');
const script = join(module, 'build.sh');

/** Where `build.sh` leaves the driver and the classes that it boots on. */
export const toolFile = (name: string): string => join(module, 'target', 'art', name);

export const toolClassPath = [join(module, 'target', 'classes'), join(module, 'target', 'libraries', '*')];

/** dexdump brings libraries that libart needs and does not declare. */
const packages = ['android-libart', 'dexdump', 'dpkg-dev', 'g++', 'libclang-cpp14'];

/** What this machine lacks to build the verifier, in words that follow "needs". */
export async function missingForTool(): Promise<string | undefined> {
  const format = '${db:Status-Status} ${Package} ${Architecture} ${source:Upstream-Version}\n';
  const { stdout = '' } = await execa('dpkg-query', ['--show', '--showformat', format, ...packages], { reject: false });
  const isComplete = packages.every((name) => stdout.includes(`installed ${name} `));
  if (isComplete && /^installed android-libart amd64 11\./m.test(stdout)) return undefined;
  return `Debian 12 on x86-64, and: apt-get install ${packages.join(' ')}`;
}

/** Builds the verifier unless it is up to date, which takes about two minutes. */
export async function buildTool(): Promise<void> {
  await buildAndroid(['art-verifier']);
  const { isCurrent, save } = stamp(toolFile('sources.stamp'), [script, join(module, 'pom.xml'), join(module, 'src')]);
  if (isCurrent) return;
  await execa(script);
  save();
}
