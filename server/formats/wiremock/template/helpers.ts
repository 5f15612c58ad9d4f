import type { Random } from '../../../random.js';
import { parseJson } from '../../../request.js';
import { translateRegex } from '../java-regex.js';
import { compileJayway } from '../jayway.js';
import { parseDate, RenderedDate } from './dates.js';
import { byName } from './model.js';

interface Options {
  hash: Record<string, unknown>;
  data: { root: Record<string, unknown> };
  fn?(context: unknown): string;
  inverse?(context: unknown): string;
}

/** `inner` renders the block, for a helper that was used as one. */
type Helper = (args: unknown[], options: Options & { inner?: () => string }) => unknown;

export interface Sources {
  nowMs(): number;
  testStartMs(): number;
  random: Random;
}

/** How a value prints: what has a text of its own as that, and other objects as JSON. */
export function print(value: unknown): string {
  if (value === undefined || value === null) return '';
  const plain = typeof value === 'object' && !(value instanceof Date) && !Object.hasOwn(value, 'toString');
  return plain ? JSON.stringify(value) : (value as string).toString();
}

const lower = 'abcdefghijklmnopqrstuvwxyz';
const digits = '0123456789';
const alphabets: Record<string, string> = {
  ALPHANUMERIC: lower + digits,
  ALPHABETIC: lower,
  NUMERIC: digits,
  HEXADECIMAL: `${digits}abcdef`,
  ALPHANUMERIC_AND_SYMBOLS: `${lower}${digits}!"#$%&'()*+,-./:;<=>?@[\\]^_\`{|}~`,
};

export function randomUuid(random: Random): string {
  const digit = (mark: string): string => (mark === 'x' ? random.integer(0, 15) : random.integer(8, 11)).toString(16);
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, digit);
}

function varyingHelpers(sources: Sources): Record<string, Helper> {
  const { random } = sources;
  const pick = <T>(items: ArrayLike<T>): T | undefined => items[random.integer(0, items.length - 1)];
  const now: Helper = ([date], { hash }) =>
    new RenderedDate(date instanceof Date ? date.getTime() : sources.nowMs(), hash);
  return {
    ...{ now, fnow: now, date: now },
    testStartDate: (_, { hash }) => new RenderedDate(sources.testStartMs(), hash),
    parseDate: ([text], { hash }) => parseDate(print(text), print(hash.format)),
    randomValue(_, { hash: { type = 'ALPHANUMERIC', length = 36, uppercase } }) {
      const alphabet = alphabets[print(type)] ?? lower + digits;
      const text =
        type === 'UUID' ? randomUuid(random) : Array.from({ length: Number(length) }, () => pick(alphabet)).join('');
      return uppercase ? text.toUpperCase() : text;
    },
    randomInt: (_, { hash: { lower = -(2 ** 31), upper = 2 ** 31 } }) =>
      random.integer(Number(lower), Number(upper) - 1),
    pickRandom: (choices) =>
      pick(choices.length === 1 && Array.isArray(choices[0]) ? (choices[0] as unknown[]) : choices),
  };
}

/** With a name, the value is stored under it and nothing is printed. */
function stored(name: unknown, value: unknown, { data }: Options): unknown {
  if (name === undefined) return value;
  Object.defineProperty(data.root, print(name), { value, configurable: true, enumerable: true });
  return '';
}

const onText =
  (change: (text: string, hash: Options['hash'], rest: string[]) => unknown): Helper =>
  ([first, ...rest], { hash, inner }) =>
    change(inner ? inner() : print(first), hash, rest.map(print));

const arithmetic: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  x: (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
};

