import { bypassProxyForLoopback } from '../../common/processes/proxy.js';
import { Undo } from '../../common/processes/undo.js';
import type { Device } from '../devices/device.js';
import { Session, type SessionOptions } from './session.js';

// The client's own option comes too late for its first line, which would land in the JSON on stdout.
process.env.WDIO_LOG_LEVEL ??= 'silent';
bypassProxyForLoopback();
const { default: WebDriver } = await import('webdriver');

/** Opens a session where no WebdriverIO worker has made a WebDriver session for it. */
export async function connect(device: Device, options?: SessionOptions): Promise<Session> {
  const client = await WebDriver.newSession({
    ...device.address,
    headers: device.headers,
    connectionRetryTimeout: device.sessionTimeoutMs,
    capabilities: device.capabilities,
    logLevel: 'silent',
    connectionRetryCount: 0,
  });
  const undo = new Undo();
  undo.add(() => client.deleteSession());
  return Session.open(client, device, options, undo);
}
