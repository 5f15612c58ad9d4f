import { check } from '../../../common/check.js';
import { InputError } from '../../../common/errors.js';
import { compileRoute } from '../../../server/match/route.js';
import { describeFinding } from '../../report/text.js';
import { clientNames } from '../../trace/clients.js';
import { ofType } from '../../trace/events.js';
import { clientsOf, needOf, runRules, type RuleName } from '../../trace/findings.js';
import { whyUncovered } from '../../trace/rules/contract.js';
import { needsClient } from '../../trace/rules/needs.js';
import type { Evidence } from '../../trace/rules/rule.js';
import type { TimelineRequest } from '../../trace/types.js';
import { placeFields, ruleShape, rulesOfIdle } from '../finding-settings.js';
import { allRequests, callsIn } from './claim.js';
import { matcher } from './matcher.js';
import { nearestTo } from './nearest.js';

/** A rule that is for certain clients finds nothing among the calls of others, whatever the app does. */
function otherClients(rule: RuleName, requests: TimelineRequest[]): string | undefined {
  const clients = clientsOf(rule);
  if (!clients || requests.length === 0) return undefined;
  if (requests.some(({ client }) => !client || clients.includes(client))) return undefined;
  const seen = new Set(requests.flatMap(({ client }) => (client ? clientNames[client] : [])));
  return `it is for ${clients.map((client) => clientNames[client]).join(' and ')}, and has no meaning for ${[...seen].join(' or ')}`;
}

export const findingMatchers = {
  /** The rule finds something. Its findings are then allowed in this test. */
  toHaveFinding: matcher(
    {
      /** Judges only the requests on this route. */
      route: placeFields.route,
    },
    ({ route }, rule: RuleName) => {
      check('The rule', ruleShape, rule);
      if (route !== undefined && needOf(rule) === 'process')
        throw new InputError(`A finding of ${rule} is of no request, so it is on no route. Leave out "route".`);
      const fits = route === undefined ? undefined : compileRoute(route);
      const isMeant = (request?: TimelineRequest): boolean =>
        !fits || (!!request && URL.canParse(request.url) && fits(request));
      return {
        expected: `a finding of ${rule}${route ? ` on ${route}` : ''}`,
        allows: { rule, ...(route && { route }) },
        needsIdle: rulesOfIdle.includes(rule),
        judge(timeline, given) {
          // Levels and allowances play no part, so that `.not` cannot pass because the rule is switched off.
          const settings = { ...given, rules: {}, allow: [] };
          const namesOneMeant = ({ requests }: { requests: number[] }): boolean =>
            !fits || requests.some((number) => isMeant(timeline.requests[number - 1]));
          const { findings, notJudged } = runRules(timeline, settings, compileRoute);
          const all = findings.filter(namesOneMeant);
          const found = all.filter((finding) => finding.rule === rule);
          const received = [...new Set(all.map((finding) => finding.rule))].join(', ') || 'no finding';
          const inFindings = (): Evidence => ({
            text: found.map((finding) => describeFinding(finding, timeline)).join('\n'),
            requests: timeline.requests.filter(({ number }) => found.some(({ requests }) => requests.includes(number))),
          });
          if (found.length > 0) return { holds: true, received, evidence: inFindings };

          const gap = notJudged.find((each) => each.rule === rule && namesOneMeant(each));
          // Another client's request that never arrived leaves no trace at all.
          const isBlind = needsClient(needOf(rule)) && ofType(timeline.events, 'worker').length === 0;
          const isEmpty = (!!fits || isBlind) && !timeline.requests.some(isMeant);
          const unseen = isEmpty ? `no request was seen${route ? ` on ${route}` : ''}` : undefined;
          const meant = timeline.requests.filter(isMeant);
          const uncovered = needOf(rule) === 'contract' ? whyUncovered(meant) : undefined;
          const why = gap?.why ?? unseen ?? uncovered ?? otherClients(rule, meant);
          const evidence = (): Evidence => allRequests(timeline);
          const nearest = route && isEmpty ? () => nearestTo(route, callsIn(timeline), timeline) : undefined;
          if (why)
            return {
              holds: undefined,
              received: `no verdict: ${rule} was not judged, since ${why}`,
              evidence,
              nearest,
            };
          return { holds: false, received, evidence };
        },
      };
    },
  ),
};
