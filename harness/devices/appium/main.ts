// The child process of startAppium.
import { freePort } from '../../../common/processes/ports.js';
import { deviceNamed, stopDevices } from './devices.js';
import { appiumHome } from './home.js';
import type { AppiumNews, AppiumOptions } from './server.js';

const {
  host = '127.0.0.1',
  warmDevices = [],
  warmApk,
  embeddedOnly,
  port,
  logFile,
} = JSON.parse(process.argv[2] ?? '{}') as AppiumOptions;

// Appium's own SIGTERM handler ends its sessions, which lets UiAutomator2 leave a phone as it found it.
process.on('disconnect', () => void stopDevices().then(() => process.emit('SIGTERM', 'SIGTERM') || process.exit(0)));

// A failure here comes back, with its message, when a session asks for the device or the APK.
for (const name of warmDevices) {
  deviceNamed(name)
    .then((device) => (warmApk ? device.install(warmApk) : undefined))
    .catch(() => {});
}

async function serve(): Promise<AppiumNews> {
  process.env.APPIUM_HOME = await appiumHome();
  const { main } = await import('appium');
  const chosen = await freePort(port, host);
  await main({
    address: host,
    port: chosen,
    allowInsecure: ['*:adb_shell'],
    useDrivers: embeddedOnly ? ['backcourt'] : [],
    loglevel: logFile ? 'error:debug' : 'error',
    logFile,
    logNoColors: true,
    throwInsteadOfExit: true,
  });
  return { port: chosen };
}

const news = await serve().catch((error: Error) => ({ failure: error.message }));
if (process.connected) process.send?.(news);
