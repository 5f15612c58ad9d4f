// Whether a timeline holds the evidence that a rule needs.
import type { Exchange } from '../../../common/exchange/exchange.js';
import { groupBy } from '../../../common/lists.js';
import { isSecretName } from '../../../common/secrets/names.js';
import { nameOf, targetOf } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import type { Need, RuleContext } from './rule.js';

export interface Gap {
  requests: TimelineRequest[];
  why: string;
}

/** What is known of a request, by who saw it. */
const known: Record<TimelineRequest['seenBy'], Need[]> = {
  server: ['journal', 'process'],
  app: ['journal', 'process', 'attempts', 'cache', 'parsing', 'buffers', 'waits'],
};

export const needsClient = (need: Need): boolean => need !== 'refreshes' && !known.server.includes(need);

const mentionsToken = (text: string): boolean => /token|refresh|renew/i.test(text);

function hasCredentials({ request, response }: Exchange): boolean {
  const headers = Object.entries(request.headers);
  return response?.status === 401 || headers.some(([name, value]) => isSecretName(name, String(value)));
}

/** Both token rules are about a second refresh, so only a call that came twice can hide a finding. */
function possibleRefreshes({ requests, exchanges }: Timeline): TimelineRequest[] {
  const isSignedIn = exchanges.some(hasCredentials);
  const mayRefresh = ({ request, response }: Exchange): boolean =>
    mentionsToken(request.url.replace(/\?.*/s, '')) ||
    (request.method !== 'GET' && (isSignedIn || mentionsToken(`${String(request.body)} ${String(response?.body)}`)));
  return groupBy(requests, (request) => nameOf(targetOf(request)))
    .filter((same) => same.flatMap(({ arrivals }) => arrivals).length > 1)
    .flatMap((same) => same.filter(({ arrivals }) => arrivals.some(mayRefresh)));
}

export function gapFor(need: Need, timeline: Timeline, { knowsRefreshes }: RuleContext): Gap {
  if (need === 'refreshes') {
    const why = 'it is not known which call refreshes the token. Name it with refreshRoute or --refresh-route';
    return { requests: knowsRefreshes ? [] : possibleRefreshes(timeline), why };
  }
  const requests = timeline.requests.filter(({ seenBy }) => !known[seenBy].includes(need));
  return { requests, why: 'only the server saw requests that did not go through Volley' };
}
