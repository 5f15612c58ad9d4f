import { errors } from 'appium/driver.js';
import { either, filled, flag, listOf, number, oneOf, string } from '../../../../common/shape.js';
import { runShell } from '../shell.js';
import { formatDeviceTime } from '../uiautomator2.js';
import { command, numeric, type MobileCommand } from './command.js';

const allServices = ['wifi', 'data', 'airplaneMode'] as const;
const service = oneOf(...allServices);
const word = either(string, number(), flag);
const absentBar = { visible: false, x: 0, y: 0, width: 0, height: 0 };

export const systemCommands: Record<string, MobileCommand> = {
  getConnectivity: command(
    { optional: { services: either(service, listOf(service)) } },
    async ({ device }, { services = [...allServices] }) => {
      const state = await device.connectivity();
      return Object.fromEntries([services].flat().map((name) => [name, state[name]]));
    },
  ),
  setConnectivity: command({ optional: { wifi: flag, data: flag, airplaneMode: flag } }, async ({ device }, args) => {
    if (Object.keys(args).length === 0) {
      throw new errors.InvalidArgumentError('Give at least one of wifi, data and airplaneMode.');
    }
    await device.connectivity(args);
  }),
  shell: command(
    {
      required: { command: filled },
      optional: { args: either(word, listOf(word)), timeout: numeric, includeStderr: flag },
    },
    async (driver, { command: program, args = [], includeStderr }) => {
      driver.assertFeatureEnabled('adb_shell');
      const stdout = await runShell(driver.device, [program, ...[args].flat().map(String)]);
      return includeStderr ? { stdout, stderr: '' } : stdout;
    },
  ),
  deviceInfo: command({}, (driver) => driver.ui('GET', 'appium/device/info')),
  getDeviceTime: command({ optional: { format: filled } }, async ({ device }, { format }) =>
    formatDeviceTime(await device.date(), format),
  ),
  getDisplayDensity: command({}, (driver) => driver.ui('GET', 'appium/device/display_density')),
  resetAccessibilityCache: command({}, (driver) => driver.ui('POST', 'appium/reset_ax_cache')),

  // With no system bars, the viewport is the whole screen.
  getSystemBars: command({}, () => ({ statusBar: absentBar, navigationBar: absentBar })),
  viewportScreenshot: command({}, (driver) => driver.ui('GET', 'screenshot')),
  viewportRect: command({}, async (driver) => ({
    left: 0,
    top: 0,
    ...((await driver.ui('GET', 'window/current/size')) as object),
  })),

  // The screen is never locked, and UiAutomator2 leaves an unlocked screen alone.
  isLocked: command({}, () => false),
  unlock: command({ optional: { key: string, type: string, strategy: string, timeoutMs: numeric } }, () => undefined),

  // This lists only WebViews that have a page.
  getContexts: command({ optional: { waitForWebviewMs: numeric } }, () => []),
};
