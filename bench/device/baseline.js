import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { packageRoot, sample } from '../../dist/common/paths.js';
import { findJava } from '../../dist/common/processes/java.js';
import { maven } from '../../scripts/lib/maven.js';
import { project, start } from './measure.js';

/** Compiles the bare Robolectric test, and returns a function that starts it. */
export async function prepareBaseline() {
  const here = join(import.meta.dirname, 'baseline');
  const built = join(packageRoot, 'android-app', 'sample', 'target');
  const folder = project({
    'com/android/tools/test_config.properties': `android_resource_apk=${sample.apk.replaceAll('\\', '/')}\nandroid_custom_package=dev.backcourt.sample\n`,
    hosts: '',
  });
  const java = await findJava();
  await maven(['dependency:build-classpath', `-Dmdep.outputFile=${join(folder, 'libraries.txt')}`], { project: here });

  const libraries = [folder, built]
    .flatMap((place) => readFileSync(join(place, 'libraries.txt'), 'utf8').trim().split(delimiter))
    .map((file) => {
      if (!file.endsWith('.aar')) return file;
      const unpacked = join(folder, basename(file));
      mkdirSync(unpacked);
      execFileSync(java, ['sun.tools.jar.Main', 'xf', file, 'classes.jar'], { cwd: unpacked });
      return join(unpacked, 'classes.jar');
    });
  const classPath = [folder, join(built, 'classes'), ...libraries].join(delimiter);
  const lint = ['-proc:none', '-Xlint:all,-classfile,-path', '-Werror'];
  execFileSync(java, [
    'com.sun.tools.javac.Main',
    ...lint,
    '-cp',
    classPath,
    '-d',
    folder,
    join(here, 'FirstScreenTest.java'),
  ]);

  const properties = {
    'robolectric.offline': true,
    'robolectric.dependency.dir': dirname(libraries.find((file) => file.includes('android-all-instrumented'))),
    // The first screen asks for its feed. With no hosts, that look-up fails without leaving the machine.
    'jdk.net.hosts.file': join(folder, 'hosts'),
    'java.io.tmpdir': folder,
  };
  const flags = Object.entries(properties).map(([name, value]) => `-D${name}=${value}`);
  return () =>
    start(java, [...flags, '-cp', classPath, 'org.junit.runner.JUnitCore', 'FirstScreenTest'], { cwd: folder });
}
