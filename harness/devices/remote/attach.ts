import { isLoopback } from '../../../common/addresses.js';
import { EnvironmentError } from '../../../common/errors.js';
import { Undo } from '../../../common/processes/undo.js';
import { grantedPermissions, readFacts, shellControls } from '../adb/android.js';
import { installApp } from '../adb/install.js';
import { prepareScreen, rememberRotation } from '../adb/screen.js';
import { addressProperty, type RemoteAccess, type AttachRequest, type DeviceControls } from '../device.js';
import { mobile, shellWord, type Driver, type Shell } from '../driver.js';
import { embeddedControls } from '../embedded/attach.js';
import { openGateway } from './gateway.js';

const installTimeoutMs = 110_000;
/** An emulator's name for the loopback address of the machine that it runs on. */
const emulatorHost = '10.0.2.2';

function shellOf(name: string, driver: Driver): Shell {
  return async (command, ...args) => {
    const output = await mobile(driver, 'shell', { command, args: args.map(shellWord) }).catch((cause: Error) => {
      if (!cause.message.includes('adb_shell')) throw cause;
      throw new EnvironmentError(
        `Appium at ${name} refuses shell commands. Start it with --allow-insecure=*:adb_shell`,
      );
    });
    return String(output).trim();
  };
}

/** A Grid may give each session another device, so all of the set-up happens here, through WebDriver. */
export async function attachRemote(access: RemoteAccess, request: AttachRequest): Promise<DeviceControls> {
  const { name, advertised, grantPermissions } = access;
  const { driver, app, ports } = request;
  const appId = app.packageName;
  const shell = shellOf(name, driver);
  const undo = new Undo();

  return undo.onFailureOf(async () => {
    const { isEmulator } = await readFacts(name, shell, app);
    const isEmbedded = (await shell('getprop', 'ro.product.model')) === 'Backcourt';
    const gateway = await openGateway({ host: advertised.listenOn, port: advertised.port, ports, apk: app.apk });
    undo.add(() => gateway.close());

    // The `app` capability would need aapt2 on the node, and would keep an older build that is already installed.
    const appPath = `http://${advertised.host}:${gateway.port}${gateway.apkPath}`;
    const options = { appPath, allowTestPackages: app.testOnly, grantPermissions, timeout: installTimeoutMs };
    const install = (): Promise<unknown> =>
      mobile(driver, 'installApp', options).catch((cause: Error) => {
        if (!/download/i.test(cause.message)) throw cause;
        throw new Error(`its node cannot download it from ${advertised.host}:${gateway.port}. Check --advertise.`, {
          cause,
        });
      });
    const uninstall = (): Promise<unknown> => mobile(driver, 'removeApp', { appId });
    const wasThere = await mobile(driver, 'isAppInstalled', { appId });
    const mayReplace = isEmbedded || isEmulator || access.replaceApp;
    const replaced = await installApp({ device: name, mayReplace, install, uninstall }, app);
    if (!wasThere || replaced) undo.add(uninstall);

    const host = isEmulator && !isEmbedded && isLoopback(advertised.host) ? emulatorHost : advertised.host;
    const address = `${host}:${gateway.port}`;
    await shell('setprop', addressProperty, `${address}/${gateway.token}`);
    undo.add(() => shell('setprop', addressProperty, ''));

    if (!isEmbedded) {
      await rememberRotation(shell, undo);
      await prepareScreen(shell, undo);
    }

    const lanPermission = app.targetSdk >= 37 ? ' At target 37 the app must also declare ACCESS_LOCAL_NETWORK.' : '';
    const advice = `Give --advertise an address of this machine that the device can reach, and open its port.${lanPermission}`;
    return {
      proxyPort: gateway.port,
      routes: { control: `the advertised address ${address}`, mock: `the advertised address ${address}`, advice },
      ...(await (isEmbedded ? embeddedControls(request, grantPermissions) : androidControls(shell, access, request))),
      close: undo.run,
    };
  });
}

async function androidControls(
  shell: Shell,
  { grantPermissions }: RemoteAccess,
  request: AttachRequest,
): Promise<Omit<DeviceControls, 'proxyPort' | 'close'>> {
  const { driver, app } = request;
  const setAirplaneMode = async (airplaneMode: boolean): Promise<void> =>
    void (await mobile(driver, 'setConnectivity', { airplaneMode }));
  await setAirplaneMode(false);
  const permissions = grantPermissions ? await grantedPermissions(shell, app) : [];
  return {
    // The control line runs over the device's own network.
    fixedAirplaneMode: false,
    setAirplaneMode,
    ...shellControls(shell, request, permissions),
  };
}
