import { sample } from '../../dist/common/paths.js';
import { startDevices } from '../../dist/harness/devices/start.js';
import { connect } from '../../dist/harness/session/connect.js';
import { median, timed } from './measure.js';

/** Through Appium: the old process ended, data and server reset, and a new process idle on a screen that fetches nothing. */
export async function restartMs() {
  const { devices, stop } = await startDevices({ app: sample.apk });
  try {
    const session = await connect(devices[0], { fixtures: sample.fixtures });
    const times = [];
    for (let round = 0; round < 31; round++) {
      times.push(await timed(() => session.reset().then(() => session.launch({ deepLink: 'courtside://account' }))));
    }
    await session.close();
    return median(times);
  } finally {
    await stop();
  }
}
