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
  const settings = {
    ...device.address,
    headers: device.headers,
    connectionRetryTimeout: device.sessionTimeoutMs,
    capabilities: device.capabilities,
    logLevel: 'silent',
    connectionRetryCount: 0,
  } as const;
  let session: Session | undefined = undefined;
  const watched = (name: string, command: (...args: unknown[]) => Promise<unknown>) =>
    async function (this: unknown, ...args: unknown[]): Promise<unknown> {
      await session?.lateInput.before(name, args);
      const result = await command.apply(this, args);
      await session?.lateInput.after(name);
      return result;
    };
  const client = await WebDriver.newSession(settings, undefined, undefined, watched);
  const undo = new Undo();
  undo.add(() => client.deleteSession());
  session = await Session.open(client, device, options, undo);
  return session;
}
