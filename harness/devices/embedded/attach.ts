import { addressProperty, type AttachRequest, type DeviceControls, type EmbeddedAccess } from '../device.js';
import { mobile } from '../driver.js';

export async function attachEmbedded(access: EmbeddedAccess, request: AttachRequest): Promise<DeviceControls> {
  const { driver, ports } = request;
  await mobile(driver, 'shell', { command: 'setprop', args: [addressProperty, `127.0.0.1:${ports.control}`] });
  const controls = await embeddedControls(request, access.grantPermissions);
  return { proxyPort: ports.mock, ...controls, close: () => Promise.resolve() };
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
