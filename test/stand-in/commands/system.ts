import { finished } from 'node:stream/promises';
import type { StandIn } from '../stand-in.js';
import { CommandFailure, exactly, oneOf, type Command, type Commands } from './command.js';

const keyCodes: Record<string, number> = { HOME: 3, BACK: 4, ENTER: 66, MENU: 82 };
const radioSettings = { airplane_mode_on: 'airplaneMode', wifi_on: 'wifi', mobile_data: 'data' } as const;

function settingKey([table, name]: string[]): string {
  return `${oneOf(['global', 'secure', 'system'], table)} ${name}`;
}

function writableKey(args: string[], { faults }: StandIn): string {
  if (args[0] !== 'global' || !faults.refusesGlobalSettings) return settingKey(args);
  const denial = 'Permission denial: writing to settings requires:android.permission.WRITE_SECURE_SETTINGS';
  throw new CommandFailure(`java.lang.SecurityException: ${denial}`, 255);
}

const switchRadio =
  (radio: 'airplaneMode' | 'wifi' | 'data'): Command =>
  async (args, { standIn }) => {
    const on = /^enable/.test(oneOf(['enable', 'disable', 'enabled', 'disabled'], exactly(1, args)[0]));
    await standIn.device.connectivity({ [radio]: on });
  };

export const systemCommands: Commands = {
  export: () => undefined,
  echo: (args) => args.join(' '),
  async cat(args, { stdin, print }) {
    exactly(0, args);
    await finished(stdin.on('data', (data) => print(String(data))));
  },

  async getprop(args, { standIn }) {
    const [name] = exactly(1, args);
    return standIn.properties[name] ?? (await standIn.device.getProperty(name));
  },
  async setprop(args, { standIn }) {
    const [name, value] = exactly(2, args);
    if (!/^debug(\.[\w@:-]+)+$/.test(name)) throw new CommandFailure(`Failed to set property '${name}' to '${value}'.`);
    await standIn.device.setProperty(name, value);
  },

  async 'settings get'(args, { standIn }) {
    const radio = radioSettings[exactly(2, args)[1] as keyof typeof radioSettings];
    if (radio) return (await standIn.device.connectivity())[radio] ? '1' : '0';
    return standIn.settings.get(settingKey(args)) ?? 'null';
  },
  async 'settings put'(args, { standIn }) {
    standIn.settings.set(writableKey(exactly(3, args), standIn), args[2]);
    if (args[1] === 'user_rotation' && args[2] === '0')
      await standIn.device.send('POST', '/session/any/orientation', { orientation: 'PORTRAIT' });
  },
  'settings delete': (args, { standIn }) =>
    `Deleted ${Number(standIn.settings.delete(writableKey(exactly(2, args), standIn)))} rows`,

  'cmd connectivity airplane-mode'(args, invocation) {
    if (invocation.standIn.apiLevel < 30) throw new CommandFailure('Unknown command: airplane-mode', 255);
    return switchRadio('airplaneMode')(args, invocation);
  },
  'cmd -w wifi set-wifi-enabled': switchRadio('wifi'),
  'cmd phone data': switchRadio('data'),
  'svc wifi': switchRadio('wifi'),
  'svc data': switchRadio('data'),
  async 'dumpsys connectivity'(_, { standIn }) {
    const { airplaneMode, wifi, data } = await standIn.device.connectivity();
    return `NetworkProviders for:\n\nActive default network: ${!airplaneMode && (wifi || data) ? 100 : 'none'}\n`;
  },
  'dumpsys deviceidle whitelist': (args) => `Added: ${exactly(1, args)[0].slice(1)}`,

  async 'input keyevent'(args, { standIn }) {
    const key = exactly(1, args)[0].replace('KEYCODE_', '');
    // The screen is always on and unlocked.
    if (key === 'WAKEUP') return;
    const code = /^\d+$/.test(key) ? Number(key) : keyCodes[oneOf(Object.keys(keyCodes), key)];
    const press = (): Promise<void> => standIn.device.pressKey(code);
    if (code === keyCodes.HOME || code === keyCodes.BACK) standIn.activities.deliverLate(press);
    else await press();
  },
  'wm dismiss-keyguard': (args) => void exactly(0, args),
};
