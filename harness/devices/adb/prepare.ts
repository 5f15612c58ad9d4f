import { EnvironmentError } from '../../../common/errors.js';
import { pollUntil } from '../../../common/processes/poll.js';
import { freePort } from '../../../common/processes/ports.js';
import type { Undo } from '../../../common/processes/undo.js';
import type { InstrumentedApp } from '../../instrument/instrument.js';
import type { StartOptions, Device, AdbAccess } from '../device.js';
import { Adb, adbServer, listDevices, problemWith, type AdbServer } from './adb.js';
import { grantedPermissions, leanCapabilities, readFacts, type DeviceFacts } from './android.js';
import { bootTimeoutMs, hasBooted, listAvds, serialOfAvd, startEmulator } from './emulator.js';
import { installApp } from './install.js';
import { hasNetwork, isolate, networkBecomes, switchAirplaneMode, whyNoAirplaneMode } from './radios.js';
import { rememberRadios, rememberState } from './restore.js';
import { prepareScreen } from './screen.js';
import type { Sdk } from './sdk.js';

const installTimeoutMs = 300_000;
/** A device may have no network at all, which is no failure, so this wait is short. */
const firstNetworkTimeoutMs = 5000;

/** Finds the device with this serial, or the AVD with this name, which is started if it is not running. */
export async function findDevice(name: string, sdk: Sdk, { onProgress }: StartOptions, undo: Undo): Promise<Adb> {
  const server = adbServer(sdk.adb);
  const devices = await listDevices(server);
  const avds = devices.has(name) ? [] : await listAvds(sdk.emulator);
  const serial = avds.includes(name) ? await serialOfAvd(server, name) : name;
  if (serial === undefined) {
    onProgress?.(`Starting the emulator ${name}`);
    const emulator = await startEmulator(sdk.emulator ?? '', server, name);
    undo.add(() => emulator.stop());
    return new Adb(server, emulator.serial);
  }
  if (/^(offline|connecting|authorizing)/.test(devices.get(serial) ?? ''))
    await waitUntilOnline(server, serial, onProgress);
  const problem = problemWith(serial, await listDevices(server));
  if (problem)
    throw new EnvironmentError(avds.length > 0 ? `${problem}\nOr name an AVD: ${avds.join(', ')}.` : problem);
  const adb = new Adb(server, serial);
  if (await hasBooted(adb)) return adb;
  onProgress?.(`Waiting for ${serial} to boot`);
  if (await pollUntil(() => hasBooted(adb), bootTimeoutMs)) return adb;
  throw new EnvironmentError(`The device ${serial} did not finish booting in ${bootTimeoutMs / 1000} s. Restart it.`);
}

/** Any device is offline for a moment after adb's server starts, and an emulator is early in its boot. */
async function waitUntilOnline(
  server: AdbServer,
  serial: string,
  onProgress: StartOptions['onProgress'],
): Promise<void> {
  onProgress?.(`Waiting for ${serial} to come online`);
  const isOnline = async (): Promise<boolean> => (await listDevices(server)).get(serial) === 'device';
  await pollUntil(isOnline, serial.startsWith('emulator-') ? 60_000 : 3000);
}

/** Installs the app and sets the device up. `undo` is given what puts it back. */
export async function prepareAdb(
  adb: Adb,
  app: InstrumentedApp,
  options: StartOptions,
  undo: Undo,
): Promise<Omit<Device, 'address'>> {
  const facts = await readFacts(adb.serial, adb.shell, app);
  await rememberState(adb, undo);
  const radios = await prepareRadios(adb, facts, options, undo);
  await install(adb, app, facts, options, undo);
  await prepareScreen(adb.shell, undo);
  const permissions = options.grantPermissions === false ? [] : await grantedPermissions(adb.shell, app);
  const systemPort = await freePort();
  undo.add(() => adb.run(['forward', '--remove', `tcp:${systemPort}`]));
  return {
    name: adb.serial,
    // The first session installs and starts UiAutomator2's server, and each has 90 s.
    sessionTimeoutMs: 240_000,
    capabilities: {
      ...leanCapabilities(app),
      'appium:automationName': 'UiAutomator2',
      'appium:deviceName': adb.serial,
      'appium:udid': adb.serial,
      'appium:adbPort': adb.server.port,
      'appium:systemPort': systemPort,
    },
    access: { kind: 'adb', server: adb.server, serial: adb.serial, permissions, ...radios },
    app,
    isolated: options.isolate === true,
  };
}

async function prepareRadios(
  adb: Adb,
  facts: DeviceFacts,
  options: StartOptions,
  undo: Undo,
): Promise<Pick<AdbAccess, 'fixedAirplaneMode' | 'hasNetwork'>> {
  const obstacle = whyNoAirplaneMode(adb.serial, facts);
  if (obstacle) {
    if (options.isolate) throw new EnvironmentError(`The device ${adb.serial} cannot be isolated: ${obstacle}.`);
    options.onProgress?.(`On ${adb.serial}, going offline only cuts the connections to the mock: ${obstacle}.`);
    return { fixedAirplaneMode: false, hasNetwork: true };
  }
  await rememberRadios(adb, undo);
  if (options.isolate) {
    await isolate(adb);
    return { fixedAirplaneMode: true, hasNetwork: false };
  }
  // Airplane mode survives a restart, so an interrupted run may have left it on.
  await switchAirplaneMode(adb, false);
  await networkBecomes(adb, true, firstNetworkTimeoutMs);
  return { hasNetwork: (await hasNetwork(adb)) === true };
}

async function install(
  adb: Adb,
  app: InstrumentedApp,
  { isEmulator }: DeviceFacts,
  { replaceApp = false, grantPermissions = true, onProgress }: StartOptions,
  undo: Undo,
): Promise<void> {
  const flags = ['-r', ...(app.testOnly ? ['-t'] : []), ...(grantPermissions ? ['-g'] : [])];
  const installWith = (...more: string[]): Promise<string> =>
    adb.run(['install', ...flags, ...more, app.apk], installTimeoutMs);
  const uninstall = (): Promise<string> => adb.run(['uninstall', app.packageName]);
  const wasThere = (await adb.shell('pm', 'path', app.packageName).catch(() => '')) !== '';

  onProgress?.(`Installing ${app.packageName} on ${adb.serial}`);
  const installer = {
    device: adb.serial,
    mayReplace: isEmulator || replaceApp,
    install: installWith,
    installOldTarget: () => installWith('--bypass-low-target-sdk-block'),
    uninstall,
  };
  const replaced = await installApp(installer, app);
  // The woven copy has no network without a harness, and its key would block the next install of the real app.
  undo.add(wasThere && !replaced ? () => adb.shell('am', 'force-stop', app.packageName) : uninstall);
}
