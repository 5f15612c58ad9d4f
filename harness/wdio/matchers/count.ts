import { InputError } from '../../../common/errors.js';
import { number, plural } from '../../../common/text.js';

/** An exact number, or a range. */
export type Count = number | { atLeast?: number; atMost?: number };

export const atLeastOnce: Count = { atLeast: 1 };

export function fitsCount(value: number, count: Count): boolean {
  return typeof count === 'number'
    ? value === count
    : value >= (count.atLeast ?? 0) && value <= (count.atMost ?? Infinity);
}

export function describeCount(count: Count, noun: string, nouns?: string): string {
  const [first, second] =
    typeof count === 'number' ? [count] : [count.atLeast, count.atMost].filter((bound) => bound !== undefined);
  if (first === undefined || ![first, second ?? 0].every((bound) => Number.isFinite(bound) && bound >= 0))
    throw new InputError(`${JSON.stringify(count)} is not a count. Give a number, { atLeast } or { atMost }.`);
  if (typeof count === 'number') return plural(count, noun, nouns);
  if (second !== undefined) return `from ${number(first)} to ${plural(second, noun, nouns)}`;
  return `${count.atLeast === undefined ? 'at most' : 'at least'} ${plural(first, noun, nouns)}`;
}
