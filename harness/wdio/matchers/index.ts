import { InputError } from '../../../common/errors.js';
import type { RuleName } from '../../trace/findings.js';
import { currentBench } from '../state.js';
import type { Claim } from './claim.js';
import { claimsAbout } from './claims.js';
import { judge } from './judge.js';
import { checkOptions } from './options.js';

/** Specs may hold another copy of `app` and `backend` than this module would import, so they are told by shape. */
const marks = { app: 'launch', backend: 'stub' };

export async function registerMatchers(): Promise<void> {
  const { expect, getDefaultOptions } = await import('expect-webdriverio');
  for (const subject of ['app', 'backend'] as const) {
    for (const [name, makeClaim] of Object.entries(claimsAbout[subject]) as [string, (...args: unknown[]) => Claim][]) {
      async function matcher(this: { isNot?: boolean }, received: unknown, ...args: unknown[]) {
        if (!(received as Record<string, unknown> | undefined)?.[marks[subject]])
          throw new InputError(`Write expect(${subject}).${name}(...).`);
        const bench = currentBench();
        const isNot = this.isNot === true;
        const options = { wait: 2000, interval: 100, ...getDefaultOptions(), ...checkOptions(name, args) };
        const claim = makeClaim(...args);
        // A finding that the test expects must not then fail it.
        if (name === 'toHaveFinding' && !isNot) bench.allow({ rule: args[0] as RuleName });

        const hookArgs = { matcherName: name, expectedValue: args, options } as ExpectWebdriverIO.AssertionHookParams;
        await options.beforeAssertion?.(hookArgs);
        const result = await judge(claim, bench, { ...options, subject, name, args, isNot });
        await options.afterAssertion?.({ ...hookArgs, result });
        return result;
      }
      expect.extend({ [name]: matcher });
    }
  }
}
