import { inTime } from './time-limit.js';

/** A few milliseconds' work at the very worst. */
const harmlessSteps = 20_000_000;
const harmlessLengths = new WeakMap<RegExp, number>();

/**
 * The longest text on which a pattern cannot be slow. Each repeat, and a start that is not anchored, multiplies the
 * ways to match by the text's length at most, and each choice doubles them. A repeated group has no such bound.
 */
function harmlessLength({ source, flags }: RegExp): number {
  const skeleton = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, 'x').replaceAll('(?', '(');
  if (/\)[*+{]/.test(skeleton) || /\\[1-9k]/.test(source) || flags.includes('v')) return -1;
  const count = (signs: RegExp): number => skeleton.match(signs)?.length ?? 0;
  const anchored = skeleton.startsWith('^') && !skeleton.includes('|') && !flags.includes('m');
  const room = harmlessSteps / source.length / 2 ** count(/[?|]/g);
  return room < 1 ? -1 : room ** (1 / Math.max(1, count(/[*+{]/g) + Number(!anchored))) - 1;
}

/** Runs `work`, which applies the pattern to the text once. Throws an UnjudgedError rather than hang. */
function guarded<T>(pattern: RegExp, text: string, work: () => T): T {
  let length = harmlessLengths.get(pattern);
  if (length === undefined) harmlessLengths.set(pattern, (length = harmlessLength(pattern)));
  return text.length <= length ? work() : inTime(() => `The pattern ${String(pattern)}`, text, work);
}

/** As `pattern.test`, but a `g` flag carries nothing over. Throws an UnjudgedError if the pattern runs out of time. */
export const testPattern = (pattern: RegExp, text: string): boolean =>
  guarded(pattern, text, () => text.search(pattern) >= 0);

export const namedGroups = (pattern: RegExp, text: string): Record<string, string | undefined> =>
  guarded(
    pattern,
    text,
    () => (pattern.global || pattern.sticky ? new RegExp(pattern) : pattern).exec(text)?.groups ?? {},
  );

/** The pattern must have the `g` flag. */
export const allMatches = (pattern: RegExp, text: string): RegExpExecArray[] =>
  inTime(
    () => `The pattern ${String(pattern)}`,
    text,
    () => [...text.matchAll(pattern)],
  );
