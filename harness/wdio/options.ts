import { resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import { compileRoute } from '../../server/match/route.js';
import type { DeviceSettings } from '../devices/rig.js';
import type { Extras } from '../session/intent.js';
import { ruleNames, type FindingSettings } from '../trace/findings.js';

export interface BackcourtOptions extends DeviceSettings {
  /** The APK to test, as it came from the build. */
  app: string;
  /** Fixture files or folders that every test starts with. */
  fixtures?: string | string[];
  /** `embedded` (the default), an adb serial, an AVD's name, or the URL of an Appium server or a Selenium Grid. */
  device?: string | string[];
  /** How many spec files run side by side. One for each device by default. */
  workers?: number;
  /** When the app's process, its data and the server start afresh. `test` by default. */
  reset?: 'test' | 'file' | 'none';
  /** Added to every launch. */
  extras?: Extras;
  findings?: FindingSettings;
  /** How long the app may stay busy before a test fails. 30,000 by default. */
  idleTimeoutMs?: number;
  keystore?: string;
  /** The folder for the report, its timelines and JUnit XML. `backcourt-results` by default. */
  results?: string;
}

/** `backcourt test` passes its flags here, since each worker process reads the config file again. */
export const overridesVariable = 'BACKCOURT_OVERRIDES';

export const configNames = ['ts', 'mts', 'js', 'mjs', 'cts', 'cjs'].map((extension) => `wdio.conf.${extension}`);

export function list(value: string | string[] | undefined): string[] {
  return value === undefined ? [] : [value].flat();
}

export function withOverrides(options: Partial<BackcourtOptions> | undefined): BackcourtOptions {
  const merged = { ...options, ...(JSON.parse(process.env[overridesVariable] ?? '{}') as Partial<BackcourtOptions>) };
  const { app, reset = 'test', workers = 1, findings = {} } = merged;
  if (typeof app !== 'string')
    throw new InputError("backcourt needs an APK: withBackcourt({ backcourt: { app: 'app-debug.apk' } })");
  expectOneOf('reset', reset, ['test', 'file', 'none']);
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError(`workers is ${workers}. Give a whole number from 1.`);
  checkFindingSettings(findings);
  return { ...merged, app };
}

export function checkFindingSettings({ rules = {}, allow = [], refreshRoute }: FindingSettings): void {
  for (const rule of [...Object.keys(rules), ...allow.map(({ rule }) => rule)])
    expectOneOf('the rule', rule, ruleNames);
  for (const [rule, level] of Object.entries(rules))
    expectOneOf(`the level of ${rule}`, level, ['off', 'warn', 'fail']);
  for (const route of [refreshRoute, ...allow.map(({ route }) => route)]) if (route !== undefined) compileRoute(route);
}

/** Paths count from the config file's folder, as WebdriverIO's own do. */
export function resolvePaths(options: BackcourtOptions, rootDir: string): BackcourtOptions {
  return {
    ...options,
    app: resolve(rootDir, options.app),
    fixtures: list(options.fixtures).map((path) => resolve(rootDir, path)),
    keystore: options.keystore && resolve(rootDir, options.keystore),
  };
}

export const defaultResults = 'backcourt-results';

export function resultsFolder(
  { results = defaultResults }: BackcourtOptions,
  { rootDir = '' }: { rootDir?: string },
): string {
  return resolve(rootDir, results);
}

function expectOneOf(what: string, value: string, known: readonly string[]): void {
  if (!known.includes(value))
    throw new InputError(`${what} is "${value}", which is unknown. Use one of: ${known.join(', ')}.`);
}
