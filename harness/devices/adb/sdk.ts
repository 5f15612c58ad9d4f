import { existsSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import which from 'which';
import { cacheDir, digest } from '../../../common/cache-dir.js';
import { EnvironmentError } from '../../../common/errors.js';

export interface Sdk {
  /** Holds platform-tools/adb. Appium looks for adb there, and never on PATH. */
  root: string;
  adb: string;
  emulator?: string;
}

const program = (name: string): string => (process.platform === 'win32' ? `${name}.exe` : name);
const adbIn = (root: string): string => join(root, 'platform-tools', program('adb'));

const onPath = (name: string, env: NodeJS.ProcessEnv): string | undefined =>
  which.sync(name, { path: env.PATH, nothrow: true }) ?? undefined;

/** Where Android Studio puts the SDK. */
function usualRoot(env: NodeJS.ProcessEnv): string {
  if (process.platform === 'win32') return join(env.LOCALAPPDATA ?? homedir(), 'Android', 'Sdk');
  const home = env.HOME ?? homedir();
  return process.platform === 'darwin' ? join(home, 'Library', 'Android', 'sdk') : join(home, 'Android', 'Sdk');
}

/** An adb that a package manager installed may lie outside any SDK, so a folder of the right shape is made for it. */
function rootAround(adb: string): string {
  const folder = dirname(realpathSync(adb));
  if (basename(folder) === 'platform-tools') return dirname(folder);
  const root = join(cacheDir(), 'sdk', digest(folder));
  mkdirSync(root, { recursive: true });
  try {
    symlinkSync(folder, join(root, 'platform-tools'), 'junction');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  return root;
}

function findRoot(env: NodeJS.ProcessEnv): string {
  const variable = ['ANDROID_HOME', 'ANDROID_SDK_ROOT'].find((name) => env[name]);
  const named = variable && env[variable];
  if (named) {
    if (existsSync(adbIn(named))) return named;
    throw new EnvironmentError(
      `${variable} is set, but ${adbIn(named)} does not exist. Install the SDK's platform-tools, or unset ${variable}.`,
    );
  }
  // PATH comes first because a server started by another release of adb would be restarted by this one.
  const adb = onPath('adb', env);
  if (adb) return rootAround(adb);
  if (existsSync(adbIn(usualRoot(env)))) return usualRoot(env);
  throw new EnvironmentError(
    `adb is not on PATH or in ${usualRoot(env)}. Install Android's platform-tools, or set ANDROID_HOME to the SDK.`,
  );
}

export function findSdk(env: NodeJS.ProcessEnv = process.env): Sdk {
  const root = findRoot(env);
  const emulators = [root, usualRoot(env)].map((folder) => join(folder, 'emulator', program('emulator')));
  return { root, adb: adbIn(root), emulator: emulators.find((path) => existsSync(path)) ?? onPath('emulator', env) };
}
