import { InputError } from '../../common/errors.js';
import { isAsymmetric, isFields } from '../../common/show.js';
import { requireKnown } from '../../common/spelling.js';
import { isRecord } from '../model/json.js';
import { compareNumbers, isNumber, numberOf, type JsonNumber } from '../model/number.js';
import { testPattern } from '../model/pattern.js';
import { asymmetricFits } from './asymmetric.js';

export interface JsonFlags {
  ignoreArrayOrder?: boolean;
  ignoreExtra?: boolean;
}

const placeholderPrefix = '${json-unit.';
const optional = '${json-unit.ignore-element}';

export function jsonFits(expected: unknown, actual: unknown, flags: JsonFlags): boolean {
  if (expected instanceof RegExp) return typeof actual === 'string' && testPattern(expected, actual);
  if (typeof expected === 'string' && expected.startsWith(placeholderPrefix)) return placeholderFits(expected, actual);
  if (isAsymmetric(expected)) return asymmetricFits(expected, actual);
  if (typeof expected === 'bigint') return jsonFits(numberOf(String(expected)), actual, flags);
  if (isNumber(expected)) return isNumber(actual) && numberFits(expected, actual);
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
  return Object.keys(expected).every((key) =>
    Object.hasOwn(actual, key) ? jsonFits(expected[key], actual[key], flags) : expected[key] === optional,
  );
}

/** Languages print the same fraction with more or fewer digits, but a long whole number is an id. */
const numberFits = (expected: JsonNumber, actual: JsonNumber): boolean =>
  typeof expected === 'number' && Math.abs(expected) <= Number.MAX_SAFE_INTEGER
    ? expected === Number(actual)
    : compareNumbers(expected, actual) === 0;

const placeholders = ['ignore', 'ignore-element', 'any-string', 'any-number', 'any-boolean', 'regex'];

/** Throws an InputError for a placeholder that would be taken for plain text, or could fit nothing. */
export function checkPlaceholders(json: unknown): void {
  if (Array.isArray(json) || isFields(json)) Object.values(json).forEach(checkPlaceholders);
  if (typeof json !== 'string' || !json.startsWith(placeholderPrefix)) return;
  requireKnown('The json-unit placeholder', json.slice(placeholderPrefix.length, json.indexOf('}')), placeholders);
  try {
    placeholderFits(json, '');
  } catch (cause) {
    throw new InputError(`The placeholder ${json} is not valid: ${(cause as Error).message}`, { cause });
  }
}

function placeholderFits(placeholder: string, actual: unknown): boolean {
  const close = placeholder.indexOf('}');
  const name = placeholder.slice(placeholderPrefix.length, close);
  if (name === 'ignore' || name === 'ignore-element') return true;
  if (name.startsWith('any-')) return (isNumber(actual) ? 'number' : typeof actual) === name.slice('any-'.length);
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
