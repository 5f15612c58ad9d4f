import { EnvironmentError } from '../../../common/errors.js';
import { Undo } from '../../../common/processes/undo.js';
import { addressProperty, type AdbAccess, type AttachRequest, type DeviceControls } from '../device.js';
import { Adb } from './adb.js';
import { shellControls } from './android.js';
import { isolate, networkBecomes, switchAirplaneMode } from './radios.js';

/** Where the probe looks for the harness if it cannot read the property. */
const defaultControlPort = 8791;

/** Carries the control line and the app's traffic over `adb reverse`, which works on phones and in airplane mode. */
export async function attachAdb(access: AdbAccess, request: AttachRequest): Promise<DeviceControls> {
  const { ports, onLost } = request;
  const adb = new Adb(access.server, access.serial);
  const undo = new Undo();
  const reverse = async (devicePort: number, hostPort: number): Promise<number> => {
    const chosen = await adb.run(['reverse', `tcp:${devicePort}`, `tcp:${hostPort}`]);
    const port = devicePort || Number(chosen);
    undo.add(() => adb.run(['reverse', '--remove', `tcp:${port}`]));
    return port;
  };

  return undo.onFailureOf(async () => {
    const controlPort = await reverse(defaultControlPort, ports.control).catch(() => reverse(0, ports.control));
    // With the same number on the device, the mock's own URL also works for a client that the probe does not route.
    const proxyPort = await reverse(ports.mock, ports.mock).catch(() => reverse(0, ports.mock));
    await adb.shell('setprop', addressProperty, `127.0.0.1:${controlPort}`);
    undo.add(() => adb.shell('setprop', addressProperty, ''));
    // The device may have been restarted or replugged since the launcher set it up.
    if (access.fixedAirplaneMode) await isolate(adb);
    else if (access.fixedAirplaneMode === undefined) await switchAirplaneMode(adb, false);
    const reportLoss = (): void => {
      const dropped = new Error('its adb connection dropped.');
      void adb.checkPresent().then(() => onLost(dropped), onLost);
    };
    undo.add(adb.watch(reportLoss));

    return {
      proxyPort,
      fixedAirplaneMode: access.fixedAirplaneMode,
      routes: {
        control: `adb reverse tcp:${controlPort} tcp:${ports.control}`,
        mock: `adb reverse tcp:${proxyPort} tcp:${ports.mock}`,
        advice: `Check "adb -s ${access.serial} reverse --list", and that no VPN or firewall app blocks the app.`,
      },
      ...shellControls(adb.shell, request, access.permissions),
      async setAirplaneMode(on) {
        await switchAirplaneMode(adb, on);
        if (!access.hasNetwork || (await networkBecomes(adb, !on))) return;
        throw new EnvironmentError(
          `The network of ${access.serial} did not ${on ? 'go' : 'return'} with airplane mode.`,
        );
      },
      close: undo.run,
    };
  });
}
