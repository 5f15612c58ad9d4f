import { setTimeout } from 'node:timers/promises';
import { systemKeys } from '../../driver.js';
import { anything, either, filled, flag, listOf, oneOf, string } from '../../../../common/shape.js';
import { activateApp, appState, findApp, frontActivity, installApp, startOrThrow } from '../apps.js';
import { intentWords } from '../intent.js';
import { command, numeric, user, type MobileCommand } from './command.js';

const required = { appId: filled };
const names = either(string, listOf(string));
const intent = {
  intent: string,
  action: string,
  package: string,
  uri: string,
  mimeType: string,
  identifier: string,
  component: string,
  categories: names,
  extras: listOf(listOf(anything)),
  flags: either(string, numeric),
  user,
};

/** Each returns only when it is done, so a `timeout`, `wait` or `waitForLaunch` is always met. */
export const appCommands: Record<string, MobileCommand> = {
  startActivity: command(
    { optional: { ...intent, wait: flag, stop: flag }, lacks: ['windowingMode', 'activityType', 'display'] },
    ({ device }, args) =>
      device.startActivity([...(args.wait ? ['-W'] : []), ...(args.stop ? ['-S'] : []), ...intentWords(args)]),
  ),
  startService: command({ optional: { ...intent, foreground: flag } }, ({ device }, args) =>
    device.startService(intentWords(args)),
  ),
  broadcast: command(
    { optional: { ...intent, allowBackgroundActivityStarts: flag }, lacks: ['receiverPermission'] },
    ({ device }, args) => device.broadcast(intentWords(args)),
  ),
  deepLink: command(
    { required: { url: filled }, optional: { package: string, waitForLaunch: flag } },
    ({ device }, { url, package: name }) =>
      startOrThrow(device, ['-a', 'android.intent.action.VIEW', '-d', url, ...(name ? ['-p', name] : [])]),
  ),
  activateApp: command({ required }, ({ device }, { appId }) => activateApp(device, appId)),
  terminateApp: command({ required, optional: { timeout: numeric } }, ({ device }, { appId }) =>
    device.forceStop(appId),
  ),
  clearApp: command({ required }, ({ device }, { appId }) => device.clearData(appId)),
  queryAppState: command({ required }, ({ device }, { appId }) => appState(device, appId)),
  isAppInstalled: command({ required, optional: { user } }, async ({ device }, { appId }) =>
    Boolean(await findApp(device, appId)),
  ),
  installApp: command(
    {
      required: { appPath: filled },
      optional: {
        grantPermissions: flag,
        allowTestPackages: flag,
        replace: oneOf(true),
        noIncremental: flag,
        timeout: numeric,
      },
      lacks: ['checkVersion', 'useSdcard'],
    },
    async ({ device }, { appPath, grantPermissions }) => {
      const { packageName } = await installApp(device, appPath);
      if (grantPermissions) await device.permissions(packageName, { grant: ['all'] });
    },
  ),
  removeApp: command(
    { required, optional: { timeout: numeric, skipInstallCheck: flag }, lacks: ['keepData'] },
    async ({ device }, { appId }) => Boolean(await findApp(device, appId)) && device.uninstall(appId).then(() => true),
  ),
  backgroundApp: command({ optional: { seconds: numeric } }, async ({ device }, args) => {
    const seconds = Number(args.seconds ?? -1);
    const { packageName } = await frontActivity(device);
    await device.pressKey(systemKeys.home);
    if (seconds < 0 || !packageName) return;
    await setTimeout(seconds * 1000);
    await activateApp(device, packageName);
  }),
  getCurrentActivity: command({}, async ({ device }) => (await frontActivity(device)).activity ?? null),
  getCurrentPackage: command({}, async ({ device }) => (await frontActivity(device)).packageName ?? null),
  changePermissions: command(
    {
      required: { permissions: names },
      optional: { appPackage: string, action: oneOf('grant', 'revoke'), target: oneOf('pm') },
    },
    async ({ device, appPackage: own }, { permissions, appPackage = own, action = 'grant' }) => {
      await device.permissions(appPackage ?? '', { [action]: [permissions].flat() });
    },
  ),
  getPermissions: command(
    { optional: { appPackage: string, type: oneOf('requested', 'granted', 'denied') } },
    async ({ device, appPackage: own }, { appPackage = own, type = 'requested' }) => {
      const { requested, granted } = await device.permissions(appPackage ?? '');
      if (type === 'denied') return requested.filter((name) => !granted.includes(name));
      return type === 'granted' ? granted : requested;
    },
  ),
};
