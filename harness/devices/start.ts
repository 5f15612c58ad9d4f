import { markInUse, pruneCache } from '../../common/cache/prune.js';
import { InputError } from '../../common/errors.js';
import { bypassProxyForLoopback } from '../../common/processes/proxy.js';
import { Undo } from '../../common/processes/undo.js';
import { describeLeftAlone } from '../instrument/clients.js';
import { instrument } from '../instrument/instrument.js';
import { findDevice, prepareAdb } from './adb/prepare.js';
import { findSdk } from './adb/sdk.js';
import { startAppium } from './appium/server.js';
import type { Device, StartOptions } from './device.js';
import { prepareEmbedded } from './embedded/prepare.js';
import { ensureRuntime, runtimeDir } from './embedded/runtime.js';
import { findRemote } from './remote/prepare.js';

export interface RunningDevices {
  /** One for each worker. */
  devices: Device[];
  /** Stops Appium and puts each device back as it was found. */
  stop: () => Promise<void>;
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

/** Instruments the app, and makes Appium and the devices of one run ready for it. */
export async function startDevices(options: StartOptions): Promise<RunningDevices> {
  const { onProgress, grantPermissions = true } = options;
  const names = devicesForWorkers([options.device ?? 'embedded'].flat(), options.workers);
  const embedded = names.filter((name) => name === 'embedded').map((_, index) => `embedded-${index + 1}`);
  const sdk = names.some(isAdb) ? findSdk() : undefined;
  const undo = new Undo();
  bypassProxyForLoopback();
  // Last of all, when everything that this run needs has been marked as in use.
  undo.add(pruneCache);
  markInUse(runtimeDir());

  return undo.onFailureOf(async () => {
    const found = await Promise.all(names.filter(isRemote).map((url, index) => findRemote(url, index, options)));
    const app = await instrument(options.app, options);
    for (const line of describeLeftAlone(options.app, app.clients)) onProgress?.(line);
    const remote = found.map((describe) => describe(app));
    if (remote.length === names.length) return { devices: remote, stop: undo.run };

    const phones = sdk ? await all(names.filter(isAdb).map((name) => findDevice(name, sdk, options, undo))) : [];
    // An AVD's name and a serial may turn out to be the same device.
    devicesForWorkers(['embedded', ...phones.map(({ serial }) => serial)]);
    if (embedded.length > 0) await ensureRuntime(onProgress);
    const starting = startAppium({ warmDevices: embedded, warmApk: app.apk, sdkRoot: sdk?.root }, onProgress);
    const stopAppium = async (): Promise<void> => (await starting).stop();
    starting.catch(() => undefined);
    undo.add(stopAppium);
    const prepared = await all(phones.map((adb) => prepareAdb(adb, app, options, undo)));
    // Appium's sessions have to end before the devices are put back.
    undo.add(stopAppium);

    const { hostname, port } = new URL((await starting).url);
    const address = { protocol: 'http', hostname, port: Number(port), path: '/' };
    const local = [...prepared, ...embedded.map((name) => prepareEmbedded(name, app, grantPermissions))];
    return { devices: [...local.map((device) => ({ ...device, address })), ...remote], stop: undo.run };
  });
}

/** Lets every part finish before it reports a failure, so that nothing is started after the clean-up. */
async function all<T>(parts: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(parts);
  return Promise.all(parts);
}
