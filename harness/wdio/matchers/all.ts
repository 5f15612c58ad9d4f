/// <reference types="@wdio/globals/types" preserve="true" />
/// <reference types="@wdio/mocha-framework" preserve="true" />
import { attemptMatchers } from './attempts.js';
import { cacheMatchers } from './cache.js';
import { findingMatchers } from './findings.js';
import type { Matcher, WaitOptions } from './matcher.js';
import { messageMatchers } from './messages.js';
import { outcomeMatchers } from './outcomes.js';
import { poolMatchers } from './pool.js';
import { serverMatchers, trafficMatchers } from './traffic.js';

/** A matcher that names a route judges the latest request on it. Counts run from the start of the test. */
export const matchersOf = {
  app: {
    ...cacheMatchers,
    ...attemptMatchers,
    ...outcomeMatchers,
    ...trafficMatchers,
    ...messageMatchers,
    ...poolMatchers,
    ...findingMatchers,
  },
  backend: serverMatchers,
};

type Calls<Matchers> = {
  [Name in keyof Matchers]: Matchers[Name] extends Matcher<infer Options, infer Args>
    ? (...args: [...Args, options?: Partial<Options> & WaitOptions]) => Promise<void>
    : never;
};

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to add matchers to expect-webdriverio
  namespace ExpectWebdriverIO {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- a merge must repeat the parameters
    interface Matchers<R, T> extends Calls<typeof matchersOf.app & typeof matchersOf.backend> {}
  }
}
