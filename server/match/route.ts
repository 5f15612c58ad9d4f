import { check } from '../../common/check.js';
import type { JournalRequest } from '../../common/exchange/exchange.js';
import * as is from '../../common/shape.js';
import { matcherShape, type ValueMatcher } from '../model/match-fields.js';
import { MockRequest } from '../model/request.js';
import type { Match } from '../model/types.js';
import { checkMatch, checkValueMatcher } from './check.js';
import { allConditions, allHold } from './conditions.js';
import { furtherOperations } from './counting.js';
import { compileMessage } from './message.js';
import { misplacedRuleCheck } from './misplaced.js';
import { describeMatch as describe } from './rules.js';
import { isRules } from './value.js';

export { isMatch } from './check.js';
export { countedFor } from './counting.js';
export { nearestRequest, nearestText, type Nearest } from './nearest.js';
export { testPattern } from '../model/pattern.js';
export type { MatchRules } from '../model/types.js';
export { UnjudgedError, unlessUnjudged } from '../model/unjudged.js';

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
    if (rules.graphql === undefined && furtherOperations.has(view)) return false;
    if (rules.graphql !== undefined && !request.body && view.method === 'POST')
      view.bindBody({ bodyError: 'It has not reached the server, so its body is not known.' });
    checkMisplaced?.(view);
    return allHold(conditions, view);
  };
}

/** For a route such as `GET /posts/:id`, and a request with an absolute URL. */
export function compileRoute(route: string): (request: RequestLine) => boolean {
  return compileMatch(check('The route', is.limited(is.string, 'text such as "GET /feed"'), route));
}

/** As `compileMatch`, for the messages of a stream. */
export function compileMessageMatch(matcher: ValueMatcher): (message: Buffer) => boolean {
  check(isRules(matcher) ? 'The message, whose data goes under "json"' : 'The message', matcherShape, matcher);
  checkValueMatcher('message', matcher);
  const fits = compileMessage(matcher);
  const checkMisplaced = isRules(matcher) ? misplacedRuleCheck({ json: matcher.json }) : undefined;
  return (message) => {
    checkMisplaced?.(new MockRequest('GET', '', '/', {}, message));
    return fits(message);
  };
}

export function describeMatch(match: Match): string {
  compileMatch(match);
  return describe(match);
}
