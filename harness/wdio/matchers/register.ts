import { InputError } from '../../../common/errors.js';
import { unitMs } from '../../../common/units.js';
import { ClaimTime } from '../claim-time.js';
import { currentTest, state } from '../state.js';
import { matchersOf } from './all.js';
import { judge } from './judge.js';
import { readCall, type Matcher } from './matcher.js';

/** Specs may hold another copy of `app` and `backend` than this module would import, so they are told by shape. */
const marks = { app: 'launch', backend: 'stub' };

/** What `wait: Infinity` comes to, since app time cannot be run for ever. */
const endlessWaitMs = unitMs.days;

export async function registerMatchers(): Promise<void> {
  const { expect, getDefaultOptions } = await import('expect-webdriverio');
  const time = new ClaimTime();
  for (const subject of ['app', 'backend'] as const) {
    for (const [name, definition] of Object.entries<Matcher>(matchersOf[subject])) {
      async function assert(this: { isNot?: boolean }, received: unknown, ...args: unknown[]) {
        if (!(received as Record<string, unknown> | undefined)?.[marks[subject]])
          throw new InputError(`Write expect(${subject}).${name}(...).`);
        const context = currentTest();
        const isNot = this.isNot === true;
        const { claim, waiting } = readCall(name, definition, args);
        const defaults = { wait: 2000, interval: 100, ...getDefaultOptions() };
        const options = { ...defaults, ...waiting };
        if (claim.allows && !isNot) context.allow(claim.allows);

        // An action that lacks its await must not come after the claim about it.
        await state.turn?.actionsEnded();
        context.refuseLostApp();

        const hookArgs = { matcherName: name, expectedValue: args, options } as ExpectWebdriverIO.AssertionHookParams;
        await options.beforeAssertion?.(hookArgs);
        const ownMs = waiting.wait === Infinity ? endlessWaitMs : waiting.wait;
        const span = ownMs ? { ms: ownMs, time } : undefined;
        const wait = Math.min(options.wait, defaults.wait);
        const result = await judge(claim, context, { ...options, wait, span, subject, name, args, isNot });
        await options.afterAssertion?.({ ...hookArgs, result });
        return result;
      }
      expect.extend({ [name]: assert });
    }
  }
}
