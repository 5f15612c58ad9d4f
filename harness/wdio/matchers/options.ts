import { InputError } from '../../../common/errors.js';

export interface WaitOptions {
  /** How long a claim that does not hold yet is waited for, in ms. WebdriverIO's `waitforTimeout` by default. */
  wait?: number;
  interval?: number;
  /** Printed above a failure. */
  message?: string;
}

const buffers = ['times', 'bytes', 'limitBytes'];

/** Each matcher's own options. Specs run without a type check, and a misspelt option would quietly weaken the claim. */
const known: Record<string, string[]> = {
  toHaveFetched: ['cache'],
  toHaveAttempted: ['times', 'reasons', 'timeoutsMs'],
  toHaveRetried: ['times', 'reason', 'timeoutsMs'],
  toHaveFailed: ['error', 'status'],
  toHaveDelivered: ['times', 'on', 'parsedOn', 'status'],
  toHaveCancelled: ['sent'],
  toHaveRefreshedToken: ['times'],
  toHaveLogged: ['times'],
  toHaveReceived: ['times'],
  toHaveReusedBuffers: buffers,
  toHaveAllocatedBuffers: buffers,
  toHaveEvictedBuffers: buffers,
  toHavePeakPoolBytes: ['limitBytes'],
};
const takesOnlyOptions = /^toHave(RefreshedToken|\w+Buffers)$/;

export function checkOptions(matcher: string, args: unknown[]): WaitOptions {
  const options = args[takesOnlyOptions.test(matcher) ? 0 : 1] ?? {};
  const names = [...(known[matcher] ?? []), 'wait', 'interval', 'message'];
  const wrong =
    typeof options === 'object' ? Object.keys(options).find((name) => !names.includes(name)) : JSON.stringify(options);
  if (wrong !== undefined)
    throw new InputError(`${matcher} has no option ${wrong}. Pass an object with any of: ${names.join(', ')}.`);
  return options;
}
