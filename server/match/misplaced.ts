import { isFields, show } from '../../common/show.js';
import type { MatchRules } from '../model/match-fields.js';
import type { MockRequest } from '../model/request.js';
import { UnjudgedError } from '../model/unjudged.js';
import { allConditions, allHold } from './conditions.js';
import { operationRulesOf } from './graphql.js';

const ruleNames = /^(equals|contains|prefix|regex|ignoreCase|absent|not|all|any)$/;

/**
 * Inside `json` or `variables`, `{ contains: 'a' }` is data, and some APIs do take such objects. So it cannot be refused outright.
 * The result throws for a request that shows it to be a slip, by having a plain value in that place.
 */
export function misplacedRuleCheck(rules: MatchRules): ((request: MockRequest) => void) | undefined {
  let suspect: object | undefined;
  const loosened = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(loosened);
    if (!isFields(value)) return value;
    const keys = Object.keys(value);
    if (keys.length === 0 || !keys.every((key) => ruleNames.test(key))) {
      return Object.fromEntries(keys.map((key) => [key, loosened(value[key])]));
    }
    suspect ??= value;
    return { asymmetricMatch: (sent: unknown) => !isFields(sent) };
  };
  const json = loosened(rules.json);
  const field = suspect ? 'json' : 'variables';
  const operations = operationRulesOf(rules.graphql ?? []).map((operation) => {
    const variables = Object.entries(operation.variables ?? {}).map(
      ([name, value]) => [name, loosened(value)] as const,
    );
    return { ...operation, variables: Object.fromEntries(variables) };
  });
  if (!suspect) return undefined;
  const graphql = Array.isArray(rules.graphql) ? operations : operations[0];
  const conditions = allConditions({ ...rules, json, graphql });
  return (request) => {
    if (!allHold(conditions, request)) return;
    throw new UnjudgedError(
      `Inside "${field}", ${show(suspect)} is data and not a rule. Use a RegExp, or a matcher such as expect.stringContaining.`,
    );
  };
}
