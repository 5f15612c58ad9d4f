import { InputError } from '../../common/errors.js';
import { findJava } from '../../common/processes/java.js';
import { Undo } from '../../common/processes/undo.js';
import { instrument, type InstrumentedApp, type InstrumentOptions } from '../instrument/instrument.js';
import { findSdk } from './adb/sdk.js';
import { findDevice, prepareDevice } from './adb/slot.js';
import { startAppium, type Appium } from './appium/server.js';
import { ensureRuntime } from './embedded/runtime.js';
import { findRemote } from './remote/slot.js';
import type { DeviceAccess } from './wiring.js';

/** How a device is set up. docs/devices.md has the details. */
export interface DeviceSettings {
  /** Keeps an adb device in airplane mode for the whole run, so that the app can reach nothing but the mock. */
  isolate?: boolean;
  /** Lets a phone's copy of the app be removed, with its data, if another key signed it or it is newer. */
  replaceApp?: boolean;
  /** `HOST` or `HOST:PORT`: where a remote device and its node reach this machine. */
  advertise?: string;
  /** Whether the app starts with its runtime permissions. True by default. */
  grantPermissions?: boolean;
}

export interface DevicesOptions extends InstrumentOptions, DeviceSettings {
  app: string;
  /** Each is `embedded`, an adb serial, the name of an AVD, or the URL of an Appium server or a Selenium Grid. */
  devices?: string[];
  /** One for each device by default. */
  workers?: number;
}

/** One device, and all that a worker needs to use it. */
export interface Device {
  name: string;
  connection: { protocol: string; hostname: string; port: number; path: string };
  /** To be sent with every WebDriver command. */
  headers?: Record<string, string>;
  /** How long a new session may take, where that can be longer than the client's two minutes. */
  sessionTimeoutMs?: number;
  capabilities: Record<string, unknown>;
  link: DeviceAccess;
  app: InstrumentedApp;
  /** Whether the app can reach nothing but the harness. */
  isolated: boolean;
}

/** The instrumented app, Appium and the devices of one run. */
export interface RunningDevices {
  slots: Device[];
  stop(): Promise<void>;
}

const isRemote = (device: string): boolean => /^https?:\/\//i.test(device);
export const isAdb = (device: string): boolean => device !== 'embedded' && !isRemote(device);

/** The device of each worker. Only `embedded` and a URL can serve more than one. */
export function devicesForWorkers(devices: string[], workers = devices.length): string[] {
  if (devices.length === 0 || devices.includes('')) throw new InputError('A device is not named. Use embedded.');
  const twice = devices.find((device, index) => isAdb(device) && devices.indexOf(device) < index);
  if (twice) throw new InputError(`The device ${twice} is named twice, but it can serve only one worker.`);
  const shared = devices.filter((device) => !isAdb(device));
  if (workers > devices.length && shared.length === 0) {
    throw new InputError(`${workers} workers need ${workers} devices. Give --device once for each, or add embedded.`);
  }
  return Array.from({ length: workers }, (_, n) => devices[n] ?? shared[(n - devices.length) % shared.length] ?? '');
}

export async function startDevices(options: DevicesOptions): Promise<RunningDevices> {
  const { app: apk, onProgress, grantPermissions = true } = options;
  const devices = devicesForWorkers(options.devices ?? ['embedded'], options.workers);
  const embedded = devices.filter((device) => device === 'embedded').map((_, index) => `embedded-${index + 1}`);
  const sdk = devices.some(isAdb) ? findSdk() : undefined;
  const undo = new Undo();

  return undo.onFailureOf(async () => {
    const remotes = await Promise.all(devices.filter(isRemote).map((url, index) => findRemote(url, index, options)));
    const app = await instrument(apk, options);
    if (!app.hasVolley) onProgress?.(`${apk} has no Volley, so only the server's side of its traffic is seen.`);
    const slots = remotes.map((slotFor) => slotFor(app));
    if (remotes.length === devices.length) return { slots, stop: undo.run };

    const phones = sdk ? await all(devices.filter(isAdb).map((name) => findDevice(name, sdk, options, undo))) : [];
    devicesForWorkers(['embedded', ...phones.map(({ serial }) => serial)]);
    if (embedded.length > 0) await findJava().then(() => ensureRuntime(onProgress));
    const warm = { warmDevices: embedded, warmApk: app.apk };
    const starting = startAppium({ ...warm, embeddedOnly: !sdk, env: sdk && { ANDROID_HOME: sdk.root } }, onProgress);
    const stopAppium = async (): Promise<void> => (await starting).stop();
    starting.catch(() => undefined);
    undo.add(stopAppium);
    const prepared = await all(phones.map((adb) => prepareDevice(adb, app, options, undo)));
    // Appium's sessions have to end before the devices are put back.
    undo.add(stopAppium);

    const connection = connectionTo(await starting);
    const local = [...prepared, ...embedded.map((name) => embeddedSlot(name, app, grantPermissions))];
    return { slots: [...local.map((slot) => ({ ...slot, connection })), ...slots], stop: undo.run };
  });
}

/** Lets every part finish before it reports a failure, so that nothing is started after the clean-up. */
async function all<T>(parts: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(parts);
  return Promise.all(parts);
}

function connectionTo(appium: Appium): Device['connection'] {
  const { hostname, port } = new URL(appium.url);
  return { protocol: 'http', hostname, port: Number(port), path: '/' };
}

function embeddedSlot(name: string, app: InstrumentedApp, grantPermissions: boolean): Omit<Device, 'connection'> {
  return {
    name,
    capabilities: {
      platformName: 'Android',
      'appium:automationName': 'Backcourt',
      'appium:udid': name,
      'appium:app': app.apk,
      'appium:appPackage': app.packageName,
      'appium:autoLaunch': false,
      'appium:noReset': true,
      'appium:newCommandTimeout': 0,
    },
    link: { kind: 'embedded', grantPermissions },
    app,
    isolated: true,
  };
}
