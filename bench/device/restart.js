import { sample } from '../../dist/common/paths.js';
import { startDevices } from '../../dist/harness/devices/rig.js';
import { connect } from '../../dist/harness/journey/connect.js';
import { startServer } from '../../dist/server/index.js';
import { median, timed } from './measure.js';

/** Through Appium: the old process ended, data and server reset, and a new process idle on a screen that fetches nothing. */
export async function restartMs() {
  const rig = await startDevices({ app: sample.apk });
  const server = await startServer({ fixtures: [sample.fixtures] });
  try {
    const { session, close } = await connect(rig.slots[0], server);
    const times = [];
    for (let round = 0; round < 31; round++) {
      times.push(await timed(() => session.reset().then(() => session.launch({ deepLink: 'courtside://account' }))));
    }
    await close();
    return median(times);
  } finally {
    await Promise.all([server.stop(), rig.stop()]);
  }
}
