import type { z as Zod } from 'zod';
import { isFields, show } from './show.js';

/**
 * The values that a field takes. A field's TypeScript type, its checks and its schema all come from its shape.
 * zod is handed in, since loading it takes longer than reading ten thousand stubs.
 */
export interface Shape<T> {
  /** Never set. It carries the type. */
  readonly type?: T;
  /** @internal Whether the schema is sure to pass the value unchanged, and so need not be asked. */
  fits: (value: unknown) => boolean;
  /** @internal Reads the value from a file or an admin call. Left out for a value that only code can give. */
  schema?: (z: typeof Zod) => Zod.ZodType;
  /** @internal Ends the sentence "It must be". */
  wanted: string;
  /** @internal Judges a value from code. Left out where `fits` says it all. */
  flaw?: (value: unknown) => Flaw | undefined;
}

/** @internal The first thing that is wrong with a value from code. */
export interface Flaw {
  path: (string | number)[];
  value: unknown;
  wanted: string;
  /** What the value, or with `part` the key, could have been. */
  words?: readonly string[];
  part?: 'key';
  /** Set once the value is of the right kind. Of several shapes, the one that comes closest was meant. */
  closeness?: number;
}

export type TypeOf<S> = S extends Shape<infer T> ? T : never;
export type Fields = Record<string, Shape<unknown>>;
export type Optional<F> = { -readonly [Name in keyof F]?: TypeOf<F[Name]> };

/** Makes an editor show one plain object. */
type Flat<T> = { [Name in keyof T]: T[Name] } & {};

/** @internal */
export const schemaOf = <T>(shape: Shape<T>, z: typeof Zod): Zod.ZodType<T> =>
  (shape.schema?.(z) ?? z.never()) as Zod.ZodType<T>;

/** @internal */
export function flawOf(shape: Shape<unknown>, value: unknown): Flaw | undefined {
  if (shape.flaw) return shape.flaw(value);
  return shape.fits(value) ? undefined : { path: [], value, wanted: shape.wanted };
}

function flawAt(key: string | number, shape: Shape<unknown>, value: unknown): Flaw | undefined {
  const flaw = flawOf(shape, value);
  return flaw && { ...flaw, path: [key, ...flaw.path], closeness: 0 };
}

/** People quote numbers and booleans, and leave text unquoted. Where only one type makes sense, the other is accepted. */
function unquote(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^\s*-?\d+(\.\d+)?\s*$/.test(value)) return Number(value);
  return /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : value;
}

const quote = (value: unknown): unknown =>
  typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
const isString = (value: unknown): value is string => typeof value === 'string';

export const anything: Shape<unknown> = { wanted: 'a value', fits: () => true, schema: (z) => z.unknown() };
export const string: Shape<string> = { wanted: 'text', fits: isString, schema: (z) => z.string() };
export const text: Shape<string> = { ...string, schema: (z) => z.preprocess(quote, z.string()) };
/** Text for which code may give a number, as a file may. */
export const printed: Shape<string> = {
  ...text,
  flaw: (value) => (Number.isFinite(value) ? undefined : flawOf(text, value)),
};
export const filled: Shape<string> = {
  wanted: 'some text',
  fits: (value) => isString(value) && value !== '',
  schema: (z) => z.string().min(1),
};
export const flag: Shape<boolean> = {
  wanted: 'true or false',
  fits: (value) => typeof value === 'boolean',
  schema: (z) => z.preprocess(unquote, z.boolean()),
};

export const matching = (pattern: RegExp, wanted: string): Shape<string> => ({
  wanted,
  fits: (value) => isString(value) && pattern.test(value),
  schema: (z) => z.string().regex(pattern, `This is not ${wanted}.`),
});

export const base64 = matching(/^[\w+/\s-]*=*\s*$/, 'base64');

export const number = (least = -Infinity): Shape<number> => ({
  wanted: least === -Infinity ? 'a number' : `a number from ${least}`,
  fits: (value) => Number.isFinite(value) && (value as number) >= least,
  schema: (z) => z.preprocess(unquote, least === -Infinity ? z.number() : z.number().min(least)),
});

