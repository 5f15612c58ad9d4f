import * as is from '../../common/shape.js';
import { isAsymmetric, isFields, type AsymmetricMatcher } from '../../common/show.js';
import { limits } from './limits.js';
import { ExactNumber, mayBeRounded } from './number.js';

/** Says what a value should have been, or nothing if it will do. `within` is the matcher whose sample holds it. */
type Objection = (value: unknown, within: AsymmetricMatcher | undefined) => string | undefined;

function partsOf(value: unknown): [string | number, unknown][] {
  if (Array.isArray(value)) return [...value.entries()];
  return isFields(value) && !('toJSON' in value) ? Object.entries(value) : [];
}

function flawIn(value: unknown, objection: Objection, within?: AsymmetricMatcher, depth = 0): is.Flaw | undefined {
  const wanted = depth > limits.nestingDepth ? 'JSON, which has no loops' : objection(value, within);
  if (wanted) return { path: [], value, wanted, closeness: 0 };
  if (typeof value !== 'object') return undefined;
  if (isAsymmetric(value)) {
    // What any other matcher keeps as its sample is its own business.
    const compares = /Containing$|Matching$|ArrayOf$/.test(value.constructor?.name ?? '');
    return compares ? flawIn((value as { sample?: unknown }).sample, objection, value, depth + 1) : undefined;
  }
  for (const [key, part] of partsOf(value)) {
    const flaw = flawIn(part, objection, within, depth + 1);
    if (flaw) return depth < 10 ? { ...flaw, path: [key, ...flaw.path] } : flaw;
  }
  return undefined;
}

const isScalar = (value: unknown): boolean =>
  value === null ||
  Number.isFinite(value) ||
  /^(string|boolean|bigint)$/.test(typeof value) ||
  value instanceof ExactNumber;

export const wantedDigits = 'a bigint such as 9007199254740993n, since a number this long loses digits';

/** What JSON.stringify would send as `{}` or `null`, or leave out. An undefined field is left out on purpose. */
const unsendable: Objection = (value) =>
  value === undefined || isScalar(value) || Array.isArray(value) || isFields(value) || 'toJSON' in Object(value)
    ? undefined
    : 'JSON';

/** What no parsed body could be equal to, or what every body would. */
const unmatchable: Objection = (value, within) => {
  if (value === undefined) return 'a value. To ask for no such key, use body: { not: { jsonPath } }';
  if (within && (mayBeRounded(value) || typeof value === 'bigint'))
    return 'a shorter number, or a bigint outside any matcher';
  if (mayBeRounded(value)) return wantedDigits;
  if (value instanceof RegExp && within) {
    if (within.constructor.name !== 'StringMatching') return 'expect.stringMatching(...) inside another matcher';
    return /[gy]/.test(value.flags) ? 'a pattern without the flags g and y' : undefined;
  }
  if (isScalar(value) || Array.isArray(value) || value instanceof RegExp || isAsymmetric(value)) return undefined;
  const isData = isFields(value) && !('toJSON' in value) && (Object.keys(value).length > 0 || isPlain(value));
  return isData ? undefined : 'JSON, a RegExp or an asymmetric matcher';
};

const isPlain = (value: object): boolean => Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;

export const sentJson: is.Shape<unknown> = { ...is.anything, flaw: (value) => flawIn(value, unsendable) };
export const matchedJson: is.Shape<unknown> = { ...is.anything, flaw: (value) => flawIn(value, unmatchable) };

export const asymmetric: is.Shape<AsymmetricMatcher> = {
  wanted: 'an asymmetric matcher',
  fits: () => false,
  flaw: (value) => (isAsymmetric(value) ? flawIn(value, unmatchable) : { path: [], value, wanted: asymmetric.wanted }),
};
