// The server checks each exchange against the contract. These rules pass its verdicts on.
import type { ContractVerdict, Exchange } from '../../../common/exchange/exchange.js';
import { groupBy } from '../../../common/lists.js';
import { targetName } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { arrivalsOf, type Evidence, type Gap, type Rule } from './rule.js';

type List = Exclude<keyof ContractVerdict, 'result' | 'operation'>;

/** Why a contract says nothing of any of these requests, if it does not. */
export function whyUncovered(requests: TimelineRequest[]): string | undefined {
  const verdicts = arrivalsOf(requests).flatMap(({ exchange }) => exchange.contract ?? []);
  if (verdicts.length === 0) return 'no request was checked against a contract. Name one with contract or --contract';
  if (verdicts.every(({ result }) => result === 'elsewhere'))
    return "no request went to a server of the contract. Add the app's host to its servers";
  return undefined;
}

function gapsIn({ requests }: Timeline, list: List): Gap[] {
  const checked = arrivalsOf(requests).filter(({ exchange }) => exchange.contract);
  const why = whyUncovered(requests);
  return checked.flatMap(({ request, exchange }) =>
    (why ? [why] : (exchange.contract?.[list] ?? [])).map((why) => ({ request, why })),
  );
}

/** One piece of evidence for each place and each set of flaws, however often it came. */
function flawsIn(
  { requests }: Timeline,
  list: List,
  heading: (exchange: Exchange, name: string) => string,
): Evidence[] {
  const flawed = arrivalsOf(requests).flatMap(({ request, exchange }) => {
    const flaws = exchange.contract?.[list];
    const text = flaws && `${heading(exchange, targetName(exchange.request))}: ${flaws.join('; ')}.`;
    return text ? [{ text, request, sent: exchange.request }] : [];
  });
  return groupBy(flawed, ({ text }) => text).map((same) => ({
    text: same[0].text,
    requests: [...new Set(same.map(({ request }) => request))],
    sent: same[0].sent,
  }));
}

export const contractBreach: Rule = {
  needs: 'contract',
  harm: 'The mock answers this request, but the real backend may refuse it or take it to mean something else.',
  fix: 'Correct the request in the app, or the description if that is out of date.',
  find: (timeline) => [
    ...flawsIn(timeline, 'breaches', (_, name) => `${name} breaks the contract`),
    ...gapsIn(timeline, 'unchecked'),
  ],
};

export const stubDrift: Rule = {
  needs: 'contract',
  harm: 'The app has done no wrong, but the test shows it a reply that the real backend would not send.',
  fix: 'Correct the stub, or the description if that is out of date. To send a wrong reply on purpose, use backend.intercept.',
  find: (timeline) => [
    ...flawsIn(
      timeline,
      'drift',
      ({ stub }, name) => `The stub "${stub}" has drifted from the contract in its reply to ${name}`,
    ),
    ...gapsIn(timeline, 'replyUnchecked'),
  ],
};
