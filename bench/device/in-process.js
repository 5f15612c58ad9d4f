// Measures that need the device's own figures, and so run the Appium driver in this process.
import { join } from 'node:path';
import { packageRoot } from '../../dist/common/paths.js';
import { EmbeddedDriver } from '../../dist/harness/devices/appium/driver.js';
import { instrument } from '../../dist/harness/instrument/instrument.js';
import { Session } from '../../dist/harness/session/session.js';
import { buildAndroid } from '../../scripts/lib/android.js';
import { project } from './measure.js';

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
    return await work(session, driver.device, driver);
  } finally {
    await session.close();
    await driver.device.stop();
  }
}

export const kibibyte = { text: 'x'.repeat(1024) };

/** A fixture file that fills the Compose app's list. */
export function courts() {
  const json = Array.from({ length: 60 }, (_, id) => ({ id, name: `Court ${id}` }));
  const stubs = [{ request: 'GET /courts', reply: { json } }];
  return join(project({ 'courts.json': JSON.stringify({ backcourt: 1, stubs }) }), 'courts.json');
}
