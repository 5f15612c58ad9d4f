import { InputError } from '../../common/errors.js';
import { startDevices, type Device } from '../devices/rig.js';
import type { Connection } from '../journey/connect.js';
import type { SessionOptions } from '../session/session.js';
import { onInterrupt } from './interrupt.js';
import type { DeviceOptions } from './options.js';

/** Starts a server and one device for `work`, and stops both whatever happens. */
export async function onStage<T>(
  apk: string,
  { fixtures, device, keystore, ...options }: DeviceOptions & SessionOptions,
  work: (connection: Connection, slot: Device) => Promise<T>,
): Promise<T> {
  if (device && device.length > 1) throw new InputError('This command uses one device. Give --device once.');
  const started: (() => Promise<void>)[] = [];
  const stopAll = async (): Promise<void> => {
    for (const stop of started.splice(0).reverse()) await stop();
  };
  onInterrupt(stopAll);

  // The device takes longest, so it boots while the rest is loaded.
  const starting = startDevices({ ...options, app: apk, devices: device, keystore, onProgress: console.error });
  const stoppable = starting.catch(() => undefined);
  started.push(async () => (await stoppable)?.stop());
  try {
    const [{ startServer }, { connect, loadClient }] = await Promise.all([
      import('../../server/index.js'),
      import('../journey/connect.js'),
    ]);
    const server = await startServer({ fixtures });
    started.push(() => server.stop());
    await Promise.all([loadClient(), server.caCertificate()]);
    const [slot] = (await starting).slots;
    if (!slot) throw new InputError('There is no device to use.');
    const connection = await connect(slot, server, options);
    started.push(() => connection.close());
    return await work(connection, slot);
  } finally {
    await stopAll();
  }
}
