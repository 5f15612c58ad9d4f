// The child process of startAppium.
import { freePort } from '../../../common/processes/ports.js';
import { deviceNamed, stopDevices } from './devices.js';
import { appiumHome } from './home.js';
import type { AppiumOptions } from './server.js';

const options = JSON.parse(process.argv[2] ?? '{}') as AppiumOptions;
const { host = '127.0.0.1', warmApk, sdkRoot } = options;

// Appium's own SIGTERM handler ends its sessions, which lets UiAutomator2 leave a phone as it found it.
process.stdin.resume().on('end', () => {
  void stopDevices().then(() => process.emit('SIGTERM', 'SIGTERM') || process.exit(0));
});
// A parent that was killed reads no more, and that must not cut the clean-up short.
for (const output of [process.stdout, process.stderr]) output.on('error', () => {});

// Importing Appium blocks this thread, so each JVM is spawned first, and boots meanwhile.
for (const name of options.warmDevices ?? []) {
  await new Promise<void>((proceed) => {
    deviceNamed(name, proceed)
      .then((device) => (warmApk ? device.install(warmApk) : undefined))
      // A failure comes back, with its message, when a session asks for the device or the APK.
      .catch(() => {})
      .finally(proceed);
  });
}

try {
  if (sdkRoot) process.env.ANDROID_HOME = sdkRoot;
  process.env.APPIUM_HOME = await appiumHome();
  const { main } = await import('appium');
  const port = await freePort(options.port, host);
  await main({
    address: host,
    port,
    // Appium Inspector lists the sessions that it can attach to.
    allowInsecure: ['*:adb_shell', '*:session_discovery'],
    useDrivers: sdkRoot ? [] : ['backcourt'],
    loglevel: 'error',
    logNoColors: true,
    throwInsteadOfExit: true,
  });
  process.stdout.write(`${JSON.stringify({ port })}\n`);
} catch (error) {
  process.stderr.write((error as Error).message);
  await stopDevices();
  process.exit(1);
}
