// Keeps a real device's screen fit for a test, whether its shell is reached by adb or through a remote Appium.
import type { Undo } from '../../../common/processes/undo.js';
import type { Shell } from '../driver.js';

/** Each stops a dialog that would cover an old app at every launch after a clear. */
const quietProperties = ['debug.wm.disable_deprecated_target_sdk_dialog', 'debug.wm.disable_deprecated_abi_dialog'];
const stayOn = ['global', 'stay_on_while_plugged_in'];
/** One bit for each source of power. */
const anyPower = '15';

/** Has `undo` put a setting back as it is now. */
export async function rememberSetting(shell: Shell, undo: Undo, key: string[], unset?: string): Promise<void> {
  const read = await shell('settings', 'get', ...key);
  const value = read === 'null' ? unset : read;
  undo.add(() => (value === undefined ? shell('settings', 'delete', ...key) : shell('settings', 'put', ...key, value)));
}

export async function rememberRotation(shell: Shell, undo: Undo): Promise<void> {
  await Promise.all(
    ['accelerometer_rotation', 'user_rotation'].map((name) => rememberSetting(shell, undo, ['system', name])),
  );
}

/** A session skips Appium's unlocking, which needs a helper app. A lock screen without a PIN gives way to this. */
export async function prepareScreen(shell: Shell, undo: Undo): Promise<void> {
  await Promise.all(
    quietProperties.map(async (name) => {
      const value = await shell('getprop', name);
      undo.add(() => shell('setprop', name, value));
      await shell('setprop', name, '1');
    }),
  );
  // Only input holds off the screen's timeout, and many tests give none. Some vendors refuse the setting.
  await rememberSetting(shell, undo, stayOn);
  await shell('settings', 'put', ...stayOn, anyPower).catch(() => undefined);
  await shell('input', 'keyevent', 'KEYCODE_WAKEUP');
  await shell('wm', 'dismiss-keyguard');
  // A slow emulator often boots into "System UI isn't responding".
  await shell('am', 'broadcast', '-a', 'android.intent.action.CLOSE_SYSTEM_DIALOGS').catch(() => undefined);
}

/** UiAutomator2 leaves the user's rotation as it is while a launcher holds the screen upright, and the next app gets it. */
export async function forgetRotation(shell: Shell): Promise<void> {
  await shell('settings', 'put', 'system', 'user_rotation', '0').catch(() => undefined);
}
