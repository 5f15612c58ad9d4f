import { resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import { requireKnown } from '../../common/spelling.js';
import { compileRoute } from '../../server/match/route.js';
import type { StartOptions } from '../devices/device.js';
import type { Extras } from '../session/intent.js';
import type { SessionOptions } from '../session/session.js';
import { ruleNames, type FindingSettings } from '../trace/findings.js';

export interface BackcourtOptions extends Omit<StartOptions, 'onProgress'>, SessionOptions {
  /** When the app's process, its data and the server start afresh. `test` by default. */
  reset?: 'test' | 'file' | 'none';
  /** Added to every launch. */
  extras?: Extras;
  findings?: FindingSettings;
  /** The folder for the report, its timelines and JUnit XML. `backcourt-results` by default. */
  results?: string;
}

const overridesVariable = 'BACKCOURT_OVERRIDES';

export const configNames = ['ts', 'mts', 'js', 'mjs', 'cts', 'cjs'].map((extension) => `wdio.conf.${extension}`);

/** A command's flags win over the config file. They go by the environment, since each worker reads that file again. */
export function overrideOptions(flags: Partial<BackcourtOptions>): void {
  process.env[overridesVariable] = JSON.stringify(flags);
}

export function withOverrides(options: Partial<BackcourtOptions> | undefined): BackcourtOptions {
  const merged = { ...options, ...(JSON.parse(process.env[overridesVariable] ?? '{}') as Partial<BackcourtOptions>) };
  const { app, reset = 'test', workers = 1, findings = {} } = merged;
  if (typeof app !== 'string')
    throw new InputError("backcourt needs an APK: withBackcourt({ backcourt: { app: 'app-debug.apk' } })");
  requireKnown('The reset', reset, ['test', 'file', 'none']);
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError(`workers is ${workers}. Give a whole number from 1.`);
  checkFindingSettings(findings);
  return { ...merged, app };
}

export function checkFindingSettings({ rules = {}, allow = [], refreshRoute }: FindingSettings): void {
  for (const rule of [...Object.keys(rules), ...allow.map(({ rule }) => rule)])
    requireKnown('The rule', rule, ruleNames);
  for (const [rule, level] of Object.entries(rules))
    requireKnown(`For ${rule}, the level`, level, ['off', 'warn', 'fail']);
  for (const route of [refreshRoute, ...allow.map(({ route }) => route)]) if (route !== undefined) compileRoute(route);
}

/** Paths count from the config file's folder, as WebdriverIO's own do. */
export function resolvePaths(options: BackcourtOptions, rootDir: string): BackcourtOptions {
  return {
    ...options,
    app: resolve(rootDir, options.app),
    fixtures: [options.fixtures ?? []].flat().map((path) => resolve(rootDir, path)),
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
