// Measures that need the device's own figures, and so run the Appium driver in this process.
import { join } from 'node:path';
import { packageRoot } from '../../dist/common/paths.js';
import { EmbeddedDriver } from '../../dist/harness/devices/appium/driver.js';
import { instrument } from '../../dist/harness/instrument/instrument.js';
import { Session } from '../../dist/harness/session/session.js';
import { buildAndroid } from '../../scripts/lib/android.js';
import { median } from './measure.js';

export async function testApp(name) {
  await buildAndroid([`test-apps/${name}`]);
  return join(packageRoot, 'android-app', 'test-apps', name, 'target', `${name}-app.apk`);
}

export async function withSession(apk, options, work) {
  const app = await instrument(apk);
  const driver = new EmbeddedDriver();
  driver.log.unwrap().level = 'silent';
  driver.allowInsecure = ['*:adb_shell'];
  const capabilities = { platformName: 'Android', 'appium:app': app.apk, 'appium:autoLaunch': false };
  await driver.createSession({ alwaysMatch: { ...capabilities, 'appium:newCommandTimeout': 0 } });
  const client = {
    executeScript: (script, args) => driver.execute(script, args),
    getLogs: (type) => driver.getLog(type),
  };
  const device = { name: 'embedded-1', app, access: { kind: 'embedded', grantPermissions: false } };
  const session = await Session.open(client, device, { ...options, idleTimeoutMs: 600_000 });
  try {
    return await work(session, driver.device);
  } finally {
    await session.close();
    await driver.device.stop();
  }
}

export const kibibyte = { text: 'x'.repeat(1024) };

/** The same app fetches from the same server, woven and as it was built, in turns. */
export async function roundTripRatio() {
  const apk = await testApp('load');
  const count = 1500;
  return withSession(apk, {}, async (session, device) => {
    const url = session.server.url('/load');
    const medianNanos = async (file, launch) => {
      await device.install(file);
      await session.reset();
      await device.clearLogcat();
      session.server.stub('GET /load', kibibyte);
      await launch();
      for (let from = 0; ;) {
        const { lines, next } = await device.readLogcat(from, 60_000);
        const [, word, value] = /load +: (median|failed) (.*)/.exec(lines.join('\n')) ?? [];
        if (word === 'failed' || lines.length === 0) throw new Error(`The load app failed: ${value}`);
        if (word) return Number(value);
        from = next;
      }
    };
    const component = `${session.device.app.packageName}/.LoadActivity`;
    const [withProbe, without] = [[], []];
    for (let round = 0; round < 7; round++) {
      without.push(
        await medianNanos(apk, () =>
          device.startActivity(['-n', component, '--es', 'url', url, '--ei', 'count', `${count}`]),
        ),
      );
      withProbe.push(await medianNanos(session.device.app.apk, () => session.launch({ extras: { url, count } })));
    }
    console.error(
      `a round trip: ${Math.round(median(withProbe) / 1000)} µs with the probe, ${Math.round(median(without) / 1000)} µs without`,
    );
    return median(withProbe.map((nanos, round) => nanos / without[round]));
  });
}
