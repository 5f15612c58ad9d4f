import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { sample } from '../../../common/paths.js';
import { plainJava, startJvm, type Runtime } from './jvm.js';

/**
 * Boots a device once to learn which classes it loads, and has the JVM archive them, parsed, for all later boots.
 * The archive only saves time, so if that fails an empty file stands in for it, and the JVM goes on without.
 */
export async function writeClassArchive(runtime: Runtime): Promise<void> {
  const folder = dirname(runtime.archive);
  await mkdir(folder, { recursive: true });
  const list = join(folder, `${process.pid}.classlist`);
  const part = join(folder, `${process.pid}.part`);
  try {
    const trainingRun = await startJvm(runtime, [
      `-XX:DumpLoadedClassList=${list}`,
      `-Dbackcourt.training=${sample.apk}`,
      // In the JVM's own folder, so that the sample app starts with no warmer a cache than any other.
      '-Dbackcourt.translations=translated',
    ]);
    await trainingRun.stop();
    const flags = ['-Xshare:dump', '-Xlog:disable', '-XX:+UseSerialGC', '-Xmx1g'];
    const files = [`-XX:SharedClassListFile=${list}`, `-XX:SharedArchiveFile=${part}`];
    const classPath = ['-cp', runtime.classPath.join(delimiter)];
    await execa(runtime.java.path, [...flags, ...files, ...classPath], { cwd: folder, env: plainJava });
  } catch (error) {
    await rm(part, { force: true });
    // After Ctrl-C, the next run should try again.
    if (/SIGINT|SIGTERM|SIGKILL|exit code 1[34]\d/.test(String(error))) throw error;
    await writeFile(part, '');
  } finally {
    await rm(list, { force: true });
  }
  await rename(part, runtime.archive);
}
