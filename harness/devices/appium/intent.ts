import { errors } from 'appium/driver.js';
import { splitAsShell } from './shell.js';

/** The intent arguments of UiAutomator2's `mobile:` commands. */
export interface IntentArguments {
  intent?: string;
  action?: string;
  package?: string;
  uri?: string;
  mimeType?: string;
  identifier?: string;
  component?: string;
  categories?: string | string[];
  /** Each is a type, such as `s` or `i`, a key and a value. */
  extras?: unknown[][];
  flags?: string | number;
}

const options = { action: '-a', uri: '-d', mimeType: '-t', identifier: '-i', component: '-n', flags: '-f' } as const;
const extraTypes = 's sn z i l f u cn ia ial la lal fa fal sa sal'.split(' ');

/** The words that `am` would receive on a phone. */
export function intentWords(intent: IntentArguments): string[] {
  const words = Object.entries(options).flatMap(([name, option]) => {
    const value = intent[name as keyof typeof options];
    return value === undefined || value === null || value === '' ? [] : [option, String(value)];
  });
  for (const category of [intent.categories ?? []].flat()) words.push('-c', category);
  for (const [type, key, value] of intent.extras ?? []) {
    if (!extraTypes.includes(String(type))) {
      throw new errors.InvalidArgumentError(
        `The extra type ${String(type)} is unknown. Use: ${extraTypes.join(', ')}.`,
      );
    }
    words.push(`--e${String(type)}`, String(key), ...(type === 'sn' ? [] : [String(value)]));
  }
  if (intent.package) words.push('-p', intent.package);
  if (intent.intent) words.push(intent.intent);
  return splitAsShell(words);
}

export function launcherWords(component: string): string[] {
  return ['-a', 'android.intent.action.MAIN', '-c', 'android.intent.category.LAUNCHER', '-n', component];
}
