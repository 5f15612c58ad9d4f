import type { Exchange } from '../../../common/exchange/exchange.js';
import type { Timeline, TimelineRequest } from '../types.js';

export interface Thresholds {
  /** `retry-burst`: the shortest pause after a 429 or 5xx that counts as backing off. */
  minRetryGapMs: number;
  /** `refresh-storm`: a second refresh this soon after a good one is one too many. */
  refreshWindowMs: number;
  /** `pool-thrash`: how many requests on one route must each drop a buffer. */
  poolThrashRequests: number;
  /** Headers that make a repeated write safe when their value stays the same. */
  idempotencyHeaders: string[];
}

export interface RuleContext extends Thresholds {
  isRefresh(exchange: Exchange): boolean;
  /** If not, a refresh would go unseen, and "none" would be a guess. */
  knowsRefreshes: boolean;
}

export interface Evidence {
  text: string;
  /** The first is the one at fault. */
  requests: TimelineRequest[];
}

/**
 * A kind of evidence. The server's `journal` and the life of the app's `process` are there for any client. `refreshes`
 * is knowing which calls those are. The rest are events from inside the HTTP client.
 */
export type Need = 'journal' | 'process' | 'refreshes' | 'attempts' | 'cache' | 'parsing' | 'buffers' | 'waits';

export interface Rule {
  /** Where this is lacking the rule is reported as not judged, though it may still find something. */
  needs: Need;
  harm: string;
  fix: string;
  find(timeline: Timeline, context: RuleContext): Evidence[];
}

export function header(headers: Exchange['request']['headers'] | undefined, name: string): string | undefined {
  return headers?.[name]?.toString();
}

/** Whether the test acted in this span. What follows a tap or a clock step is not the app repeating itself. */
export function testActed({ steps }: Timeline, from: number, to: number): boolean {
  return steps.some(({ at }) => at > from && at <= to);
}

/** One piece of evidence for each request that `describe` has something to say about. */
export function perRequest(timeline: Timeline, describe: (request: TimelineRequest) => string | undefined): Evidence[] {
  return timeline.requests.flatMap((request) => {
    const text = describe(request);
    return text ? [{ text, requests: [request] }] : [];
  });
}

/** Each item with the one before it. */
export function pairs<T>(items: T[]): [T, T][] {
  return items.slice(1).map((item, index) => [items[index] as T, item]);
}
