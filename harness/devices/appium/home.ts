import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { markInUse } from '../../../common/cache/prune.js';
import { cacheDir, digest } from '../../../common/cache-dir.js';
import { writeFileAtomic } from '../../../common/files.js';

interface DriverPackage {
  name: string;
  version: string;
  appium: { driverName: string };
}

/**
 * A private APPIUM_HOME that lists our driver and UiAutomator2 where npm put them. It is what
 * `appium driver install --source=local` would write, without running npm.
 */
export async function appiumHome(): Promise<string> {
  const drivers = await Promise.all(['backcourt', 'appium-uiautomator2-driver'].map(describeDriver));
  const manifest = JSON.stringify({ drivers: Object.fromEntries(drivers), plugins: {}, schemaRev: 4 });
  const home = join(cacheDir(), 'appium', digest(manifest));
  const file = join(home, 'node_modules', '.cache', 'appium', 'extensions.yaml');
  markInUse(home);
  if ((await readFile(file, 'utf8').catch(() => '')) !== manifest) await writeFileAtomic(file, manifest);
  return home;
}

async function describeDriver(packageName: string): Promise<[string, object]> {
  const file = createRequire(import.meta.url).resolve(`${packageName}/package.json`);
  const { name, version, appium } = JSON.parse(await readFile(file, 'utf8')) as DriverPackage;
  const { driverName, ...details } = appium;
  const install = { installType: 'local', installSpec: dirname(file), installPath: dirname(file) };
  return [driverName, { ...details, ...install, pkgName: name, version, appiumVersion: '^3.0.0' }];
}
