import { EmbeddedDevice } from '../embedded/device.js';

const devices = new Map<string, Promise<EmbeddedDevice>>();

/** The device of this name, which stays warm from session to session. One that has died is replaced. */
export function deviceNamed(name: string, onSpawn?: () => void): Promise<EmbeddedDevice> {
  let device = devices.get(name);
  if (!device) {
    device = EmbeddedDevice.start(onSpawn);
    devices.set(name, device);
    const forget = (): boolean => devices.delete(name);
    device.then(({ exited }) => exited).then(forget, forget);
  }
  return device;
}

export async function stopDevices(): Promise<void> {
  await Promise.allSettled([...devices.values()].map(async (device) => (await device).stop()));
}
