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
}

export interface Evidence {
  text: string;
  /** The first is the one at fault. */
  requests: TimelineRequest[];
}

export interface Rule {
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
