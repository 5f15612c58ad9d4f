import { join } from 'node:path';
import { buildAndroid, buildMinified } from '../../scripts/lib/android.js';
import { root } from '../../scripts/lib/process.js';

/** Where the build of a test app leaves a file. */
export const builtFile = (app: string, name: string) => join(root, 'android-app', 'test-apps', app, 'target', name);

/** Builds one of android-app/test-apps unless it is up to date, and returns its APK. */
export async function testApp(
  name:
    | 'awkward'
    | 'connections'
    | 'platform'
    | 'jetpack'
    | 'late-work'
    | 'java-library'
    | 'okhttp-bare'
    | 'current'
    | 'current-r8'
    | 'sample-r8'
    | 'old-volley-r8',
) {
  await buildAndroid([`test-apps/${name}`]);
  return builtFile(name, `${name}-app.apk`);
}

/** The late-work app after R8, built unless it is up to date. */
export async function minifiedLateWork() {
  await buildMinified('test-apps/late-work');
  return builtFile('late-work', 'late-work-app-r8.apk');
}

export const okHttpVersions = ['3.8', '3.12', '4', '5'] as const;

/** The APK of the OkHttp lab on one version of OkHttp, built unless it is up to date. */
export async function okHttpApp(version: (typeof okHttpVersions)[number], build: 'plain' | 'r8' = 'plain') {
  const name = `okhttp-${version}`;
  await buildAndroid([`test-apps/${name}`]);
  return builtFile(name, `${name}-app${build === 'r8' ? '-r8' : ''}.apk`);
}
