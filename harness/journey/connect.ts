import type { Client, default as WebDriver } from 'webdriver';
import type { MockServer } from '../../server/index.js';
import type { Device } from '../devices/rig.js';
import { Session, type SessionOptions } from '../session/session.js';

export interface Connection {
  client: Client;
  session: Session;
  close(): Promise<void>;
}

export async function loadClient(): Promise<typeof WebDriver> {
  // The client's own option comes too late for its first line, which would land in the JSON on stdout.
  process.env.WDIO_LOG_LEVEL ??= 'silent';
  return (await import('webdriver')).default;
}

/** A session on a device with the plain WebDriver client, for commands that run no specs. */
export async function connect(slot: Device, server: MockServer, options?: SessionOptions): Promise<Connection> {
  const client = await (
    await loadClient()
  ).newSession({
    ...slot.connection,
    headers: slot.headers,
    connectionRetryTimeout: slot.sessionTimeoutMs,
    capabilities: slot.capabilities,
    logLevel: 'silent',
    connectionRetryCount: 0,
  });
  const leave = (): Promise<unknown> => client.deleteSession().catch(() => undefined);
  try {
    const session = await Session.open(client, server, slot, options);
    session.crashIsFatal = () => false;
    return { client, session, close: () => session.close().then(leave).then() };
  } catch (error) {
    await leave();
    throw error;
  }
}
