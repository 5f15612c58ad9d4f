import { EnvironmentError } from '../../../common/errors.js';
import { pollUntil } from '../../../common/processes/poll.js';
import type { Adb } from './adb.js';
import type { DeviceFacts } from './android.js';

const networkTimeoutMs = 30_000;

/** Why airplane mode cannot be switched on this device, if it cannot. */
export function whyNoAirplaneMode(serial: string, { apiLevel, isEmulator }: DeviceFacts): string | undefined {
  if (apiLevel < 30) return 'below API level 30 only root can switch airplane mode';
  const overNetwork = /:\d+$|\._adb.*\._tcp/.test(serial) && !/^(127\.|localhost:|\[::1\])/.test(serial);
  return overNetwork && !isEmulator ? 'airplane mode would cut its adb connection, which is wireless' : undefined;
}

/** Undefined if this release of Android does not say. */
export async function hasNetwork({ shell }: Adb): Promise<boolean | undefined> {
  const network = /^Active default network: (\S+)/m.exec(await shell('dumpsys', 'connectivity'))?.[1];
  return network === undefined ? undefined : network !== 'none';
}

export async function switchAirplaneMode({ shell }: Adb, on: boolean): Promise<void> {
  await shell('cmd', 'connectivity', 'airplane-mode', on ? 'enable' : 'disable');
}

/** A switch returns before the network has come or gone. Resolves to whether it then did. */
export function networkBecomes(adb: Adb, present: boolean, timeoutMs = networkTimeoutMs): Promise<boolean> {
  return pollUntil(async () => (await hasNetwork(adb)) !== !present, timeoutMs);
}

export async function isolate(adb: Adb): Promise<void> {
  await switchAirplaneMode(adb, true);
  // A device can be set to keep Wi-Fi on in airplane mode.
  await adb.shell('svc', 'wifi', 'disable');
  if (await networkBecomes(adb, false)) return;
  throw new EnvironmentError(
    `The device ${adb.serial} still has a network in airplane mode, so it is not isolated. Unplug its Ethernet.`,
  );
}
