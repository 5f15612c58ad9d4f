// What Mocha and `expect` offer, and WebdriverIO's wrapper around each test and hook drops.
import { inspect, types } from 'node:util';
import { asError } from '../failure.js';
import { withNearest } from './not-found.js';
import { blame, isSkip } from './strays.js';

export type Body = (this: Mocha.Context, done?: Mocha.Done) => unknown;

/** Gives a function that takes `done` one, and makes it a promise like any other. */
function promised(body: Body, context: Mocha.Context): unknown {
  if (!usesDone(body)) return body.call(context);
  return new Promise<void>((resolve, reject) => {
    let calls = 0;
    const done = (error?: unknown): void => {
      if (++calls > 1)
        blame(new Error(`done() was called ${calls} times${error ? `, now with ${inspect(error)}` : ''}.`));
      else if (error) reject(asError(error));
      // What the function throws straight after must still count.
      else queueMicrotask(resolve);
    };
    const result = body.call(context, done);
    if (!(result instanceof Promise)) return;
    result.catch(reject);
    reject(new Error('This function takes done and returns a promise. Do only one of the two.'));
  });
}

/** Under plain WebdriverIO an async function may have a parameter that it never uses. */
function usesDone(body: Body): boolean {
  const [, name, rest] = /^async\b\s*(?:function\s*\w*\s*)?\(?\s*(\w+)(.*)/s.exec(String(body)) ?? [];
  return body.length > 0 && (!name || new RegExp(`\\b${name}\\b`).test(rest ?? ''));
}

export function inAnyStyle(body: Body): (this: Mocha.Context) => Promise<void> {
  return async function () {
    try {
      const result = await promised(body, this);
      if (types.isGeneratorObject(result) || types.isAsyncFunction(result))
        throw new Error('This function only returns its code, which nothing runs. Make it an async function itself.');
    } catch (thrown) {
      throw isSkip(thrown) ? thrown : withNearest(asError(thrown));
    }
  };
}

/** What `expect.soft` has noted since the last call. */
export async function takeSoftFailures(): Promise<Error[]> {
  const { expect } = await import('expect-webdriverio');
  const failures = expect.getSoftFailures();
  expect.clearSoftFailures();
  return failures.map(({ error }) => withNearest(error));
}

/** Whether `expect.assertions` and `expect.hasAssertions` were right. The count then starts afresh. */
export async function takeMiscounts(): Promise<Error[]> {
  const { expect } = await import('expect-webdriverio');
  type Counting = { extractExpectedAssertionsErrors(): { error: Error }[] };
  return (expect as unknown as Counting).extractExpectedAssertionsErrors().map(({ error }) => error);
}
