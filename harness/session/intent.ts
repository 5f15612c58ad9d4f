import { InputError } from '../../common/errors.js';
import * as is from '../../common/shape.js';
import { shellWord } from '../devices/driver.js';
import type { AppInfo } from '../instrument/instrument.js';

export type Extras = Record<string, string | number | boolean | bigint>;

export interface LaunchOptions {
  /** A whole number is passed as an int, a bigint as a long, and any other number as a float. */
  extras?: Extras;
  /** A URL for the app to open, in place of its launcher activity. */
  deepLink?: string;
  /** A class name, or `.Name` within the app's package. */
  activity?: string;
}

const long = is.fromCode<bigint>('a bigint', (value) => typeof value === 'bigint');
export const extrasShape: is.Shape<Extras> = is.byName(is.either(is.string, is.number(), is.flag, long));

export const launchShape: is.Shape<LaunchOptions> = is.someOf({
  extras: extrasShape,
  deepLink: is.filled,
  activity: is.filled,
});

function extraType(value: Extras[string]): string {
  if (typeof value === 'string') return 's';
  if (typeof value === 'boolean') return 'z';
  if (typeof value === 'bigint') return 'l';
  if (!Number.isInteger(value)) return 'f';
  return value === (value | 0) ? 'i' : 'l';
}

/** The arguments of `mobile: startActivity`. */
export function launchIntent(app: AppInfo, { extras = {}, deepLink, activity }: LaunchOptions): object {
  const common = {
    wait: true,
    extras: Object.entries(extras).map(([key, value]) => [extraType(value), shellWord(key), shellWord(String(value))]),
  };
  const component = (name: string): string => shellWord(`${app.packageName}/${name}`);
  if (deepLink !== undefined) {
    const target = activity ? { component: component(activity) } : { package: app.packageName };
    return { ...common, ...target, action: 'android.intent.action.VIEW', uri: shellWord(deepLink) };
  }
  if (activity) return { ...common, component: component(activity) };
  if (!app.launcherActivity) {
    throw new InputError(`${app.packageName} has no launcher activity. Name one: app.launch({ activity: '.Name' })`);
  }
  const launcher = { action: 'android.intent.action.MAIN', categories: 'android.intent.category.LAUNCHER' };
  return { ...common, ...launcher, component: component(app.launcherActivity) };
}

/** The same launch by way of the probe's Starter, for an activity that the shell may not start itself. */
export function starterIntent(app: AppInfo, { extras, deepLink, activity }: LaunchOptions): object {
  const target = activity ?? (deepLink === undefined ? app.launcherActivity : undefined) ?? '';
  const withTarget = { ...extras, 'dev.backcourt.activity': target };
  return launchIntent(app, { extras: withTarget, deepLink, activity: 'dev.backcourt.probe.Starter' });
}
