import * as is from '../../../common/shape.js';
import { number, plural } from '../../../common/text.js';

/** An exact number, or a range. */
export type Count = number | { atLeast?: number; atMost?: number };

export const countShape: is.Shape<Count> = is.limited(
  is.either(is.whole(0), is.someOf({ atLeast: is.whole(0), atMost: is.unbounded(is.whole(0)) })),
  'a whole number, or a range with atLeast, atMost or both in order',
  (count) => {
    if (typeof count === 'number') return true;
    const bounds = Object.values(count);
    return bounds.some((bound) => bound !== undefined) && (count.atLeast ?? 0) <= (count.atMost ?? Infinity);
  },
);

export const atLeastOnce: Count = { atLeast: 1 };

export function fitsCount(value: number, count: Count): boolean {
  return typeof count === 'number'
    ? value === count
    : value >= (count.atLeast ?? 0) && value <= (count.atMost ?? Infinity);
}

/** How a count limits a number from above. One that is `exact` has to be reached first, and may mean no more than that. */
export type Bound = 'ceiling' | 'exact';

export function boundOf(count: Count): Bound | undefined {
  if (typeof count === 'number') return count === 0 ? 'ceiling' : 'exact';
  return Number.isFinite(count.atMost) ? 'ceiling' : undefined;
}

export function exceedsCount(value: number, count: Count): boolean {
  return value > (typeof count === 'number' ? count : (count.atMost ?? Infinity));
}

export const lacksCount = (value: number, count: Count): boolean =>
  !fitsCount(value, count) && !exceedsCount(value, count);

/** Whether up to `more` further items could change whether the value fits. */
export function couldTip(value: number, more: number, count: Count): boolean {
  if (fitsCount(value, count)) return exceedsCount(value + more, count);
  return !exceedsCount(value, count) && value + more >= (typeof count === 'number' ? count : (count.atLeast ?? 0));
}

export function againstCount(value: number, count: Count): { holds: boolean; isOver: boolean } {
  return { holds: fitsCount(value, count), isOver: exceedsCount(value, count) };
}

export function describeCount(count: Count, noun: string, nouns?: string): string {
  if (typeof count === 'number') return plural(count, noun, nouns);
  const { atLeast = 0, atMost } = count;
  if (atMost === undefined) return `at least ${plural(atLeast, noun, nouns)}`;
  return `${count.atLeast === undefined ? 'at most' : `from ${number(atLeast)} to`} ${plural(atMost, noun, nouns)}`;
}
