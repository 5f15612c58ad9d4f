import { startDevices } from '../../dist/harness/devices/start.js';
import { connect } from '../../dist/harness/session/connect.js';

/** A session as the commands have one, with Appium in a process of its own. */
export async function withAppium(apk, options, work) {
  const { devices, stop } = await startDevices({ app: apk });
  let session;
  try {
    session = await connect(devices[0], options);
    return await work(session);
  } finally {
    await session?.close();
    await stop();
  }
}
