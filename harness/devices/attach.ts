import { Adb } from './adb/adb.js';
import { attachAdb } from './adb/attach.js';
import type { AttachRequest, Device, DeviceControls } from './device.js';
import { attachEmbedded } from './embedded/attach.js';
import { attachRemote } from './remote/attach.js';
import { readStatus } from './remote/prepare.js';

/** Points a device at one session's ports. */
export function attach({ access }: Device, request: AttachRequest): Promise<DeviceControls> {
  if (access.kind === 'adb') return attachAdb(access, request);
  if (access.kind === 'remote') return attachRemote(access, request);
  return attachEmbedded(access, request);
}

/** Rejects if the device is known to be gone, which Appium would take minutes of retries to admit. */
export async function checkPresent({ name, access, headers }: Device): Promise<void> {
  if (access.kind === 'adb') await new Adb(access.server, access.serial).checkPresent();
  if (access.kind === 'remote') await readStatus(name, headers);
}
