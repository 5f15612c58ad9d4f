import { join } from 'node:path';
import { ScriptError, capture } from './process.js';

const OLDEST_JDK = 17;

/** Explains a failed build's `output`, if this processor is the cause. It is not checked first, as it may emulate x86-64. */
export function aapt2Advice(output, { platform, arch } = process) {
  if (platform !== 'linux' || arch === 'x64' || !/aapt2.*(failed|error=)/.test(output)) return undefined;
  return (
    `The apps are built with Google's aapt2, which runs on Linux only on x86-64, and this machine is ${arch}. ` +
    'Build in a container with --platform linux/amd64, or on macOS or Windows.'
  );
}

/** Fails with one line and exit code 3 unless the JDK that Maven will use is new enough and Maven runs. */
export async function checkToolchain() {
  const home = process.env.JAVA_HOME;
  const [javac, maven] = await Promise.all([
    capture(home ? join(home, 'bin', 'javac') : 'javac', ['-version']),
    capture('mvn', ['--version']),
  ]);
  const where = home ? `in JAVA_HOME (${home})` : 'on the PATH';
  const wayOut = `Install JDK ${OLDEST_JDK} or newer and point JAVA_HOME at it.`;
  const version = /javac (?:1\.)?(\d+)/.exec(javac.output)?.[1];
  if (!version) throw new ScriptError(`There is no JDK ${where}. ${wayOut}`, 3);
  if (Number(version) < OLDEST_JDK) throw new ScriptError(`JDK ${version} ${where} is too old. ${wayOut}`, 3);
  if (maven.code !== 0) throw new ScriptError('Maven was not found. Install it so that `mvn --version` works.', 3);
}
