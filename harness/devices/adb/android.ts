// What holds for a real Android device whether its shell is reached by adb or through a remote Appium.
import { EnvironmentError } from '../../../common/errors.js';
import type { AppInfo } from '../../instrument/instrument.js';

/** Runs one command, whose words it quotes, and returns the output. */
export type Shell = (...words: string[]) => Promise<string>;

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

export async function grant(shell: Shell, { packageName }: AppInfo, permissions: string[]): Promise<void> {
  await Promise.all(permissions.map((permission) => shell('pm', 'grant', packageName, permission)));
}

/** A session skips Appium's unlocking, which needs a helper app. A lock screen without a PIN gives way to this. */
export async function wake(shell: Shell): Promise<void> {
  await shell('input', 'keyevent', 'KEYCODE_WAKEUP');
  await shell('wm', 'dismiss-keyguard');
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
    logcatFilterSpecs: ['*:I'],
    // A spinner never gives the idle screen that each look-up would wait for.
    'settings[waitForIdleTimeout]': 0,
    adbExecTimeout: 60_000,
    uiautomator2ServerInstallTimeout: 90_000,
    uiautomator2ServerLaunchTimeout: 90_000,
  };
  const prefixed = Object.entries(appium).map(([name, value]) => [`appium:${name}`, value] as const);
  return { platformName: 'Android', ...Object.fromEntries(prefixed) };
}
