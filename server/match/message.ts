import type { ValueMatcher } from '../model/match-fields.js';
import { compileValues, isRules } from './value.js';

/** A test of a stream's message. It is matched as a body is, but `json` means "contains", as a request's does. */
export function compileMessage(matcher: ValueMatcher): (message: string | Buffer) => boolean {
  const fits = compileValues(isRules(matcher) && 'json' in matcher ? { ignoreExtra: true, ...matcher } : matcher);
  return (message) => fits([message]);
}
