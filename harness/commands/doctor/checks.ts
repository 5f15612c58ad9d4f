import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rm, statfs, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheDir } from '../../../common/cache-dir.js';
import { portablePath } from '../../../common/files.js';
import { describeJava } from '../../../common/processes/java.js';
import { isListening } from '../../../common/processes/ports.js';
import { plural } from '../../../common/text.js';
import { adbServer, listDevices, problemWith } from '../../devices/adb/adb.js';
import { listAvds } from '../../devices/adb/emulator.js';
import { findSdk, type Sdk } from '../../devices/adb/sdk.js';
import { runtimeDir } from '../../devices/embedded/runtime.js';
import { isAdb } from '../../devices/start.js';
import type { Session } from '../../session/session.js';
import { ofType } from '../../trace/events.js';
import { withSession } from '../devices.js';
import type { DeviceOptions } from '../options.js';
import { discardDamage } from './damage.js';

export interface Check {
  name: string;
  /** A note is about something that the chosen device does not need, or that puts itself right. */
  state: 'ok' | 'note' | 'failed';
  detail: string;
  fix?: string;
}

type Result = Omit<Check, 'name'>;

const runtimeBytes = 2 * 1024 ** 3;
const ok = (detail: string): Result => ({ state: 'ok', detail });
const note = (detail: string, fix?: string): Result => ({ state: 'note', detail, fix });
const failed = (detail: string, fix: string): Result => ({ state: 'failed', detail, fix });

/** Our errors say what is wrong and then what to do, so the first sentence is the detail and the rest is the fix. */
function fromMessage(message: string, state: Check['state'] = 'failed'): Result {
  const [, detail = message, fix] = /^(.*?\.) (?=[A-Z])(.*)$/s.exec(message) ?? [];
  return { state, detail, fix: fix ?? 'Put that right, and run doctor again.' };
}

async function check(
  name: string,
  examine: () => Result | Promise<Result>,
  onError: Check['state'] = 'failed',
): Promise<Check> {
  try {
    return { name, ...(await examine()) };
  } catch (error) {
    return { name, ...fromMessage((error as Error).message, onError) };
  }
}

function node(): Result {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major >= 24 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return ok(process.versions.node);
  return failed(`Appium does not support Node ${process.versions.node}.`, 'Install Node 20.19, 22.12 or 24 and up.');
}

async function cache(): Promise<Result> {
  const folder = cacheDir();
  const fix = 'set BACKCOURT_CACHE_DIR to another folder.';
  const trial = join(folder, `${randomUUID()}.tmp`);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(trial, '');
    await rm(trial);
  } catch (error) {
    return failed(
      `${folder} cannot be written (${(error as NodeJS.ErrnoException).code}).`,
      `Change its permissions, or ${fix}`,
    );
  }
  const damaged = (await discardDamage()).map((file) => portablePath(file, folder));
  if (damaged.length > 0) {
    const names = damaged.slice(0, 3).join(', ') + (damaged.length > 3 ? ` and ${damaged.length - 3} more` : '');
    return note(`${folder} was damaged: ${names}. Each is made again when it is next needed.`);
  }
  if (existsSync(join(runtimeDir(), 'checksums'))) return ok(`${folder}, with the Android runtime`);
  const { bavail, bsize } = await statfs(folder);
  if (bavail * bsize < runtimeBytes)
    return failed(`${folder} has under 2 GiB free, which the Android runtime needs.`, `Free some space, or ${fix}`);
  return note(`${folder} has no Android runtime yet. The embedded device fetches it on first use.`);
}

async function devices(sdk: Sdk, wanted: string[]): Promise<Result> {
  const server = adbServer(sdk.adb);
  // Asking would start an adb server, which stays behind.
  if (wanted.length === 0 && !(await isListening(server.port)))
    return note('No adb server is running.', 'To see phones and emulators, run: adb start-server');
  const [seen, avds] = await Promise.all([listDevices(server), listAvds(sdk.emulator)]);
  const serials = wanted.length > 0 ? wanted.filter((name) => !avds.includes(name)) : [...seen.keys()];
  const problem = serials.map((serial) => problemWith(serial, seen)).find(Boolean);
  if (problem) return fromMessage(problem, wanted.length > 0 ? 'failed' : 'note');
  return ok([...seen.keys(), ...avds.map((name) => `AVD ${name}`)].join(', ') || 'none connected');
}

async function pathToMock(session: Session): Promise<Result> {
  const { packageName } = session.device.app;
  await session.launch();
  const { events, requests, exchanges } = session.timeline();
  const [crash] = ofType(events, 'crash');
  if (crash) return failed(`The app crashed as it started: ${crash.error}`, 'See its stack with: backcourt trace APK');
  if (exchanges.length > 0)
    return ok(`${packageName} started, and ${plural(exchanges.length, 'request')} reached the mock`);
  const error = requests.flatMap(({ attempts }) => attempts).find((attempt) => attempt.error)?.error;
  if (error)
    return failed(`The probe answers, but no request arrived: ${error}`, 'See the cause with: backcourt trace APK');
  return ok(`${packageName} started and its probe answers; it makes no request at launch`);
}

/** Yields each result as soon as it is known, since the last check takes a while. */
export async function* runChecks(app: string, options: DeviceOptions): AsyncGenerator<Check> {
  const wanted = options.device?.filter(isAdb) ?? [];
  const ifWanted = wanted.length > 0 ? 'failed' : 'note';
  const checks = [
    await check('Node', node),
    await check('Java', () => describeJava().then(({ version, path }) => ok(`${version} at ${path}`))),
    await check('Cache', cache),
    await check('adb', () => ok(findSdk().adb), ifWanted),
  ];
  if (checks.at(-1)?.state === 'ok') checks.push(await check('Devices', () => devices(findSdk(), wanted), ifWanted));
  yield* checks;
  yield await check('App to mock', () =>
    checks.some(({ state }) => state === 'failed')
      ? note('Not tried, because of the failure above.')
      : withSession({ ...options, app }, pathToMock),
  );
}
