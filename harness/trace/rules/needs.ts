// Whether a timeline holds the evidence that a rule needs.
import type { Exchange } from '../../../common/exchange/exchange.js';
import { groupBy } from '../../../common/lists.js';
import { isSecretName } from '../../../common/secrets/names.js';
import { clientNames, type Detail } from '../clients.js';
import { targetName } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import {
  arrivalsOf,
  mentionsToken,
  routeMentionsToken,
  type Evidence,
  type Gap,
  type Need,
  type Rule,
  type RuleContext,
} from './rule.js';

const whatIsTold: Record<Detail, string> = {
  attempts: 'its attempts',
  cache: 'what its cache decided',
  parsing: 'what the app made of the reply',
  buffers: 'its buffers',
  waits: 'which thread waits for it',
  threads: 'which thread was given its result',
  queueing: 'how long it was queued',
  cancelling: 'whether it was cancelled',
  bodies: 'when the app was done with the body',
};

export const needsClient = (need: Need): need is Detail => need in whatIsTold;

/** A request that only the server saw may be any client's. */
const isFor = ({ clients }: Rule, { client }: TimelineRequest): boolean =>
  !clients || client === null || clients.includes(client);

function hasCredentials({ request, response }: Exchange): boolean {
  const headers = Object.entries(request.headers);
  return response?.status === 401 || headers.some(([name, value]) => isSecretName(name, String(value)));
}

/** Both token rules are about a second refresh, so only a call that came twice can hide a finding. */
function possibleRefreshes({ requests, exchanges }: Timeline): TimelineRequest[] {
  const isSignedIn = exchanges.some(hasCredentials);
  const mayRefresh = ({ request, response }: Exchange): boolean =>
    routeMentionsToken(request.url) ||
    (request.method !== 'GET' && (isSignedIn || mentionsToken(`${String(request.body)} ${String(response?.body)}`)));
  return groupBy(arrivalsOf(requests), ({ exchange }) => targetName(exchange.request))
    .filter((same) => same.length > 1)
    .flatMap((same) => same.filter(({ exchange }) => mayRefresh(exchange)).map(({ request }) => request));
}

function lacking(rule: Rule, timeline: Timeline, { knowsRefreshes }: RuleContext): Gap[] {
  const { needs } = rule;
  if (needs === 'refreshes' && !knowsRefreshes) {
    const why = 'it is not known which call refreshes the token. Name it with refreshRoute or --refresh-route';
    return possibleRefreshes(timeline).map((request) => ({ request, why }));
  }
  if (!needsClient(needs)) return [];
  return timeline.requests.flatMap((request) => {
    const { client, gives } = request;
    if (!client) return [{ request, why: 'only the server saw requests of a client that the probe does not follow' }];
    if (gives.includes(needs) || rule.concerns?.(request) === false) return [];
    return [{ request, why: `a call through ${clientNames[client]} did not show ${whatIsTold[needs]}` }];
  });
}

/** What a rule finds among the calls that it is for, and which of them it cannot judge. */
export function applyRule(rule: Rule, timeline: Timeline, context: RuleContext): { found: Evidence[]; gaps: Gap[] } {
  const view = { ...timeline, requests: timeline.requests.filter((request) => isFor(rule, request)) };
  const results = rule.find(view, context);
  return {
    found: results.filter((result) => 'text' in result),
    gaps: [...lacking(rule, view, context), ...results.filter((result) => 'why' in result)],
  };
}
