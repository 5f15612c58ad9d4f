// What Mocha and `expect` offer, and WebdriverIO's wrapper around each test and hook drops.
import { inspect } from 'node:util';
import { asError } from '../failure.js';
import { blame, isSkip } from './strays.js';

export type Body = (this: Mocha.Context, done?: Mocha.Done) => unknown;

/** Gives a function that takes `done` one, and makes it a promise like any other. */
function promised(body: Body, context: Mocha.Context): unknown {
  if (body.length === 0) return body.call(context);
  return new Promise<void>((resolve, reject) => {
    let calls = 0;
    let isPromise = false;
    const done = (error?: unknown): void => {
      if (++calls > 1)
        blame(new Error(`done() was called ${calls} times${error ? `, now with ${inspect(error)}` : ''}.`));
      else if (error) reject(asError(error));
      else if (isPromise) reject(new Error('This function takes done and returns a promise. Do only one of the two.'));
      // What the function throws straight after must still count.
      else queueMicrotask(resolve);
    };
    const result = body.call(context, done);
    isPromise = result instanceof Promise;
    if (result instanceof Promise) result.catch(reject);
  });
}

export function inAnyStyle(body: Body): (this: Mocha.Context) => Promise<void> {
  return async function () {
    try {
      await promised(body, this);
    } catch (thrown) {
      throw isSkip(thrown) ? thrown : asError(thrown);
    }
  };
}

/** `expect.soft` and `expect.assertions` only keep count. Gives what they have against the code that ran since the last call. */
export async function takeDeferredFailures({ withCounts = true } = {}): Promise<Error[]> {
  const { expect } = await import('expect-webdriverio');
  type Counting = { extractExpectedAssertionsErrors(): { error: Error }[] };
  const counts = (expect as unknown as Counting).extractExpectedAssertionsErrors();
  const soft = expect.getSoftFailures();
  expect.clearSoftFailures();
  return [...soft, ...(withCounts ? counts : [])].map(({ error }) => error);
}
