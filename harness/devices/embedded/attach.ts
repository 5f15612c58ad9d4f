import {
  addressProperty,
  type AttachRequest,
  type DeviceControls,
  type EmbeddedAccess,
  type PastScreens,
} from '../device.js';
import { frameScripts, mobile } from '../driver.js';

export async function attachEmbedded(access: EmbeddedAccess, request: AttachRequest): Promise<DeviceControls> {
  const { driver, ports } = request;
  await mobile(driver, 'shell', { command: 'setprop', args: [addressProperty, `127.0.0.1:${ports.control}`] });
  const controls = await embeddedControls(request, access.grantPermissions);
  const pastScreens: PastScreens = {
    start: async () => void (await driver.executeScript(frameScripts.keep, [])),
    at: async (epochMs) => ((await driver.executeScript(frameScripts.at, [epochMs])) as string | null) ?? undefined,
  };
  return { proxyPort: ports.mock, ...controls, pastScreens, close: () => Promise.resolve() };
}

/** The controls of an embedded device that are the same on this machine and on a remote node. */
export async function embeddedControls(
  { driver, app }: AttachRequest,
  grantPermissions: boolean,
): Promise<Pick<DeviceControls, 'afterClear' | 'setAirplaneMode'>> {
  const grant = async (): Promise<void> => {
    if (grantPermissions)
      await mobile(driver, 'changePermissions', { permissions: 'all', appPackage: app.packageName });
  };
  await grant();
  return {
    afterClear: grant,
    setAirplaneMode: async (airplaneMode) => void (await mobile(driver, 'setConnectivity', { airplaneMode })),
  };
}
