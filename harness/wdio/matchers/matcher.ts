import { check } from '../../../common/check.js';
import { InputError } from '../../../common/errors.js';
import * as is from '../../../common/shape.js';
import { isFields, show } from '../../../common/show.js';
import type { Claim } from './claim.js';

/** Every matcher takes these. */
export interface WaitOptions {
  /**
   * How long a claim that does not hold yet is waited for, in ms. WebdriverIO's `waitforTimeout` by default.
   * Written on a negation or an upper bound, it is the app time for which that must stay true.
   */
  wait?: number;
  interval?: number;
  /** Printed above a failure. */
  message?: string;
}

const waitFields = { wait: is.unbounded(is.number(0)), interval: is.number(0), message: is.string };

/** All there is to say about a matcher. Its type in specs and the check of its options both follow from this. */
export interface Matcher<Options = object, Args extends unknown[] = unknown[]> {
  fields: is.Fields;
  /** The options may take the place of the last argument, which must then share no field with them. */
  mayOmitLast?: boolean;
  /** Checks the arguments that come before the options, and throws an InputError for a wrong one. */
  claim(options: Options, ...args: Args): Claim;
}

export function matcher<Fields extends is.Fields, Args extends unknown[]>(
  fields: Fields,
  claim: (options: is.Optional<Fields>, ...args: Args) => Claim,
  more?: Pick<Matcher, 'mayOmitLast'>,
): Matcher<is.Optional<Fields>, Args> {
  return { fields, claim, ...more };
}

/** Puts the options in their place. An `undefined` that was written there is most often a variable that was never set. */
function withLastOmitted(name: string, args: unknown[], optionsAt: number, fields: is.Fields): unknown[] {
  if (args.length < optionsAt) return args;
  const last = args[optionsAt - 1];
  if (last === undefined)
    throw new InputError(`Argument ${optionsAt} of ${name} is undefined. Give it a value, or leave it out.`);
  const isOptions = isFields(last) && Object.keys(last).some((key) => Object.hasOwn(fields, key));
  return isOptions ? args.toSpliced(optionsAt - 1, 0, undefined) : args;
}

/** Specs run without a type check, and what is not understood would quietly weaken the claim or make its negation true. */
export function readCall(
  name: string,
  definition: Matcher,
  written: unknown[],
): { claim: Claim; waiting: WaitOptions } {
  const optionsAt = definition.claim.length - 1;
  const fields = { ...definition.fields, ...waitFields };
  const args = definition.mayOmitLast ? withLastOmitted(name, written, optionsAt, fields) : written;
  const [given = {}, ...extra] = args.slice(optionsAt);
  const options = check(`The options of ${name}`, is.someOf(fields), given);
  if (extra.length > 0)
    throw new InputError(`${name} takes nothing after its options, and was given ${show(extra[0])}.`);
  const stated = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return { claim: definition.claim(stated, ...args), waiting: stated };
}
