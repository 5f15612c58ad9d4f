import { setTimeout } from 'node:timers/promises';
import { errors } from 'appium/driver.js';
import type { Connectivity, EmbeddedDevice } from '../embedded/device.js';
import { activateApp, appState, findApp, frontActivity, installApp, startOrThrow } from './apps.js';
import { intentWords, type IntentArguments } from './intent.js';
import { runShell } from './shell.js';

/** Every argument that a command below reads, under UiAutomator2's name for it. */
export interface MobileArguments extends IntentArguments, Partial<Connectivity> {
  appId: string;
  appPath: string;
  appPackage?: string;
  url: string;
  wait?: boolean;
  stop?: boolean;
  seconds?: number;
  services?: keyof Connectivity | (keyof Connectivity)[];
  permissions: string | string[];
  type?: string;
  command: string;
  args?: string | string[];
  keycode: number;
  metastate?: number;
  elementId?: string;
  text: string;
  x?: number;
  y?: number;
  left?: number;
  top?: number;
  width?: number;
  height?: number;
}

/** What a command needs of the driver. */
interface CommandContext {
  device: EmbeddedDevice;
  appPackage?: string;
  ui(method: 'GET' | 'POST', route: string, body?: object): Promise<unknown>;
  assertFeatureEnabled(name: string): void;
}

interface MobileCommand {
  required?: (keyof MobileArguments)[];
  run(driver: CommandContext, args: MobileArguments): Promise<unknown>;
}

const homeKey = 3;

function gesture(route: string, required: string[] = []): MobileCommand {
  return {
    required: required as (keyof MobileArguments)[],
    run(driver, { elementId, x, y, ...args }) {
      const { left, top, width, height, ...rest } = args;
      const origin = elementId ? { ELEMENT: elementId } : undefined;
      const area = width === undefined ? undefined : { left, top, width, height };
      return driver.ui('POST', `appium/gestures/${route}`, { ...rest, origin, area, offset: { x, y } });
    },
  };
}

/** The `mobile:` commands, each with the arguments and the result that it has in UiAutomator2. */
export const mobileCommands: Record<string, MobileCommand> = {
  startActivity: {
    run: ({ device }, args) =>
      device.startActivity([...(args.wait ? ['-W'] : []), ...(args.stop ? ['-S'] : []), ...intentWords(args)]),
  },
  startService: { run: ({ device }, args) => device.startService(intentWords(args)) },
  broadcast: { run: ({ device }, args) => device.broadcast(intentWords(args)) },
  deepLink: {
    required: ['url'],
    run: ({ device }, { url, package: name }) =>
      startOrThrow(device, ['-a', 'android.intent.action.VIEW', '-d', url, ...(name ? ['-p', name] : [])]),
  },
  activateApp: { required: ['appId'], run: ({ device }, { appId }) => activateApp(device, appId) },
  terminateApp: { required: ['appId'], run: ({ device }, { appId }) => device.forceStop(appId) },
  clearApp: { required: ['appId'], run: ({ device }, { appId }) => device.clearData(appId) },
  queryAppState: { required: ['appId'], run: ({ device }, { appId }) => appState(device, appId) },
  isAppInstalled: { required: ['appId'], run: async ({ device }, { appId }) => Boolean(await findApp(device, appId)) },
  installApp: {
    required: ['appPath'],
    run: async ({ device }, { appPath }) => void (await installApp(device, appPath)),
  },
  removeApp: {
    required: ['appId'],
    run: async ({ device }, { appId }) =>
      Boolean(await findApp(device, appId)) && device.uninstall(appId).then(() => true),
  },
  backgroundApp: {
    async run({ device }, { seconds = -1 }) {
      const { packageName } = await frontActivity(device);
      await device.pressKey(homeKey);
      if (seconds < 0 || !packageName) return;
      await setTimeout(seconds * 1000);
      await activateApp(device, packageName);
    },
  },
  getCurrentActivity: { run: async ({ device }) => (await frontActivity(device)).activity ?? null },
  getCurrentPackage: { run: async ({ device }) => (await frontActivity(device)).packageName ?? null },
  getConnectivity: {
    async run({ device }, { services = ['wifi', 'data', 'airplaneMode'] }) {
      const state = await device.connectivity();
      return Object.fromEntries([services].flat().map((service) => [service, state[service]]));
    },
  },
  setConnectivity: {
    async run({ device }, { wifi, data, airplaneMode }) {
      if ((wifi ?? data ?? airplaneMode) === undefined) {
        throw new errors.InvalidArgumentError('Give at least one of wifi, data and airplaneMode.');
      }
      await device.connectivity({ wifi, data, airplaneMode });
    },
  },
  changePermissions: {
    required: ['permissions'],
    async run({ device, appPackage: own }, { permissions, appPackage = own, action = 'grant' }) {
      if (action !== 'grant' && action !== 'revoke')
        throw new errors.InvalidArgumentError('action is grant or revoke.');
      await device.permissions(appPackage ?? '', { [action]: [permissions].flat() });
    },
  },
  getPermissions: {
    async run({ device, appPackage: own }, { appPackage = own, type = 'requested' }) {
      const { requested, granted } = await device.permissions(appPackage ?? '');
      if (type === 'denied') return requested.filter((name) => !granted.includes(name));
      return type === 'granted' ? granted : requested;
    },
  },
  shell: {
    required: ['command'],
    run(driver, { command, args = [] }) {
      driver.assertFeatureEnabled('adb_shell');
      return runShell(driver.device, [command, ...[args].flat()]);
    },
  },
  pressKey: {
    required: ['keycode'],
    run: (driver, { keycode, metastate }) => driver.ui('POST', 'appium/device/press_keycode', { keycode, metastate }),
  },
  type: { required: ['text'], run: (driver, { text }) => driver.ui('POST', 'keys', { text }) },
  replaceElementValue: {
    required: ['elementId', 'text'],
    run: (driver, { elementId, text }) => driver.ui('POST', `element/${elementId}/value`, { text, replace: true }),
  },
  clickGesture: gesture('click'),
  longClickGesture: gesture('long_click'),
  scrollGesture: gesture('scroll', ['direction', 'percent']),
  swipeGesture: gesture('swipe', ['direction', 'percent']),
  deviceInfo: { run: (driver) => driver.ui('GET', 'appium/device/info') },
  // The device has no on-screen keyboard.
  isKeyboardShown: { run: () => Promise.resolve(false) },
  hideKeyboard: { run: () => Promise.resolve(false) },
};

export function runMobile(driver: CommandContext, script: string, args: Partial<MobileArguments>): Promise<unknown> {
  const name = /^mobile:\s*(\w+)$/.exec(script.trim())?.[1] ?? '';
  const command = Object.hasOwn(mobileCommands, name) ? mobileCommands[name] : undefined;
  if (!command) {
    const known = Object.keys(mobileCommands).join(', ');
    throw new errors.UnknownMethodError(`The embedded device has no "${script}". Its mobile: commands are ${known}.`);
  }
  const missing = command.required?.filter((key) => args[key] === undefined) ?? [];
  if (missing.length > 0) throw new errors.InvalidArgumentError(`mobile: ${name} needs ${missing.join(' and ')}.`);
  return command.run(driver, args as MobileArguments);
}
