import { check } from '../../common/check.js';
import type { JournalRequest } from '../../common/exchange/exchange.js';
import * as is from '../../common/shape.js';
import { MockRequest } from '../model/request.js';
import type { Match } from '../model/types.js';
import { checkMatch } from './check.js';
import { allConditions, allHold } from './conditions.js';
import { misplacedRuleCheck } from './misplaced.js';
import { describeMatch as describe } from './rules.js';

export { testPattern } from '../model/pattern.js';
export type { MatchRules } from '../model/types.js';
export { UnjudgedError } from '../model/unjudged.js';

type RequestLine = Pick<JournalRequest, 'method' | 'url'>;

/**
 * Throws an InputError when the match is not understood. The test throws an UnjudgedError for a request that
 * fits in all else, but whose body could not be decoded, or on which a pattern ran out of time.
 */
export function compileMatch(match: Match): (request: RequestLine & Partial<JournalRequest>) => boolean {
  const rules = checkMatch(match);
  const conditions = allConditions(rules);
  const checkMisplaced = misplacedRuleCheck(rules);
  return (request) => {
    const view = MockRequest.from(request);
    checkMisplaced?.(view);
    return allHold(conditions, view);
  };
}

/** For a route such as `GET /posts/:id`, and a request with an absolute URL. */
export function compileRoute(route: string): (request: RequestLine) => boolean {
  return compileMatch(check('The route', is.limited(is.string, 'text such as "GET /feed"'), route));
}

export function describeMatch(match: Match): string {
  compileMatch(match);
  return describe(match);
}
