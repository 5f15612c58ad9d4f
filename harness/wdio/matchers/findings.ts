import { compileRoute } from '../../../server/match/route.js';
import { describeFinding } from '../../report/text.js';
import { findFindings, type RuleName } from '../../trace/findings.js';
import type { Evidence } from '../../trace/rules/rule.js';
import { checkFindingSettings } from '../options.js';
import { allRequests } from './claim.js';
import { matcher } from './matcher.js';

export const findingMatchers = {
  /** The rule finds something. Its findings are then allowed in this test. */
  toHaveFinding: matcher({}, (_, rule: RuleName) => {
    checkFindingSettings({ allow: [{ rule }] });
    return {
      expected: `a ${rule} finding`,
      allows: rule,
      judge(timeline, settings) {
        // Levels and allowances play no part, so that `.not` cannot pass because the rule is switched off.
        const all = findFindings(timeline, { ...settings, rules: {}, allow: [] }, compileRoute);
        const found = all.filter((finding) => finding.rule === rule);
        const inFindings = (): Evidence => ({
          text: found.map((finding) => describeFinding(finding, timeline)).join('\n'),
          requests: timeline.requests.filter(({ number }) => found.some(({ requests }) => requests.includes(number))),
        });
        return {
          holds: found.length > 0,
          received: [...new Set(all.map((finding) => finding.rule))].join(', ') || 'no finding',
          evidence: found.length > 0 ? inFindings : () => allRequests(timeline),
        };
      },
    };
  }),
};
