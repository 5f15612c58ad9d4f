import { errors } from 'appium/driver.js';
import type { EmbeddedDevice, InstalledPackage } from '../embedded/device.js';
import { launcherWords } from './intent.js';

/** `app` is a path or an http(s) URL. */
export async function installApp(device: EmbeddedDevice, app: string): Promise<InstalledPackage> {
  if (!/^https?:\/\//.test(app)) return device.install(app);
  const response = await fetch(app).catch((error: Error) => {
    throw new errors.InvalidArgumentError(
      `Could not download ${app}: ${(error.cause instanceof Error ? error.cause : error).message}`,
    );
  });
  if (!response.ok) throw new errors.InvalidArgumentError(`Could not download ${app}: status ${response.status}.`);
  return device.install(new Uint8Array(await response.arrayBuffer()));
}

export async function findApp(device: EmbeddedDevice, appId: string): Promise<InstalledPackage | undefined> {
  return (await device.packages()).find(({ packageName }) => packageName === appId);
}

export async function frontActivity(device: EmbeddedDevice): Promise<{ packageName?: string; activity?: string }> {
  const component = (await device.packages()).find((app) => app.frontActivity)?.frontActivity;
  const [packageName, activity] = component?.split('/') ?? [];
  return { packageName, activity };
}

/** Starts an activity, and throws where `am` would only print an error. */
export async function startOrThrow(device: EmbeddedDevice, words: string[]): Promise<void> {
  const error = /^Error: (.*)/ms.exec(await device.startActivity(words))?.[1];
  if (error) throw new errors.UnknownError(error.trim());
}

export async function activateApp(device: EmbeddedDevice, appId: string): Promise<void> {
  const app = await findApp(device, appId);
  if (!app?.launcherActivity) {
    throw new errors.InvalidArgumentError(`${appId} ${app ? 'has no launcher activity' : 'is not installed'}.`);
  }
  await startOrThrow(device, launcherWords(app.launcherActivity));
}

/** Appium's codes: 0 not installed, 1 not running, 3 in the background, 4 in front. */
export async function appState(device: EmbeddedDevice, appId: string): Promise<number> {
  const app = await findApp(device, appId);
  if (!app) return 0;
  if (app.pid === null) return 1;
  return app.frontActivity ? 4 : 3;
}
