import { resolve } from 'node:path';
import { check } from '../../common/check.js';
import { InputError } from '../../common/errors.js';
import * as is from '../../common/shape.js';
import type { StartOptions } from '../devices/device.js';
import { extrasShape, type Extras } from '../session/intent.js';
import type { SessionOptions } from '../session/session.js';
import type { FindingSettings } from '../trace/findings.js';
import { checkPlaces, findingSettingsShape } from './finding-settings.js';

export interface BackcourtOptions extends Omit<StartOptions, 'onProgress'>, SessionOptions {
  /** When the app's process, its data and the server start afresh. `test` by default. */
  reset?: 'test' | 'file' | 'none';
  /** How far the app's timers are run on after a test, for a late crash or write. 5,000 by default, and 0 is off. */
  lookAheadMs?: number;
  /** Added to every launch. */
  extras?: Extras;
  findings?: FindingSettings;
  /** The folder for the report, its timelines and JUnit XML. `backcourt-results` by default. */
  results?: string;
  /** Whether a failed test's report has the screen after each step. By default only on the embedded device, where it is cheap. */
  stepScreens?: boolean;
  /** Stops at each failure with the app in a page, on one worker. `no-browser` only prints the page's address. */
  debug?: boolean | 'no-browser';
}

const oneOrMore = is.either(is.filled, is.listOf(is.filled));
const optionFields = {
  app: is.filled,
  fixtures: oneOrMore,
  contract: is.filled,
  http2: is.flag,
  reset: is.oneOf('test', 'file', 'none'),
  extras: extrasShape,
  findings: findingSettingsShape,
  idleTimeoutMs: is.limited(is.number(1), 'a time in ms, of under a day', (ms) => ms < 86_400_000),
  lookAheadMs: is.limited(is.number(0), 'a time in ms, of under a day', (ms) => ms < 86_400_000),
  keystore: is.string,
  mapping: is.filled,
  results: is.filled,
  stepScreens: is.flag,
  debug: is.either(is.flag, is.oneOf('no-browser')),
  device: oneOrMore,
  workers: is.whole(1),
  isolate: is.flag,
  replaceApp: is.flag,
  advertise: is.string,
  grantPermissions: is.flag,
} satisfies { [Name in keyof Required<BackcourtOptions>]: is.Shape<BackcourtOptions[Name]> };

export const optionNames = Object.keys(optionFields);

const overridesVariable = 'BACKCOURT_OVERRIDES';

export const configNames = ['ts', 'mts', 'js', 'mjs', 'cts', 'cjs'].map((extension) => `wdio.conf.${extension}`);

/** A command's flags win over the config file. They go by the environment, since each worker reads that file again. */
export function overrideOptions(flags: Partial<BackcourtOptions>): void {
  process.env[overridesVariable] = JSON.stringify(flags);
}

export function withOverrides(options: Partial<BackcourtOptions> | undefined): BackcourtOptions {
  const merged = { ...options, ...(JSON.parse(process.env[overridesVariable] ?? '{}') as Partial<BackcourtOptions>) };
  const { app, findings = {} } = check('The backcourt options', is.someOf(optionFields), merged);
  if (app === undefined)
    throw new InputError("backcourt needs an APK: withBackcourt({ backcourt: { app: 'app-debug.apk' } })");
  checkPlaces(findings);
  return { ...merged, app, ...(merged.debug && { workers: 1 }) };
}

/** Paths count from the config file's folder, as WebdriverIO's own do. */
export function resolvePaths(options: BackcourtOptions, rootDir: string): BackcourtOptions {
  return {
    ...options,
    app: resolve(rootDir, options.app),
    fixtures: [options.fixtures ?? []].flat().map((path) => resolve(rootDir, path)),
    contract: options.contract && resolve(rootDir, options.contract),
    keystore: options.keystore && resolve(rootDir, options.keystore),
    mapping: options.mapping && resolve(rootDir, options.mapping),
  };
}

export const defaultResults = 'backcourt-results';

export function resultsFolder(
  { results = defaultResults }: BackcourtOptions,
  { rootDir = '' }: { rootDir?: string },
): string {
  return resolve(rootDir, results);
}
