// What a run with expired tokens shows of the call that renews them.
import type { Exchange } from '../../../common/exchange/exchange.js';
import { expiredTokenStub, handsOut, tokensIn } from '../../../common/secrets/tokens.js';
import type { FindingSettings } from '../../trace/findings.js';
import { matchFor, targetName, targetOf } from '../../trace/target.js';
import type { Run } from './plan.js';

const placeOf = ({ request }: Exchange): string => targetName(request);

/** The exchanges after the first refusal, with the places that the app had not been to before it. */
function answersToExpiry({ timeline: { exchanges } }: Run): Exchange[] {
  const first = exchanges.findIndex(({ stub }) => stub === expiredTokenStub);
  if (first < 0) return [];
  const earlier = new Set(exchanges.slice(0, first).map(placeOf));
  return exchanges.slice(first).filter((exchange) => !earlier.has(placeOf(exchange)));
}

/** Where the settings name no refresh, it is the call whose reply has the token that the app presents next. */
export function withRefreshOf(run: Run, settings: FindingSettings): FindingSettings {
  if (settings.refreshRoute !== undefined) return settings;
  const { exchanges } = run.timeline;
  const refresh = answersToExpiry(run).find((exchange) => {
    const presented = exchanges.flatMap(({ id, request }) => (id > exchange.id ? tokensIn(request) : []));
    return presented.some((token) => handsOut(exchange, token));
  });
  const route = refresh && !refresh.token && matchFor(targetOf(refresh.request));
  return typeof route === 'string' ? { ...settings, refreshRoute: route } : settings;
}

/** Whether the app answered the expiry with a call that the clean run did not make, and that has no stub. */
export function lacksRefreshStub(run: Run, clean: Run): boolean {
  const usual = new Set(clean.timeline.exchanges.map(placeOf));
  return answersToExpiry(run).some((exchange) => exchange.unmatched !== undefined && !usual.has(placeOf(exchange)));
}
