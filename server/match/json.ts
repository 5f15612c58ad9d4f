import { isRecord } from '../model/json.js';
import { testPattern } from '../model/pattern.js';

export interface JsonFlags {
  ignoreArrayOrder?: boolean;
  ignoreExtra?: boolean;
}

const placeholderPrefix = '${json-unit.';
const optional = '${json-unit.ignore-element}';

export function jsonFits(expected: unknown, actual: unknown, flags: JsonFlags): boolean {
  if (expected instanceof RegExp) return typeof actual === 'string' && testPattern(expected, actual);
  if (typeof expected === 'string' && expected.startsWith(placeholderPrefix)) return placeholderFits(expected, actual);
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual)) return false;
    if (flags.ignoreExtra ? actual.length < expected.length : actual.length !== expected.length) return false;
    const fits = (wanted: unknown, item: unknown): boolean => jsonFits(wanted, item, flags);
    return flags.ignoreArrayOrder
      ? pairsUp(expected, actual, fits)
      : expected.every((item, i) => fits(item, actual[i]));
  }
  if (!isRecord(expected)) return expected === actual;
  if (!isRecord(actual)) return false;
  if (!flags.ignoreExtra && Object.keys(actual).some((key) => !Object.hasOwn(expected, key))) return false;
  return Object.entries(expected).every(([key, value]) =>
    Object.hasOwn(actual, key) ? jsonFits(value, actual[key], flags) : value === optional || value === undefined,
  );
}

function placeholderFits(placeholder: string, actual: unknown): boolean {
  const close = placeholder.indexOf('}');
  const name = placeholder.slice(placeholderPrefix.length, close);
  if (name === 'ignore' || name === 'ignore-element') return true;
  if (name.startsWith('any-')) return typeof actual === name.slice('any-'.length);
  if (name !== 'regex') return placeholder === actual;
  return typeof actual === 'string' && testPattern(new RegExp(`^(?:${placeholder.slice(close + 1)})$`), actual);
}

/** Whether each wanted item can have an actual item of its own. A greedy choice would miss some pairings. */
function pairsUp<W, A>(wanted: W[], actual: A[], fits: (wanted: W, actual: A) => boolean): boolean {
  const owners = new Map<number, W>();
  const place = (item: W, tried: Set<number>): boolean => {
    const free = actual.findIndex((candidate, index) => !owners.has(index) && fits(item, candidate));
    const taken = (candidate: A, index: number): boolean =>
      !tried.has(index) && fits(item, candidate) && place(owners.get(index) as W, tried.add(index));
    const found = free >= 0 ? free : actual.findIndex(taken);
    if (found >= 0) owners.set(found, item);
    return found >= 0;
  };
  return wanted.every((item) => place(item, new Set()));
}
