import { join } from 'node:path';
import { buildAndroid } from '../../scripts/lib/android.js';
import { root } from '../../scripts/lib/process.js';

/** Builds one of android-app/test-apps unless it is up to date, and returns its APK. */
export async function testApp(name: 'platform' | 'jetpack' | 'late-work' | 'java-library' | 'current' | 'current-r8') {
  await buildAndroid([`test-apps/${name}`]);
  return join(root, 'android-app', 'test-apps', name, 'target', `${name}-app.apk`);
}
