import { execFile } from 'node:child_process';
import { rename, rm, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { sample } from '../../../common/paths.js';
import { plainJavaEnvironment, startJvm } from './jvm.js';
import type { Runtime } from './runtime.js';

/**
 * Boots a device once to learn which classes it loads, and has the JVM archive them, parsed, for all later boots.
 * The archive only saves time, so if that fails an empty file stands in for it, and the JVM goes on without.
 */
export async function writeClassArchive(runtime: Runtime): Promise<void> {
  const list = join(runtime.build, `${process.pid}.classlist`);
  const part = join(runtime.build, `${process.pid}.part`);
  try {
    const rehearsal = await startJvm(runtime, [
      `-XX:DumpLoadedClassList=${list}`,
      `-Dbackcourt.rehearse=${sample.apk}`,
    ]);
    rehearsal.child.stdin.end();
    await rehearsal.exited;
    await promisify(execFile)(
      runtime.java.path,
      [
        '-Xshare:dump',
        '-Xlog:disable',
        '-XX:+UseSerialGC',
        '-Xmx1g',
        `-XX:SharedClassListFile=${list}`,
        `-XX:SharedArchiveFile=${part}`,
        ...['-cp', runtime.classPath.join(delimiter)],
      ],
      { cwd: runtime.build, env: plainJavaEnvironment() },
    );
  } catch (error) {
    await rm(part, { force: true });
    // After Ctrl-C, the next run should try again.
    if (/SIGINT|SIGTERM|SIGKILL|exit code 1[34]\d/.test(`${(error as { signal?: string }).signal} ${String(error)}`))
      throw error;
    await writeFile(part, '');
  } finally {
    await rm(list, { force: true });
  }
  await rename(part, runtime.archive);
}
