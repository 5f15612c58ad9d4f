import { InputError } from '../../../common/errors.js';
import { refuseUnknownKeys } from '../../../common/spelling.js';
import type { Claim } from './claim.js';

/** Every matcher takes these. */
export interface WaitOptions {
  /** How long a claim that does not hold yet is waited for, in ms. WebdriverIO's `waitforTimeout` by default. */
  wait?: number;
  interval?: number;
  /** Printed above a failure. */
  message?: string;
}

/** All there is to say about a matcher. Its type in specs and the check of its options both follow from this. */
export interface Matcher<Options = object, Args extends unknown[] = unknown[]> {
  /** Its own options, each with its default. */
  defaults: Options;
  claim(options: Options, ...args: Args): Claim;
}

export function matcher<Options extends object, Args extends unknown[]>(
  defaults: Options,
  claim: (options: Options, ...args: Args) => Claim,
): Matcher<Options, Args> {
  return { defaults, claim };
}

/** An option that has no default. */
export const optional = <Value>(): Value | undefined => undefined;

/** Specs run without a type check, and a misspelt option would quietly weaken the claim. */
export function readCall(name: string, definition: Matcher, args: unknown[]): { claim: Claim; waiting: WaitOptions } {
  const optionsAt = definition.claim.length - 1;
  const given = args[optionsAt] ?? {};
  const names = [...Object.keys(definition.defaults), 'wait', 'interval', 'message'];
  if (typeof given !== 'object')
    throw new InputError(
      `${name} has no option ${JSON.stringify(given)}. Pass an object with any of: ${names.join(', ')}.`,
    );
  refuseUnknownKeys(`The ${name} option`, given, names);
  const stated = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return { claim: definition.claim({ ...definition.defaults, ...stated }, ...args), waiting: stated };
}
