import type { Exchange } from '../../../common/exchange/exchange.js';
import { failedResult, resultsFor } from '../../../common/graphql/replies.js';
import { operationsOf } from '../../../common/graphql/request.js';
import { asksForToken, tokensIn } from '../../../common/secrets/tokens.js';
import type { Reply } from '../../../server/index.js';
import { compileRoute } from '../../../server/match/route.js';
import { failures } from '../../../server/reply/failures.js';
import { contractFaults } from './contract.js';
import { dropsOf } from './streams.js';

/**
 * One way for a request to go wrong: a reply put in place of the real one, or the network cut or every token expired
 * before it is made.
 */
export type Disturbance = { reply: Reply | Reply[]; label?: string } | { offline: 'cold' | 'warm' } | { expiry: true };

/** Whether the exchange would be refused once the tokens have expired. A sign-in or a refresh is always served. */
export function restsOnToken({ request, token }: Exchange, refreshRoute: string | undefined): boolean {
  const isRefresh = refreshRoute !== undefined && compileRoute(refreshRoute)(request);
  const renews = isRefresh || (token && token.action !== 'guard') || asksForToken(request);
  return !renews && tokensIn(request).length > 0;
}

function jsonOf({ response }: Exchange): object | undefined {
  try {
    const value: unknown = JSON.parse(response?.body.toString() ?? '');
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps the objects and lists, and drops every field that holds anything else. */
function skeleton(value: unknown): unknown {
  if (Array.isArray(value)) return value.slice(0, 3).map(skeleton);
  if (typeof value !== 'object' || value === null) return value;
  const containers = Object.entries(value).filter(([, field]) => typeof field === 'object' && field !== null);
  return Object.fromEntries(containers.map(([name, field]) => [name, skeleton(field)]));
}

function withFieldsMissing(json: object): unknown[] {
  const variants = new Set([skeleton(json), Array.isArray(json) ? [{}] : {}].map((variant) => JSON.stringify(variant)));
  variants.delete(JSON.stringify(json));
  return [...variants].map((text) => JSON.parse(text) as unknown);
}

const always = (reply: Reply) => (): Disturbance[] => [{ reply }];

/**
 * Each fault, given how the request went in the clean run. None means that it does not apply. A fault lasts for the
 * whole run, since a client's own retry would hide one that happened once.
 */
export const faults = {
  timeout: always(failures['no answer']),
  // Once only: what matters is whether the HTTP client quietly sends the request again.
  close: always({ ...failures['connection closed'], times: 1 }),
  reset: always(failures['connection reset']),
  // The half that arrives is blank, so that a parser which reads as it goes meets the cut before any wrong shape.
  'cut-body': always({ ...failures['cut body'], text: '{}'.padStart(12), contentType: 'application/json' }),
  '401': always({ ...failures['401 unauthorized'], json: { error: 'invalid_token' } }),
  // A short wait, so that an app which honours it is seen to try again within the run.
  '429': always({
    ...failures['429 too many requests'],
    headers: { 'Retry-After': '1' },
    json: { error: 'too_many_requests' },
  }),
  '500': always({ ...failures['500 error'], json: { error: 'internal_error' } }),
  '503': always({ ...failures['503 unavailable'], json: { error: 'unavailable' } }),
  '204': always({ status: 204 }),
  'bad-json': (clean) =>
    jsonOf(clean) ? [{ reply: { text: '{"items": [1, 2', contentType: 'application/json' } }] : [],
  'missing-fields': (clean) => {
    const json = jsonOf(clean);
    return json ? withFieldsMissing(json).map((variant) => ({ reply: { json: variant } })) : [];
  },
  // As when a resolver throws: the status is still 200.
  'graphql-errors': ({ request }) =>
    operationsOf(request).length > 0 ? [{ reply: { json: resultsFor(request, failedResult) } }] : [],
  html: always({
    text: '<!doctype html><title>Wi-Fi sign-in</title><p>Accept the terms to go online.',
    contentType: 'text/html',
  }),
  'drop-stream': dropsOf,
  'offline-cold': () => [{ offline: 'cold' }],
  'offline-warm': () => [{ offline: 'warm' }],
  'expired-tokens': (clean, refreshRoute) => (restsOnToken(clean, refreshRoute) ? [{ expiry: true }] : []),
  ...contractFaults,
} satisfies Record<string, (clean: Exchange, refreshRoute?: string) => Disturbance[]>;

export type FaultName = keyof typeof faults;

/** An object puts its numeric keys first, and sorts them, so the start of the order is given here. */
const first: FaultName[] = ['timeout', 'close', 'reset', 'cut-body', '401', '429', '500', '503'];
export const faultNames = [...new Set([...first, ...Object.keys(faults)])] as FaultName[];
