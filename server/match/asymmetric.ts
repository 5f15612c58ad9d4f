import { show, type AsymmetricMatcher } from '../../common/show.js';
import { mapExact, parseJson } from '../model/json.js';
import { inTime } from '../model/time-limit.js';

const expectedType = (matcher: AsymmetricMatcher): string | undefined =>
  (matcher as { getExpectedType?(): string }).getExpectedType?.();

/** Any matcher may hold a pattern, so each runs under the time limit. */
export function asymmetricFits(matcher: AsymmetricMatcher, value: unknown): boolean {
  const plain = mapExact(value, Number);
  const text = typeof plain === 'string' ? plain : (JSON.stringify(plain) ?? '');
  const verdict: unknown = inTime(
    () => show(matcher),
    text,
    () => matcher.asymmetricMatch(plain),
  );
  if (verdict instanceof Promise) throw new Error(`${show(matcher)} is asynchronous, and a match cannot wait for it.`);
  return Boolean(verdict);
}

/** A header, a parameter or a body is text. A matcher that is for numbers, objects or the like gets it parsed. */
export function asymmetricFitsText(matcher: AsymmetricMatcher, text: string | undefined): boolean {
  const parses = text !== undefined && /^(number|boolean|object|array)$/.test(expectedType(matcher) ?? '');
  return asymmetricFits(matcher, parses ? (parseJson(text) ?? text) : text);
}

/** Whether the matcher is for all the values of a name together, as `arrayContaining` is. */
export const takesList = (matcher: AsymmetricMatcher, texts: string[]): boolean =>
  expectedType(matcher) === 'array' && !(texts.length === 1 && Array.isArray(parseJson(texts[0] ?? '')));
