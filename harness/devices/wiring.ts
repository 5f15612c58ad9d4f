import type { InstrumentedApp } from '../instrument/instrument.js';
import { Adb } from './adb/adb.js';
import type { AdbAccess } from './adb/wiring.js';
import { mobile, type Driver } from './driver.js';
import { readStatus } from './remote/slot.js';
import type { RemoteAccess } from './remote/wiring.js';
import type { Device } from './rig.js';

/** How a device reaches the harness. It is plain data, because the launcher hands it to a worker process. */
export type DeviceAccess = { kind: 'embedded'; grantPermissions: boolean } | AdbAccess | RemoteAccess;

/** The system property from which the probe learns the harness's address. */
export const addressProperty = 'debug.backcourt.server';

export interface AttachRequest {
  driver: Driver;
  app: InstrumentedApp;
  /** The harness's loopback ports. */
  ports: { control: number; mock: number };
  /** Called if the link itself notices that the device has gone. */
  onLost: (cause: Error) => void;
}

/** A device that has been pointed at one worker's ports. */
export interface DeviceControls {
  /** Where the app finds the mock, on the host that its control line goes to. */
  proxyPort: number;
  /** Set where airplane mode has to stay as it is: on for isolation, or off because it would cut the device off. */
  fixedAirplaneMode?: boolean;
  /** The way to each port in words, for when it is broken. Absent where nothing lies between the app and the ports. */
  routes?: { control: string; mock: string; advice: string };
  /** Restores what clearing the app's data takes away. */
  afterClear(): Promise<void>;
  /** Resolves once the network has gone or come back. */
  setAirplaneMode(on: boolean): Promise<void>;
  /** Leaves the device as it was found. */
  close(): Promise<void>;
}

export async function wire(link: DeviceAccess, request: AttachRequest): Promise<DeviceControls> {
  if (link.kind === 'adb') return (await import('./adb/wiring.js')).attachAdb(link, request);
  if (link.kind === 'remote') return (await import('./remote/wiring.js')).attachRemote(link, request);
  const { driver, ports } = request;
  await mobile(driver, 'shell', { command: 'setprop', args: [addressProperty, `127.0.0.1:${ports.control}`] });
  const controls = await embeddedControls(request, link.grantPermissions);
  return { proxyPort: ports.mock, ...controls, close: () => Promise.resolve() };
}

/** The parts of an embedded device's wiring that are the same on this machine and on a remote node. */
export async function embeddedControls(
  { driver, app }: AttachRequest,
  grantPermissions: boolean,
): Promise<Pick<DeviceControls, 'afterClear' | 'setAirplaneMode'>> {
  const grant = async (): Promise<void> => {
    if (grantPermissions)
      await mobile(driver, 'changePermissions', { permissions: 'all', appPackage: app.packageName });
  };
  await grant();
  return {
    afterClear: grant,
    setAirplaneMode: async (airplaneMode) => void (await mobile(driver, 'setConnectivity', { airplaneMode })),
  };
}

/** Rejects if the device is known to be gone, which Appium would take minutes of retries to admit. */
export async function checkPresent({ name, link, headers }: Device): Promise<void> {
  if (link.kind === 'adb') await new Adb(link.server, link.serial).checkPresent();
  if (link.kind === 'remote') await readStatus(name, headers);
}
