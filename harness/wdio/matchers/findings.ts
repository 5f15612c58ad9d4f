import { compileRoute } from '../../../server/match/route.js';
import { describeFinding } from '../../report/text.js';
import { findFindings, type RuleName } from '../../trace/findings.js';
import { checkFindingSettings } from '../options.js';
import { allRequests, type Claim } from './claim.js';

export const findingClaims = {
  /** Levels and allowances play no part, so that `.not` cannot pass because the rule is switched off. */
  toHaveFinding(rule: RuleName): Claim {
    checkFindingSettings({ allow: [{ rule }] });
    return {
      expected: `a ${rule} finding`,
      judge(timeline, settings) {
        const all = findFindings(timeline, { ...settings, rules: {}, allow: [] }, compileRoute);
        const found = all.filter((finding) => finding.rule === rule);
        return {
          holds: found.length > 0,
          received: [...new Set(all.map((finding) => finding.rule))].join(', ') || 'no finding',
          evidence: () =>
            found.map((finding) => describeFinding(finding, timeline)).join('\n') || allRequests(timeline),
        };
      },
    };
  },
};