const dataHelpers: Record<string, Helper> = {
  assign: ([name], options) => stored(name, options.inner?.().trim(), options),
  jsonPath([json, path], { hash }) {
    const document = typeof json === 'object' && !Object.hasOwn(json ?? {}, 'toString') ? json : parseJson(print(json));
    return (document === undefined ? undefined : compileJayway(print(path))(document)) ?? hash.default ?? '';
  },
  parseJson: ([first, second], options) =>
    stored(options.inner ? first : second, parseJson(options.inner?.() ?? print(first)) ?? {}, options),
  formData: ([body, name], options) => {
    const text = options.hash.urlDecode ? print(body) : print(body).replace(/[%+]/g, encodeURIComponent);
    return stored(name, byName(new URLSearchParams(text)), options);
  },
  regexExtract([text, pattern, name], options) {
    const { regex, ignoreCase } = translateRegex(print(pattern), { whole: false });
    const found = [...print(text).matchAll(new RegExp(regex, ignoreCase ? 'giu' : 'gu'))];
    if (found.length === 0) return options.hash.default ?? `[ERROR: Nothing matched ${print(pattern)}]`;
    return stored(name, name === undefined ? found[0]?.[0] : found.flatMap((groups) => groups.slice(1)), options);
  },
  math([left, sign, right]) {
    const apply = arithmetic[print(sign)];
    if (!apply) throw new Error(`math has no operator "${print(sign)}".`);
    return apply(Number(print(left)), Number(print(right)));
  },
  size: ([value]) => (typeof value === 'string' || Array.isArray(value) ? value : Object.keys(value ?? {})).length,
  range: ([from, to]) =>
    Array.from({ length: Number(print(to)) - Number(print(from)) + 1 }, (_, i) => Number(print(from)) + i),
  array: (items) => items,
  base64: onText((text, { decode, padding }) => {
    if (decode) return Buffer.from(text, 'base64').toString();
    return Buffer.from(text)
      .toString('base64')
      .replace(/=+$/, padding === false ? '' : '$&');
  }),
  urlEncode: onText((text, { decode }) =>
    decode ? decodeURIComponent(text.replaceAll('+', ' ')) : new URLSearchParams([['', text]]).toString().slice(1),
  ),
  trim: onText((text) => text.trim()),
  lower: onText((text) => text.toLowerCase()),
  upper: onText((text) => text.toUpperCase()),
  capitalize: onText((text) => text.replace(/(?<!\S)\S/g, (letter) => letter.toUpperCase())),
  capitalizeFirst: onText((text) => text.replace(/^./, (letter) => letter.toUpperCase())),
  replace: onText((text, _, [from = '', to = '']) => text.replaceAll(from, () => to)),
  cut: onText((text, _, [part = ' ']) => text.replaceAll(part, '')),
  substring: onText((text, _, [from, to]) => text.slice(Number(from), to === undefined ? undefined : Number(to))),
  defaultIfEmpty: onText((text, _, [otherwise = '']) => text || otherwise),
};

const truthy = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));
const order = ([left, right]: unknown[]): number =>
  typeof left === 'number' && typeof right === 'number'
    ? left - right
    : Number(print(left) > print(right)) - Number(print(left) < print(right));

const conditions: Record<string, (args: unknown[]) => boolean> = {
  eq: (args) => order(args) === 0,
  neq: (args) => order(args) !== 0,
  gt: (args) => order(args) > 0,
  gte: (args) => order(args) >= 0,
  lt: (args) => order(args) < 0,
  lte: (args) => order(args) <= 0,
  and: (args) => args.every(truthy),
  or: (args) => args.some(truthy),
  not: ([value]) => !truthy(value),
  contains: ([whole, part]) => (Array.isArray(whole) ? whole.map(print) : print(whole)).includes(print(part)),
  matches([text, pattern]) {
    const { regex, ignoreCase } = translateRegex(print(pattern));
    return new RegExp(regex, ignoreCase ? 'iu' : 'u').test(print(text));
  },
};

/** WireMock's helpers, as Handlebars calls them. */
export function wiremockHelpers(sources: Sources): Record<string, (...args: unknown[]) => unknown> {
  const adapt = (helper: Helper) =>
    function (this: unknown, ...args: unknown[]): unknown {
      const options = args.pop() as Options;
      const result = helper(args, { ...options, inner: options.fn && (() => options.fn?.(this) ?? '') });
      return options.fn ? print(result) : result;
    };
  const branch = (holds: (args: unknown[]) => boolean) =>
    function (this: unknown, ...args: unknown[]): unknown {
      const options = args.pop() as Options;
      if (options.fn) return options[holds(args) ? 'fn' : 'inverse']?.(this);
      return holds(args) ? (options.hash.yes ?? true) : (options.hash.no ?? false);
    };
  return Object.fromEntries([
    ...Object.entries({ ...varyingHelpers(sources), ...dataHelpers }).map(([name, one]) => [name, adapt(one)] as const),
    ...Object.entries(conditions).map(([name, holds]) => [name, branch(holds)] as const),
  ]);
}
