import { errors } from 'appium/driver.js';
import { parse } from 'shell-quote';
import type { EmbeddedDevice } from '../embedded/device.js';
import { needsRealDevice } from './refusals.js';

type Command = (device: EmbeddedDevice, args: string[]) => Promise<string | void>;

const keyCodes = new Map(Object.entries({ HOME: 3, BACK: 4, TAB: 61, ENTER: 66, DEL: 67, MENU: 82 }));

/** Refuses options and further words, which would be read as names or dropped. */
function taking(count: number, command: Command): Command {
  return (device, args) => {
    if (args.length === count && !args[0]?.startsWith('-')) return command(device, args);
    throw needsRealDevice(`the words "${args.join(' ')}"`, `takes ${count} for this command, and no options`);
  };
}

const commands: Record<string, Command> = {
  getprop: taking(1, (device, [name = '']) => device.getProperty(name)),
  setprop: taking(2, (device, [name = '', value = '']) => device.setProperty(name, value)),
  pidof: taking(1, async (device, [name]) =>
    String((await device.packages()).find((app) => app.packageName === name)?.pid ?? ''),
  ),
  'am start': (device, args) => device.startActivity(args),
  'am start-activity': (device, args) => device.startActivity(args),
  'am startservice': (device, args) => device.startService(args),
  'am start-service': (device, args) => device.startService(args),
  'am start-foreground-service': (device, args) => device.startService(args),
  'am broadcast': (device, args) => device.broadcast(args),
  'am force-stop': taking(1, async (device, [name = '']) => void (await device.forceStop(name))),
  'am kill': taking(1, (device, [name = '']) => device.kill(name)),
  'pm clear': taking(1, (device, [name = '']) => device.clearData(name).then(() => 'Success')),
  'pm grant': async (device, [name = '', ...grant]) => void (await device.permissions(name, { grant })),
  'pm revoke': async (device, [name = '', ...revoke]) => void (await device.permissions(name, { revoke })),
  'input keyevent': async (device, keys) => {
    for (const code of keys.map(keyCode)) await device.pressKey(code);
  },
};

function keyCode(key: string): number {
  const code = /^\d+$/.test(key) ? Number(key) : keyCodes.get(key.replace('KEYCODE_', ''));
  if (code !== undefined) return code;
  const names = [...keyCodes.keys()].join(', ');
  throw new errors.InvalidArgumentError(`input keyevent cannot press ${key}. Give a key's number, or ${names}.`);
}

/** UiAutomator2 joins its words with spaces for the device's shell, so the same quoting has to work here. */
export function splitAsShell(words: string[]): string[] {
  return parse(words.join(' ')).map((word) => {
    if (typeof word === 'string') return word;
    if ('pattern' in word) return word.pattern;
    const sign = 'op' in word ? word.op : '#';
    throw new errors.InvalidArgumentError(
      `The shell would act on the ${sign} in: ${words.join(' ')}. Quote that word.`,
    );
  });
}

export async function runShell(device: EmbeddedDevice, line: string[]): Promise<string> {
  const words = splitAsShell(line);
  for (const [name, command] of Object.entries(commands)) {
    const length = name.split(' ').length;
    if (words.slice(0, length).join(' ') === name) return ((await command(device, words.slice(length))) ?? '').trim();
  }
  const known = Object.keys(commands).join(', ');
  throw new errors.InvalidArgumentError(
    `The embedded device cannot run "${words.join(' ')}". It has: ${known}. For more, use an emulator or a phone: --device SERIAL.`,
  );
}
