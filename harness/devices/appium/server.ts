import { EnvironmentError } from '../../../common/errors.js';
import { built } from '../../../common/paths.js';
import { startChild, type Child } from '../../../common/processes/child.js';

export interface AppiumOptions {
  /** Embedded devices to boot while Appium loads. */
  warmDevices?: string[];
  /** An APK to install on each of them. */
  warmApk?: string;
  /** The Android SDK. Without one the UiAutomator2 driver is left out, which saves the time to load it. */
  sdkRoot?: string;
  /** Loopback by default. */
  host?: string;
  /** A free one by default. */
  port?: number;
}

/** Stopping it stops its embedded devices too. */
export interface Appium extends Child {
  url: string;
}

/** Starts Appium in a child process that ends when this one does. */
export async function startAppium(options: AppiumOptions = {}, onDeath?: (message: string) => void): Promise<Appium> {
  const script = built('harness/devices/appium/main.js');
  // A test runner's loader hooks would only slow the server down.
  const env = { NODE_OPTIONS: process.env.NODE_OPTIONS?.replace(/--(import|loader)[= ]\S*tsx\S*/g, '') };
  const child = startChild(process.execPath, [script, JSON.stringify(options)], { env });
  const announcement = await child.announcement;
  if (!announcement) throw new EnvironmentError(`Appium did not start: ${await child.exited}`);

  let stopping = false;
  const stop = (): Promise<void> => {
    stopping = true;
    return child.stop();
  };
  // Its clients would only report a refused connection. Ctrl-C reaches it too, and it then exits with 0.
  void child.exited.then((how) => {
    if (!stopping && !how.startsWith('exit code 0')) onDeath?.(`Appium has died: ${how}`);
  });
  return { ...child, url: `http://${options.host ?? '127.0.0.1'}:${announcement.port}`, stop };
}
