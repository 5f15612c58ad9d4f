// What holds for a real Android device whether its shell is reached by adb or through a remote Appium.
import { EnvironmentError } from '../../../common/errors.js';
import type { AppInfo } from '../../instrument/instrument.js';
import type { AttachRequest, DeviceControls } from '../device.js';
import { mobile, type Shell } from '../driver.js';
import { processesOf, taskHasGone } from './processes.js';
import { forgetRotation } from './screen.js';

export interface DeviceFacts {
  apiLevel: number;
  isEmulator: boolean;
}

const lowestApiLevel = 26;

export async function readFacts(name: string, shell: Shell, app: AppInfo): Promise<DeviceFacts> {
  const names = ['ro.build.version.sdk', 'ro.kernel.qemu', 'ro.boot.qemu'];
  const [level, ...qemu] = await Promise.all(names.map((property) => shell('getprop', property)));
  const apiLevel = Number(level);
  if (apiLevel < Math.max(lowestApiLevel, app.minSdk)) {
    const who = apiLevel < app.minSdk ? `${app.packageName} needs ${app.minSdk}` : `Appium needs ${lowestApiLevel}`;
    throw new EnvironmentError(`The device ${name} has API level ${level}, and ${who}. Use a newer device.`);
  }
  return { apiLevel, isEmulator: qemu.includes('1') };
}

/** The runtime permissions that the app holds now. `pm grant` refuses any other kind. */
export async function grantedPermissions(shell: Shell, { packageName }: AppInfo): Promise<string[]> {
  const dump = await shell('dumpsys', 'package', packageName);
  const section = /^ *runtime permissions:\r?\n((?: +\S+: granted=.*\r?\n?)*)/m.exec(dump)?.[1] ?? '';
  return [...section.matchAll(/(\S+): granted=true/g)].map(([, permission = '']) => permission);
}

/** The controls of a real device that need only its shell. */
export function shellControls(
  shell: Shell,
  { driver, app }: AttachRequest,
  permissions: string[],
): Pick<DeviceControls, 'android' | 'afterClear' | 'forgetRotation'> {
  return {
    android: processesOf(shell, app),
    async afterClear() {
      const grants = permissions.map((permission) => shell('pm', 'grant', app.packageName, permission));
      // Android may kill UiAutomator2's server when the network changes. If it did, this asks for a new session.
      await Promise.all([...grants, taskHasGone(shell, app), mobile(driver, 'deviceInfo')]);
    },
    forgetRotation: () => forgetRotation(shell),
  };
}

/** The harness installs and launches the app itself, so UiAutomator2 needs neither aapt2 nor its settings app. */
export function leanCapabilities(app: AppInfo): Record<string, unknown> {
  const appium = {
    appPackage: app.packageName,
    // Given both names, the driver looks nothing up. It never starts this activity.
    appActivity: app.launcherActivity ?? '.None',
    autoLaunch: false,
    noReset: true,
    newCommandTimeout: 0,
    skipDeviceInitialization: true,
    skipUnlock: true,
    mockLocationApp: '',
    disableWindowAnimation: true,
    suppressKillServer: true,
    // Some vendors refuse `settings put global`, and the server's look-ups work without it.
    ignoreHiddenApiPolicyError: true,
    logcatFilterSpecs: ['*:I'],
    // A spinner never gives the idle screen that each look-up would wait for.
    'settings[waitForIdleTimeout]': 0,
    // UiScrollable would wait this long for a list on a screen that has none. Specs and steps do their own waiting.
    'settings[waitForSelectorTimeout]': 0,
    adbExecTimeout: 60_000,
    uiautomator2ServerInstallTimeout: 90_000,
    uiautomator2ServerLaunchTimeout: 90_000,
  };
  const prefixed = Object.entries(appium).map(([name, value]) => [`appium:${name}`, value] as const);
  return { platformName: 'Android', ...Object.fromEntries(prefixed) };
}
