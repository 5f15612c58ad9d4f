import type { z as Zod } from 'zod';
import { isRecord } from './json.js';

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
  /** @internal Holds for a value from code too, whose type is otherwise trusted. */
  limit?: { wanted: string; holds(value: T): boolean };
}

export type TypeOf<S> = S extends Shape<infer T> ? T : never;
export type Fields = Record<string, Shape<unknown>>;
export type Optional<F> = { -readonly [Name in keyof F]?: TypeOf<F[Name]> };

/** Makes an editor show one plain object. */
type Flat<T> = { [Name in keyof T]: T[Name] } & {};

/** @internal */
export const schemaOf = <T>(shape: Shape<T>, z: typeof Zod): Zod.ZodType<T> =>
  (shape.schema?.(z) ?? z.never()) as Zod.ZodType<T>;

/** People quote numbers and booleans, and leave text unquoted. Where only one type makes sense, the other is accepted. */
function unquote(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^\s*-?\d+(\.\d+)?\s*$/.test(value)) return Number(value);
  return /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : value;
}

const quote = (value: unknown): unknown =>
  typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
const isString = (value: unknown): value is string => typeof value === 'string';

export const anything: Shape<unknown> = { fits: () => true, schema: (z) => z.unknown() };
export const string: Shape<string> = { fits: isString, schema: (z) => z.string() };
export const text: Shape<string> = { fits: isString, schema: (z) => z.preprocess(quote, z.string()) };
export const filled: Shape<string> = {
  fits: (value) => isString(value) && value !== '',
  schema: (z) => z.string().min(1),
};
export const flag: Shape<boolean> = {
  fits: (value) => typeof value === 'boolean',
  schema: (z) => z.preprocess(unquote, z.boolean()),
};

export const matching = (pattern: RegExp, problem: string): Shape<string> => ({
  fits: (value) => isString(value) && pattern.test(value),
  schema: (z) => z.string().regex(pattern, problem),
});

export const base64 = matching(/^[\w+/\s-]*=*\s*$/, 'This is not base64.');

export const number = (least = -Infinity): Shape<number> => ({
  fits: (value) => Number.isFinite(value) && (value as number) >= least,
  schema: (z) => z.preprocess(unquote, least === -Infinity ? z.number() : z.number().min(least)),
});

export const whole = (least = Number.MIN_SAFE_INTEGER, most = Number.MAX_SAFE_INTEGER): Shape<number> => ({
  fits: (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  schema: (z) => z.preprocess(unquote, z.int().min(least).max(most)),
});

export const oneOf = <const T extends string | boolean>(...words: T[]): Shape<T> => ({
  fits: (value) => words.includes(value as T),
  schema: (z) => z.literal(words),
});

/** The schema takes the first that accepts a value, so one that converts text must follow one that keeps it. */
export const either = <S extends Shape<unknown>[]>(...shapes: S): Shape<TypeOf<S[number]>> => ({
  fits: (value) => shapes.some((shape) => shape.fits(value)),
  schema: (z) => z.union(shapes.map((shape) => schemaOf(shape, z))),
});

export const listOf = <T>(item: Shape<T>, { mayBeEmpty = true } = {}): Shape<T[]> => ({
  fits: (value) => Array.isArray(value) && (mayBeEmpty || value.length > 0) && value.every(item.fits),
  schema: (z) => (mayBeEmpty ? z.array(schemaOf(item, z)) : z.array(schemaOf(item, z)).min(1)),
});

export const byName = <T>(item: Shape<T>): Shape<Record<string, T>> => ({
  fits: (value) => isRecord(value) && Object.values(value).every(item.fits),
  schema: (z) => z.record(z.string(), schemaOf(item, z)),
});

export function fields<R extends Fields, O extends Fields = Record<never, never>>(
  required: R,
  optional?: O,
): Shape<Flat<Required<Optional<R>> & Optional<O>>> {
  const all = new Map<string, Shape<unknown>>(Object.entries({ ...required, ...optional }));
  const needed = Object.keys(required);
  return {
    fits(value) {
      if (!isRecord(value)) return false;
      for (const name in value) if (!all.get(name)?.fits(value[name])) return false;
      return needed.every((name) => name in value);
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
  return { fits: shape.fits, schema: (z) => (schema ??= schemaOf(shape, z).meta({ id })) };
}

export const limited = <T>(shape: Shape<T>, wanted: string, holds: (value: T) => boolean = shape.fits): Shape<T> => ({
  ...shape,
  limit: { wanted, holds },
});

export const fromCodeOnly = <T>(): Shape<T> => ({ fits: () => false });
