import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../../common/errors.js';
import { built, sample } from '../../../common/paths.js';
import { optionsOf } from '../../wdio/config.js';
import {
  configNames,
  overrideOptions,
  resolvePaths,
  resultsFolder,
  type BackcourtOptions,
} from '../../wdio/options.js';
import { asConfig, type DeviceOptions } from '../options.js';

export interface TestOptions extends DeviceOptions {
  app?: string;
  config?: string;
  reset?: BackcourtOptions['reset'];
  lookAhead?: number;
  grep?: string;
  results?: string;
  workers?: number;
  stepScreens?: boolean;
  debug?: boolean;
  browser?: boolean;
  shard?: { current: number; total: number };
}

export interface RunPlan {
  configFile: string;
  backcourt: BackcourtOptions;
  results: string;
  /** Settings for WebdriverIO that win over the config file's. */
  wdio: Record<string, unknown>;
}

const specFolders = ['test/specs', 'specs'];

/** Decides what `backcourt test` runs: the user's config, an APK named by a flag, or the sample suite. */
export async function planRun(specs: string[], options: TestOptions): Promise<RunPlan> {
  const { app, grep, shard } = options;
  if (grep !== undefined) checkGrep(grep);
  const { configFile, isUsers } = chooseConfig(options);
  const wdio: RunPlan['wdio'] = {
    ...(grep !== undefined && { mochaOpts: { grep } }),
    ...(shard && { shard }),
    ...(isUsers && specs.length > 0 && { spec: specs.flatMap(specFiles) }),
    ...(!isUsers && { specs: (specs.length > 0 ? specs : usualSpecs(app)).flatMap(specFiles), rootDir: process.cwd() }),
  };
  const backcourt = await optionsIn(configFile, options);
  return { configFile, wdio, backcourt, results: resultsFolder(backcourt, { rootDir: dirname(configFile), ...wdio }) };
}

/** The options that a spec would run under with these flags. */
export function optionsForSpecs(options: TestOptions): Promise<BackcourtOptions> {
  return optionsIn(chooseConfig(options).configFile, options);
}

function chooseConfig({ config, app }: TestOptions): { configFile: string; isUsers: boolean } {
  if (config && !existsSync(config)) throw new InputError(`${config}: no such file.`);
  const users = config ?? configNames.find((name) => existsSync(name));
  if (users) return { configFile: resolve(users), isUsers: true };
  return { configFile: app ? built('harness/wdio/default.conf.js') : sample.config, isUsers: false };
}

/** The flags win over the config, here and in each worker. */
async function optionsIn(configFile: string, flags: TestOptions): Promise<BackcourtOptions> {
  overrideOptions({
    ...asConfig(flags),
    results: flags.results && resolve(flags.results),
    reset: flags.reset,
    lookAheadMs: flags.lookAhead,
    workers: flags.workers,
    stepScreens: flags.stepScreens,
    debug: flags.debug && (flags.browser === false ? 'no-browser' : true),
  });
  return resolvePaths(await readOptions(configFile), dirname(configFile));
}

function usualSpecs(app: string | undefined): string[] {
  if (!app) return [sample.specs];
  const folders = specFolders.filter((folder) => existsSync(folder));
  if (folders.length > 0) return folders;
  throw new InputError(`There are no specs in ${specFolders.join(' or ')}. Name some, or run: backcourt init ${app}`);
}

/** Mocha reads it as a RegExp, with or without slashes and flags around it. */
function checkGrep(grep: string): void {
  const [, source = grep, flags] = /^\/(.*)\/([gimy]{0,4})$/.exec(grep) ?? [];
  try {
    new RegExp(source, flags);
  } catch (cause) {
    const problem = `--grep ${JSON.stringify(grep)} is not a pattern (${(cause as Error).message.split(': ').at(-1)})`;
    throw new InputError(`${problem}. Put a backslash before a sign that is meant as itself.`, { cause });
  }
}

/** A glob is left for WebdriverIO to expand. */
function specFiles(path: string): string[] {
  if (!existsSync(path)) {
    if (/[*?{]/.test(path)) return [resolve(path)];
    throw new InputError(`${path}: no such spec file or folder.`);
  }
  if (statSync(path).isFile()) return [resolve(path)];
  const files = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(spec|test|e2e)\.[cm]?[jt]s$/.test(name),
  );
  if (files.length === 0) throw new InputError(`${path}: it holds no file named like NAME.spec.ts.`);
  return files.sort().map((name) => resolve(path, name));
}

async function readOptions(configFile: string): Promise<BackcourtOptions> {
  if (/\.[cm]?ts$/.test(configFile)) await import(import.meta.resolve('tsx'));
  type Module = { config?: WebdriverIO.Config; default?: { config?: WebdriverIO.Config } };
  const module = (await import(pathToFileURL(configFile).href).catch((cause: Error) => {
    throw new InputError(`${configFile}: ${cause.message}`, { cause });
  })) as Module;
  const options = optionsOf(module.config ?? module.default?.config ?? {});
  if (!options)
    throw new InputError(`${configFile}: it must export a config made by withBackcourt from 'backcourt/wdio'.`);
  return options;
}