export const whole = (least = Number.MIN_SAFE_INTEGER, most = Number.MAX_SAFE_INTEGER): Shape<number> => ({
  wanted: `a whole number${least > Number.MIN_SAFE_INTEGER ? ` from ${least}` : ''}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}`,
  fits: (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  schema: (z) => z.preprocess(unquote, z.int().min(least).max(most)),
});

export function oneOf<const T extends string | boolean>(...words: T[]): Shape<T> {
  const wanted = words.map(show).join(' or ');
  const fits = (value: unknown): boolean => words.includes(value as T);
  const texts = words.filter(isString) as string[];
  return {
    wanted,
    fits,
    flaw(value) {
      if (fits(value)) return undefined;
      return { path: [], value, wanted, ...(isString(value) && texts.length > 0 && { words: texts, closeness: 0 }) };
    },
    schema: (z) => z.literal(words),
  };
}

/** The schema takes the first that accepts a value, so one that converts text must follow one that keeps it. */
export function either<S extends Shape<unknown>[]>(...shapes: S): Shape<TypeOf<S[number]>> {
  const wanted = [...new Set(shapes.map((shape) => shape.wanted))].join(', or ');
  return {
    wanted,
    fits: (value) => shapes.some((shape) => shape.fits(value)),
    flaw(value) {
      let meant: Flaw = { path: [], value, wanted };
      for (const shape of shapes) {
        const flaw = flawOf(shape, value);
        if (!flaw) return undefined;
        if ((flaw.closeness ?? -1) > (meant.closeness ?? -1)) meant = flaw;
      }
      return meant;
    },
    schema: (z) => z.union(shapes.flatMap(({ schema }) => schema?.(z) ?? [])),
  };
}

export function listOf<T>(item: Shape<T>, { mayBeEmpty = true } = {}): Shape<T[]> {
  const wanted = mayBeEmpty ? 'a list' : 'a list of one or more';
  const isList = (value: unknown): value is unknown[] => Array.isArray(value) && (mayBeEmpty || value.length > 0);
  return {
    wanted,
    fits: (value) => isList(value) && value.every(item.fits),
    flaw(value) {
      if (!isList(value)) return { path: [], value, wanted };
      let flaw: Flaw | undefined;
      for (let i = 0; i < value.length; i++) flaw ??= flawAt(i, item, value[i]);
      return flaw;
    },
    schema: (z) => (mayBeEmpty ? z.array(schemaOf(item, z)) : z.array(schemaOf(item, z)).min(1)),
  };
}

export function byName<T>(item: Shape<T>): Shape<Record<string, T>> {
  const wanted = 'a map of names to values';
  return {
    wanted,
    fits: (value) => isFields(value) && Object.values(value).every(item.fits),
    flaw(value) {
      if (!isFields(value)) return { path: [], value, wanted };
      let flaw: Flaw | undefined;
      for (const name in value) flaw ??= flawAt(name, item, value[name]);
      return flaw;
    },
    schema: (z) => z.record(z.string(), schemaOf(item, z)),
  };
}

export function fields<R extends Fields, O extends Fields = Record<never, never>>(
  required: R,
  optional?: O,
): Shape<Flat<Required<Optional<R>> & Optional<O>>> {
  const all = new Map<string, Shape<unknown>>(Object.entries({ ...required, ...optional }));
  const needed = Object.keys(required);
  const wanted = all.size > 0 && all.size <= 4 ? `{ ${[...all.keys()].join(', ')} }` : 'a map of fields';
  function firstFlaw(value: Record<string, unknown>): Flaw | undefined {
    let flaw: Flaw | undefined;
    for (const name in value) {
      const shape = all.get(name);
      if (!shape) return { path: [], value: name, wanted, words: [...all.keys()], part: 'key' };
      if (value[name] !== undefined) flaw ??= flawAt(name, shape, value[name]);
    }
    const missing = needed.find((name) => value[name] === undefined);
    return flaw ?? (missing ? { path: [missing], value: undefined, wanted: required[missing]!.wanted } : undefined);
  }
  return {
    wanted,
    fits(value) {
      if (!isFields(value)) return false;
      for (const name in value) if (!all.get(name)?.fits(value[name])) return false;
      return needed.every((name) => name in value);
    },
    flaw(value) {
      if (!isFields(value)) return { path: [], value, wanted };
      const flaw = firstFlaw(value);
      return flaw && { ...flaw, closeness: Object.keys(value).filter((name) => all.has(name)).length };
    },
    schema(z) {
      const schemas: Record<string, Zod.ZodType> = {};
      for (const [name, { schema }] of all) {
        if (schema) schemas[name] = needed.includes(name) ? schema(z) : schema(z).optional();
      }
      return z.strictObject(schemas);
    },
  };
}

export const someOf = <O extends Fields>(optional: O): Shape<Optional<O>> => fields({}, optional) as Shape<Optional<O>>;

/** Has a place of its own in the JSON Schema. */
export function named<T>(id: string, shape: Shape<T>): Shape<T> {
  let schema: Zod.ZodType | undefined;
  return { ...shape, schema: (z) => (schema ??= schemaOf(shape, z).meta({ id })) };
}

/** Words a shape anew. A value from code must also pass `holds`, which sees only values of that shape. */
export const limited = <T>(shape: Shape<T>, wanted: string, holds: (value: T) => boolean = () => true): Shape<T> => ({
  ...shape,
  wanted,
  flaw(value) {
    const flaw = flawOf(shape, value);
    if (flaw) return flaw.closeness === undefined ? { ...flaw, wanted } : flaw;
    return holds(value as T) ? undefined : { path: [], value, wanted, closeness: 0 };
  },
});

/** A value that no file can hold. */
export const fromCode = <T>(wanted: string, holds: (value: unknown) => boolean): Shape<T> => ({
  wanted,
  fits: () => false,
  flaw: (value) => (holds(value) ? undefined : { path: [], value, wanted }),
});

/** Also takes Infinity from code. */
export const unbounded = (shape: Shape<number>): Shape<number> => ({
  ...shape,
  flaw: (value) =>
    flawOf(shape, Math.abs(value as number) === Infinity && typeof value === 'number' ? Math.sign(value) : value),
});

export const func = <T extends (...args: never[]) => unknown>(): Shape<T> =>
  fromCode('a function', (value) => typeof value === 'function');

export const regExp = fromCode<RegExp>('a RegExp', (value) => value instanceof RegExp);
