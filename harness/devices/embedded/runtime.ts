import { readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isSound, writeChecksums } from '../../../common/cache/checksums.js';
import { markInUse } from '../../../common/cache/prune.js';
import { cacheDir, digest } from '../../../common/cache-dir.js';
import { androidDist } from '../../../common/paths.js';
import { describeJava } from '../../../common/processes/java.js';
import { writeClassArchive } from './class-archive.js';
import type { Runtime } from './jvm.js';
import { deviceJars, ensureFolder, jarsIn, type OnProgress } from './setup-step.js';

/** Raise the last number whenever Setup.kt writes something different. */
const runtimeName = 'android-15-3';

/** Where the Android runtime is, or will be once it has been fetched. */
export function runtimeDir(): string {
  return join(cacheDir(), 'runtime', runtimeName);
}

/** Fetches the Android runtime and prepares it for this JDK. Each step is skipped while its result is sound. */
export async function ensureRuntime(onProgress: OnProgress = () => {}): Promise<Runtime> {
  const java = await describeJava();
  const android = runtimeDir();
  // Maven's jars come first, since the device has an older release of Apache's HTTP client.
  const setupJars = [join(androidDist, 'setup', '*'), ...deviceJars()];
  await ensureFolder(android, setupJars, ['dev.backcourt.setup.SetupKt'], onProgress);

  const build = join(cacheDir(), 'runtime', 'builds', buildName());
  const linker = ['-XX:TieredStopAtLevel=1', 'dev.backcourt.device.link.LinkerKt', android];
  await ensureFolder(build, deviceJars(), linker, onProgress);

  const libraries = [...jarsIn(join(build, 'lib')), ...jarsIn(join(android, 'lib'))];
  const classPath = [join(build, 'linked.jar'), ...libraries, join(android, 'android.jar')];
  // A cache that was moved or restored has new paths or dates, and the JVM would ignore the old archive.
  const archiveName = digest(java.path, java.version, ...classPath.map((jar) => jar + statSync(jar).mtimeMs));
  const archives = join(cacheDir(), 'runtime', 'archives', archiveName);
  const runtime = { java, android, build, classPath, archive: join(archives, 'classes.jsa') };
  const checksums = join(archives, 'checksums');
  markInUse(archives);
  if (!(await isSound(checksums))) {
    onProgress(`Tuning the embedded device for Java ${java.version} (once)`);
    await writeClassArchive(runtime);
    await writeChecksums(checksums, [runtime.archive]);
  }
  return runtime;
}

function buildName(): string {
  const parts = deviceJars().map((jar) =>
    basename(jar) === 'device.jar' ? readFileSync(jar) : `${basename(jar)} ${statSync(jar).size}`,
  );
  return digest(runtimeName, ...parts);
}
