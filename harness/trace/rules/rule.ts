import type { Exchange } from '../../../common/exchange/exchange.js';
import { operationOf } from '../../../common/graphql/label.js';
import { asksForDocument } from '../../../common/graphql/replies.js';
import type { Client, Detail } from '../clients.js';
import { ofType } from '../events.js';
import type { Target } from '../target.js';
import type { Attempt, Step, Timeline, TimelineRequest } from '../types.js';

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
  /** For a call that has not arrived. False when no route was named. */
  isRefreshRoute(target: Target): boolean;
  /** If not, a refresh would go unseen, and "none" would be a guess. */
  knowsRefreshes: boolean;
  /** A run of the same journey with no fault, which shows what the app repeats anyway. */
  undisturbed?: Timeline;
}

export interface Evidence {
  text: string;
  /** The first is the one at fault. */
  requests: TimelineRequest[];
  /** What was sent, where a redirect or an interceptor may have made it differ from the request. */
  sent?: Target;
  /** It only warns, unless the settings give its rule a level. */
  isMild?: boolean;
}

/** A request of which a rule cannot say that all is well. */
export interface Gap {
  request: TimelineRequest;
  why: string;
}

/**
 * A kind of evidence. The server's `journal` and the life of the app's `process` are there for any client. `refreshes`
 * is knowing which calls those are, and `contract` is the server's verdicts. The rest are events from inside the HTTP client.
 */
export type Need = 'journal' | 'process' | 'refreshes' | 'contract' | Detail;

/** Advice in each client's own terms. `any` serves the other clients, and a request that only the server saw. */
export type Advice = { any: string } & Partial<Record<Client, string>>;

export interface Rule {
  /** Where this is lacking the rule is reported as not judged, though it may still find something. */
  needs: Need;
  /** The only clients in which the mistake can be made. The rule is not shown the calls of the others. */
  clients?: Client[];
  /** Whether a call whose client does not tell what is needed could hide a finding. By default any could. */
  concerns?(request: TimelineRequest): boolean;
  harm: string;
  fix: string | Advice;
  /** A gap is a call that may be sound or not, although its client tells what is needed. */
  find(timeline: Timeline, context: RuleContext): (Evidence | Gap)[];
}

export function header(headers: Exchange['request']['headers'] | undefined, name: string): string | undefined {
  return headers?.[name]?.toString();
}

/** What the test did. Letting time pass is not doing anything. */
export const actsOf = ({ steps }: Timeline): Step[] => steps.filter(({ type }) => type !== 'wait');

/** Whether the test acted in this span. What follows a tap or a clock step is not the app repeating itself. */
export function testActed(timeline: Timeline, from: number, to: number): boolean {
  return actsOf(timeline).some(({ at }) => at > from && at <= to);
}

/** The call only brought a request for a GraphQL document. What the app sends next goes on from it, and is no repeat. */
export const isHandshake = ({ arrivals }: TimelineRequest): boolean => asksForDocument(arrivals.at(-1));

/** A reply under 400 was sent whole. */
export function wasServed({ state, fault, response }: Exchange): boolean {
  return state === 'done' && !fault && !!response && response.status < 400;
}

export const isReplyHeld = ({ exchanges }: Timeline): boolean => exchanges.some(({ state }) => state === 'held');

export function hasProcessEnded({ events, steps }: Timeline, request: TimelineRequest): boolean {
  const hasDied = ofType(events, 'crash', 'exit').some(({ run }) => run === request.events[0]?.run);
  return hasDied || steps.some(({ type, at }) => (type === 'kill' || type === 'launch') && at > request.addedAt);
}

export const mentionsToken = (text: string): boolean => /token|refresh|renew/i.test(text);

/** The query is left out, since any call may carry a token there. */
export const routeMentionsToken = (url: string): boolean => mentionsToken(url.replace(/\?.*/s, ''));

export function arrivalsOf(requests: TimelineRequest[]): { request: TimelineRequest; exchange: Exchange }[] {
  return requests.flatMap((request) => request.arrivals.map((exchange) => ({ request, exchange })));
}

/** Where an attempt went, which a redirect or an interceptor may have changed. */
export function sentBy(request: Target, { method = request.method, url = request.url, arrivals }: Attempt): Target {
  const [arrival] = arrivals;
  const operation = arrival ? operationOf(arrival.request) : url === request.url && request.operation;
  return { method, url, ...(operation && { operation }) };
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
