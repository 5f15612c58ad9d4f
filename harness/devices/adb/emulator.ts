import { randomUUID } from 'node:crypto';
import { execa } from 'execa';
import { EnvironmentError } from '../../../common/errors.js';
import { startChild } from '../../../common/processes/child.js';
import { pollUntil } from '../../../common/processes/poll.js';
import { freePort } from '../../../common/processes/ports.js';
import { Adb, listDevices, type AdbServer } from './adb.js';
import { endCrashHandlers, ownerVariable } from './crash-handler.js';

export const bootTimeoutMs = 600_000;

export interface Emulator {
  serial: string;
  stop(): Promise<void>;
}

export async function listAvds(emulator: string | undefined): Promise<string[]> {
  if (!emulator) return [];
  const { stdout } = await execa(emulator, ['-list-avds'], { timeout: 30_000 }).catch((cause: Error) => {
    throw new EnvironmentError(`The emulator could not list its AVDs: ${cause.message}`, { cause });
  });
  // Some releases print log lines among the names.
  return stdout.split(/\r?\n/).filter((line) => /^[\w.-]+$/.test(line));
}

/** The serial of the emulator that is already running this AVD. */
export async function serialOfAvd(server: AdbServer, avd: string): Promise<string | undefined> {
  for (const serial of (await listDevices(server)).keys()) {
    if (!serial.startsWith('emulator-')) continue;
    const answer = await new Adb(server, serial).run(['emu', 'avd', 'name']).catch(() => '');
    if (answer.split(/\r?\n/)[0]?.trim() === avd) return serial;
  }
  return undefined;
}

/** The package manager comes up after `sys.boot_completed`, and an install needs it. */
export async function hasBooted({ shell }: Adb): Promise<boolean> {
  if ((await shell('getprop', 'sys.boot_completed')) !== '1') return false;
  return (await shell('pm', 'path', 'android').catch(() => '')).startsWith('package:');
}

const claimedPorts = new Set<number>();

/** An emulator takes an even port for its console, and the next one for adb. */
async function consolePort(): Promise<number> {
  for (let port = 5554; port <= 5584; port += 2) {
    if (claimedPorts.has(port)) continue;
    claimedPorts.add(port);
    if (await Promise.all([freePort(port), freePort(port + 1)]).catch(() => false)) return port;
  }
  throw new EnvironmentError('Every emulator port from 5554 to 5584 is taken. Stop an emulator.');
}

/** Starts an AVD and resolves once it has booted. What a run changes is not saved to its snapshot. */
export async function startEmulator(program: string, server: AdbServer, avd: string): Promise<Emulator> {
  const port = await consolePort();
  const adb = new Adb(server, `emulator-${port}`);
  const { CI, DISPLAY, WAYLAND_DISPLAY } = process.env;
  const headless = CI || (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY);
  const flags = ['-no-snapshot-save', '-no-boot-anim', '-noaudio', ...(headless ? ['-no-window'] : [])];
  const owner = randomUUID();
  const child = startChild(program, ['-avd', avd, '-port', String(port), ...flags], {
    cleanup: true,
    env: { [ownerVariable]: owner },
  });
  let running = true;
  void child.exited.then(() => {
    running = false;
    claimedPorts.delete(port);
  });

  const stop = async (): Promise<void> => {
    // On Windows the program that was started is only a launcher, so the console is asked first.
    if (running) await adb.run(['emu', 'kill']).catch(() => child.kill());
    await child.stop();
    await endCrashHandlers(owner);
  };
  const settled = await pollUntil(async () => !running || (await hasBooted(adb).catch(() => false)), bootTimeoutMs);
  if (settled && running) return { serial: adb.serial, stop };
  await stop();
  const what = settled ? 'ended before it had booted' : `did not boot in ${bootTimeoutMs / 1000} s`;
  throw new EnvironmentError(`The emulator for ${avd} ${what}: ${await child.exited}`);
}
