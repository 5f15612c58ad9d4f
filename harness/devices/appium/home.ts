import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { cacheDir } from '../../../common/cache-dir.js';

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
  const home = join(cacheDir(), 'appium', createHash('sha256').update(manifest).digest('hex').slice(0, 16));
  const file = join(home, 'node_modules', '.cache', 'appium', 'extensions.yaml');
  if (!existsSync(file)) {
    await mkdir(dirname(file), { recursive: true });
    const part = `${file}.${randomUUID()}`;
    await writeFile(part, manifest);
    await rename(part, file);
  }
  return home;
}

async function describeDriver(packageName: string): Promise<[string, object]> {
  const file = createRequire(import.meta.url).resolve(`${packageName}/package.json`);
  const { name, version, appium } = JSON.parse(await readFile(file, 'utf8')) as DriverPackage;
  const { driverName, ...details } = appium;
  const install = { installType: 'local', installSpec: dirname(file), installPath: dirname(file) };
  return [driverName, { ...details, ...install, pkgName: name, version, appiumVersion: '^3.0.0' }];
}
