import type { Undo } from '../../../common/processes/undo.js';
import { addressProperty } from '../device.js';
import type { Adb } from './adb.js';
import { switchAirplaneMode } from './radios.js';
import { rememberRotation, rememberSetting } from './screen.js';

/** UiAutomator2 sets these, and leaves them behind when a run is interrupted. */
const settings = [
  ['global', 'hidden_api_policy'],
  ['global', 'hidden_api_policy_p_apps'],
  ['global', 'hidden_api_policy_pre_p_apps'],
];
/** `am instrument` sets these to 0, and puts them back only if it ends in good order. */
const animationScales = ['window_animation_scale', 'transition_animation_scale', 'animator_duration_scale'];

/** The host's end of each `adb reverse`, by the device's end. */
async function reversed(adb: Adb): Promise<Map<string, string>> {
  const rows = (await adb.run(['reverse', '--list'])).matchAll(/(\S+) (\S+)\r?$/gm);
  return new Map([...rows].map(([, device = '', host = '']) => [device, host]));
}

/** Notes how the device is now. A worker tidies up after itself, but not when it is killed, so the launcher does too. */
export async function rememberState(adb: Adb, undo: Undo): Promise<void> {
  const { shell } = adb;
  const before = await reversed(adb);
  undo.add(async () => {
    for (const end of (await reversed(adb)).keys()) if (!before.has(end)) await adb.run(['reverse', '--remove', end]);
    for (const ends of before) await adb.run(['reverse', ...ends]);
  });
  // The property outlives an uninstall.
  undo.add(() => shell('setprop', addressProperty, ''));
  await Promise.all([
    rememberRotation(shell, undo),
    ...settings.map((key) => rememberSetting(shell, undo, key)),
    // Android keeps the last scale if its setting is deleted.
    ...animationScales.map((name) => rememberSetting(shell, undo, ['global', name], '1.0')),
  ]);
}

export async function rememberRadios(adb: Adb, undo: Undo): Promise<void> {
  const { shell } = adb;
  const wifiIsOn = async (): Promise<boolean> => /^[12]$/.test(await shell('settings', 'get', 'global', 'wifi_on'));
  const hadWifi = await wifiIsOn();
  const wasFlying = (await shell('settings', 'get', 'global', 'airplane_mode_on')) === '1';
  undo.add(async () => {
    await switchAirplaneMode(adb, wasFlying);
    if (hadWifi && !(await wifiIsOn())) await shell('svc', 'wifi', 'enable');
  });
}
