import { mobile, type Driver } from './driver.js';

/** How a device reaches the harness. It is plain data, because the launcher hands it to a worker process. */
export type DeviceLink = { kind: 'embedded' };

/** The harness's loopback ports. */
export interface Ports {
  control: number;
  mock: number;
}

/** A device that has been pointed at one worker's ports. */
export interface Wiring {
  /** Where the app finds the mock, on the host that its control line goes to. */
  proxyPort: number;
  /** Restores what clearing the app's data takes away. */
  afterClear(): Promise<void>;
  /** Leaves the device as it was found. */
  close(): Promise<void>;
}

export async function wire(_link: DeviceLink, driver: Driver, ports: Ports): Promise<Wiring> {
  await mobile(driver, 'shell', { command: 'setprop', args: ['debug.backcourt.server', `127.0.0.1:${ports.control}`] });
  return { proxyPort: ports.mock, afterClear: () => Promise.resolve(), close: () => Promise.resolve() };
}
