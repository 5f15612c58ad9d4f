import { InputError } from '../../server/errors.js';
import { startAppium } from './appium/server.js';
import { ensureRuntime } from './embedded/runtime.js';
import { instrument, type InstrumentedApp, type InstrumentOptions } from './instrument.js';
import type { DeviceLink } from './wiring.js';

export interface RigOptions extends InstrumentOptions {
  app: string;
  /** `embedded`, an adb serial or the URL of an Appium server. */
  devices?: string[];
  workers?: number;
  isolate?: boolean;
}

/** One device, and all that a worker needs to use it. */
export interface Slot {
  name: string;
  connection: { protocol: string; hostname: string; port: number; path: string };
  capabilities: Record<string, unknown>;
  link: DeviceLink;
  /** Whether no connection can leave the device for anywhere but the harness. */
  isolated: boolean;
  app: InstrumentedApp;
}

/** The instrumented app, Appium and the devices of one run. */
export interface Rig {
  slots: Slot[];
  stop(): Promise<void>;
}

export async function startRig({
  app: apk,
  devices = ['embedded'],
  workers = 1,
  ...options
}: RigOptions): Promise<Rig> {
  const other = devices.find((device) => device !== 'embedded');
  if (other) throw new InputError(`The device "${other}" is unknown. Use embedded.`);
  const names = Array.from({ length: workers }, (_, index) => `embedded-${index + 1}`);

  const app = await instrument(apk, options);
  if (!app.hasVolley) options.onProgress?.(`${apk} has no Volley, so only the server's side of its traffic is seen.`);
  await ensureRuntime(options.onProgress);
  const appium = await startAppium({ warmDevices: names, warmApk: app.apk, embeddedOnly: true });
  const { hostname, port } = new URL(appium.url);
  const slots = names.map((name) => ({
    name,
    connection: { protocol: 'http', hostname, port: Number(port), path: '/' },
    capabilities: {
      platformName: 'Android',
      'appium:automationName': 'Backcourt',
      'appium:udid': name,
      'appium:app': app.apk,
      'appium:appPackage': app.packageName,
      'appium:autoLaunch': false,
      'appium:noReset': true,
      'appium:newCommandTimeout': 0,
    },
    link: { kind: 'embedded' as const },
    isolated: true,
    app,
  }));
  return { slots, stop: () => appium.stop() };
}
