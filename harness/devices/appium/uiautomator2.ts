// Parts of the real UiAutomator2 driver, so that they mean the same on both devices. Its packages do not export these
// files, and take seconds to load whole. Their versions are pinned, and tests cover each path.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Driver, MethodMap } from '@appium/types';

const uiAutomator2 = import.meta.resolve('appium-uiautomator2-driver/package.json');
const android = pathToFileURL(createRequire(uiAutomator2).resolve('appium-android-driver/package.json'));

function load<T>(from: string | URL, file: string): Promise<T> {
  return import(new URL(`build/lib/${file}`, from).href) as Promise<T>;
}

type Converter = (css: string, appPackage?: string) => Promise<{ strategy: string; selector: string }>;

export const cssToNative: Converter = async (css, appPackage) => {
  const { cssToNativeLocator } = await load<{ cssToNativeLocator: Converter }>(uiAutomator2, 'css/index.js');
  return cssToNativeLocator(css, appPackage);
};

/** `date` is what the device's `date +%Y-%m-%dT%T%z` prints, and `format` is one of Day.js. */
export async function formatDeviceTime(date: string, format?: string): Promise<string> {
  type Time = { getDeviceTime: (this: object, format?: string) => Promise<string> };
  const { getDeviceTime } = await load<Time>(android, 'commands/time.js');
  return getDeviceTime.call({ adb: { shell: () => date }, log: { debug() {}, warn() {} } }, format);
}

const { newMethodMap: androidRoutes } = await load<{ newMethodMap: object }>(android, 'method-map.js');

/** The routes that UiAutomator2 adds to Appium's own, most of them for older clients. */
export const addedRoutes = {
  ...androidRoutes,
  '/session/:sessionId/appium/device/get_clipboard': {
    POST: { command: 'getClipboard', payloadParams: { optional: ['contentType'] } },
  },
  '/session/:sessionId/log': { POST: { command: 'getLog', payloadParams: { required: ['type'] } } },
  '/session/:sessionId/log/types': { GET: { command: 'getLogTypes' } },
} as MethodMap<Driver>;
