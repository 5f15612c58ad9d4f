import { InputError } from '../../common/errors.js';
import * as is from '../../common/shape.js';
import { compileRoute } from '../../server/match/route.js';
import { ruleNames, type FindingSettings, type RuleName } from '../trace/findings.js';

export const ruleShape = is.oneOf(...ruleNames);

/** These take a request that is still open for a fault, so they cannot judge an app that is only at rest. */
export const rulesOfIdle: RuleName[] = ['never-finished', 'body-leaked', 'refresh-deadlock'];

export const placeFields = {
  host: is.matching(/^([\w.-]+|\[[\da-f:]+\])$/i, 'a host name alone, such as api.example.test'),
  route: is.filled,
  test: is.filled,
};

const level = is.oneOf('off', 'warn', 'fail');

export const findingSettingsShape: is.Shape<FindingSettings> = is.someOf({
  rules: is.someOf(Object.fromEntries(ruleNames.map((rule) => [rule, level]))),
  allow: is.listOf(is.fields({ rule: ruleShape }, placeFields)),
  refreshRoute: is.filled,
  minRetryGapMs: is.number(0),
  refreshWindowMs: is.number(0),
  poolThrashRequests: is.whole(1),
  idempotencyHeaders: is.listOf(is.matching(/^[\w-]+$/, "a header's name")),
});

/** What a shape does not see: a route that makes no sense, and a place whose value was lost on the way. */
export function checkPlaces({ allow = [], refreshRoute }: FindingSettings): void {
  for (const allowance of allow) {
    const [lost] = Object.entries(allowance).find(([, value]) => value === undefined) ?? [];
    if (lost)
      throw new InputError(
        `To allow ${allowance.rule}, "${lost}" is undefined. Give it a value, or to allow more, leave it out.`,
      );
  }
  for (const route of [refreshRoute, ...allow.map(({ route }) => route)]) if (route !== undefined) compileRoute(route);
}
