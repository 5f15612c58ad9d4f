import type { JournalRequest } from '../../common/exchange/exchange.js';
import { MockRequest } from '../model/request.js';
import type { Match } from '../model/types.js';
import { allConditions, allHold } from './conditions.js';
import { toRules } from './rules.js';

export type { MatchRules } from '../model/types.js';
export { testPattern } from '../model/pattern.js';
export { UnjudgedError } from '../model/unjudged.js';
export { describeMatch } from './rules.js';

type RequestLine = Pick<JournalRequest, 'method' | 'url'>;

/** Throws an InputError when the match is malformed. */
export function compileMatch(match: Match): (request: RequestLine & Partial<JournalRequest>) => boolean {
  const conditions = allConditions(toRules(match));
  return (request) => {
    const view = MockRequest.from(request);
    return allHold(conditions, view);
  };
}

/** For a route such as `GET /posts/:id`, and a request with an absolute URL. */
export function compileRoute(route: string): (request: RequestLine) => boolean {
  return compileMatch(route);
}
