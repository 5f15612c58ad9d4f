import { execa } from 'execa';
import { EnvironmentError, InputError } from '../../../common/errors.js';
import { startChild } from '../../../common/processes/child.js';
import { shellWord } from '../driver.js';

/** An adb program and its server's port. It is plain data, so a worker process can be told of it. */
export interface AdbServer {
  path: string;
  port: number;
}

const commandTimeoutMs = 30_000;

export function adbServer(path: string): AdbServer {
  const port = process.env.ANDROID_ADB_SERVER_PORT || '5037';
  if (!/^\d+$/.test(port)) throw new InputError(`ANDROID_ADB_SERVER_PORT is "${port}". Give a port, or unset it.`);
  return { path, port: Number(port) };
}

async function runAdb({ path, port }: AdbServer, args: string[], timeoutMs = commandTimeoutMs): Promise<string> {
  const options = { timeout: timeoutMs, stdin: 'ignore', cleanup: false, reject: false } as const;
  const result = await execa(path, ['-P', String(port), ...args], options);
  if (!result.failed) return result.stdout.trim();
  const said = `${result.stderr}\n${result.stdout}`.trim() || result.shortMessage;
  const why = result.timedOut ? `no answer in ${timeoutMs / 1000} s` : said;
  throw new EnvironmentError(`adb ${args.join(' ')} failed: ${why}`, { cause: result });
}

/** Each serial that adb knows, and its state: `device` when it can be used. */
export async function listDevices(server: AdbServer): Promise<Map<string, string>> {
  const rows = (await runAdb(server, ['devices'])).matchAll(/^(.+?)\t(.+?)\r?$/gm);
  return new Map([...rows].map(([, serial = '', state = '']) => [serial, state]));
}

/** Why a device cannot be used, and the way out. */
export function problemWith(serial: string, devices: Map<string, string>): string | undefined {
  const state = devices.get(serial);
  if (state === 'device') return undefined;
  if (state === undefined) {
    const others = devices.size > 0 ? `adb sees ${[...devices.keys()].join(', ')}` : 'adb sees no device';
    const wayOut = /:\d+$/.test(serial)
      ? `Run: adb connect ${serial}`
      : 'Start it, or plug it in with USB debugging on.';
    return `The device ${serial} is not connected: ${others}. ${wayOut}`;
  }
  if (/^(unauthorized|authorizing)/.test(state))
    return `The device ${serial} is unauthorised. Unlock it, and accept "Allow USB debugging?" on its screen.`;
  if (state.startsWith('no permissions'))
    return `This user may not open the device ${serial}. Add a udev rule for it, or join the plugdev group.`;
  if (state === 'offline') return `The device ${serial} is offline. Plug it in again, or run: adb reconnect offline`;
  return `The device ${serial} is in the state "${state}". Boot it into Android.`;
}

/** adb, for one device. */
export class Adb {
  constructor(
    readonly server: AdbServer,
    readonly serial: string,
  ) {}

  /** Fails at once on a device that is gone. `adb install` and some others would wait for it to come back. */
  async run(args: string[], timeoutMs?: number): Promise<string> {
    if (args[0] !== 'shell') await this.checkPresent();
    try {
      return await runAdb(this.server, ['-s', this.serial, ...args], timeoutMs);
    } catch (error) {
      await this.checkPresent();
      throw error;
    }
  }

  readonly shell = (...words: string[]): Promise<string> => this.run(['shell', ...words.map(shellWord)]);

  async checkPresent(): Promise<void> {
    const problem = problemWith(this.serial, await listDevices(this.server));
    if (problem) throw new EnvironmentError(problem);
  }

  /** Holds a shell open, which ends the moment that the device goes. Returns the function that stops watching. */
  watch(onGone: () => void): () => void {
    const args = ['-P', String(this.server.port), '-s', this.serial, 'shell', 'cat'];
    const shell = startChild(this.server.path, args, {});
    let watching = true;
    void shell.exited.then(() => watching && onGone());
    return () => {
      watching = false;
      shell.kill();
    };
  }
}
