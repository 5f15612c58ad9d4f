/// <reference types="@wdio/globals/types" preserve="true" />
/// <reference types="@wdio/mocha-framework" preserve="true" />
import type { Match } from '../../../server/model/types.js';
import type { RuleName } from '../../trace/findings.js';
import type { AttemptOptions, RetryOptions } from './attempts.js';
import type { FetchOptions } from './cache.js';
import type { Count } from './claim.js';
import type { WaitOptions } from './options.js';
import type { CancellationOptions, DeliveryOptions, FailureOptions } from './outcomes.js';
import type { BufferOptions, PoolOptions } from './pool.js';
import type { TimesOptions } from './traffic.js';

/** A matcher that names a route judges the latest request on it. Counts run from the start of the test. */
interface BackcourtMatchers {
  /** A fresh cache entry answered it, with no network. */
  toHaveServedFromCache(route: string, options?: WaitOptions): Promise<void>;
  /** A soft-expired entry was delivered first, and a refresh was due. */
  toHaveServedStale(route: string, options?: WaitOptions): Promise<void>;
  /** The server answered 304, and the cached body was used. */
  toHaveRevalidated(route: string, options?: WaitOptions): Promise<void>;
  /** It waited for an equal request in flight, and fetched nothing itself. */
  toHaveMerged(route: string, options?: WaitOptions): Promise<void>;
  /** It reached the server, and was not answered with 304. */
  toHaveFetched(route: string, options?: FetchOptions & WaitOptions): Promise<void>;
  toHaveAttempted(route: string, options?: AttemptOptions & WaitOptions): Promise<void>;
  toHaveRetried(route: string, options?: RetryOptions & WaitOptions): Promise<void>;
  /** It ended in an error. */
  toHaveFailed(route: string, options?: FailureOptions & WaitOptions): Promise<void>;
  /** Its listener got a result. */
  toHaveDelivered(route: string, options?: DeliveryOptions & WaitOptions): Promise<void>;
  toHaveCancelled(route: string, options?: CancellationOptions & WaitOptions): Promise<void>;
  /** Network threads took the latest requests on these routes in this order. */
  toHaveDispatchedInOrder(routes: string[], options?: WaitOptions): Promise<void>;
  toHaveRefreshedToken(options?: TimesOptions & WaitOptions): Promise<void>;
  /** The app wrote a line with `Log.i("backcourt", ...)`. */
  toHaveLogged(text: string | RegExp, options?: TimesOptions & WaitOptions): Promise<void>;
  /** Its reply was read into a buffer that was already in the pool. */
  toHaveReusedBuffer(route: string, options?: WaitOptions): Promise<void>;
  toHaveReusedBuffers(options?: BufferOptions & WaitOptions): Promise<void>;
  toHaveAllocatedBuffers(options?: BufferOptions & WaitOptions): Promise<void>;
  toHaveEvictedBuffers(options?: BufferOptions & WaitOptions): Promise<void>;
  /** The most that any one pool held at a time. */
  toHavePeakPoolBytes(bytes: Count, options?: PoolOptions & WaitOptions): Promise<void>;
  /** The rule finds something. Its findings are then allowed in this test. */
  toHaveFinding(rule: RuleName, options?: WaitOptions): Promise<void>;
  /** On `backend`: requests that fit arrived, from Volley or any other client. */
  toHaveReceived(match: Match, options?: TimesOptions & WaitOptions): Promise<void>;
  /** On `backend`: the latest requests that fit these arrived in this order. */
  toHaveReceivedInOrder(matches: Match[], options?: WaitOptions): Promise<void>;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to add matchers to expect-webdriverio
  namespace ExpectWebdriverIO {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- a merge must repeat the parameters
    interface Matchers<R, T> extends BackcourtMatchers {}
  }
}
