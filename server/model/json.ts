import { randomUUID } from 'node:crypto';
import type * as Jsonc from 'jsonc-parser';
import { lazyPackage } from '../../common/lazy.js';
import { ExactNumber, fitsDouble, jsonNumber, numberOf } from './number.js';

export const jsonc = lazyPackage<typeof Jsonc>('jsonc-parser');

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);

/** Unlike assignment, this treats `__proto__` as an ordinary name. */
export function setField(target: object, key: string, value: unknown): void {
  if (key !== '__proto__') (target as Record<string, unknown>)[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Rounds long numbers. Use `parseExactJson` for whatever is compared, or written again. */
export function parseJson(text: string): unknown {
  // Most requests have no body, and an exception takes as long as a whole reply.
  if (text === '') return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const numberInPlace = new RegExp(`(?:^|[:,[])\\s*(${jsonNumber.source})(?=\\s*(?:[,\\]}]|$))`, 'g');

/** Whether JSON.parse would change a number. One inside a string may count too. */
export function needsExactNumbers(text: string): boolean {
  for (const [, number = ''] of text.matchAll(numberInPlace)) if (!fitsDouble(number)) return true;
  return false;
}

/** As `parseJson`, with an ExactNumber for each number that a double would change. */
export function parseExactJson(text: string): unknown {
  const value = parseJson(text);
  try {
    return value !== undefined && needsExactNumbers(text) ? exactValue(text) : value;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

interface Listeners extends Pick<Jsonc.JSONVisitor, 'onError'> {
  onRepeat?: (key: string, offset: number) => void;
}

/** Takes comments and trailing commas too. Of two equal keys the later counts. Throws a RangeError for absurd depth. */
export function exactValue(text: string, { onError, onRepeat }: Listeners = {}): unknown {
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open.at(-1);
    if (Array.isArray(parent)) parent.push(value);
    else setField(parent as object, key, value);
  };
  const enter = (value: object): void => {
    add(value);
    open.push(value);
  };
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: () => enter({}),
    onArrayBegin: () => enter([]),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty(name, offset) {
      key = name;
      if (Object.hasOwn(open.at(-1) as object, name)) onRepeat?.(name, offset);
    },
    onLiteralValue: (value: unknown, offset, length) =>
      add(typeof value === 'number' ? numberOf(text.slice(offset, offset + length)) : value),
    onError,
  };
  jsonc().visit(text, visitor, { allowTrailingComma: true });
  return root[0];
}

/** As JSON.stringify, with the digits of an ExactNumber or a bigint as they are. */
export function stringifyJson(value: unknown, replace = (item: unknown): unknown => item): string {
  let mark: string | undefined;
  const text = JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    const given = this[key];
    if (!(given instanceof ExactNumber || typeof item === 'bigint')) return replace(item);
    return `${(mark ??= randomUUID())}${String(given)}`;
  });
  return mark ? text.replace(new RegExp(`"${mark}([^"]*)"`, 'g'), '$1') : text;
}

type Path = (string | number)[];

/** Applies `change` to each ExactNumber. What holds none is not copied. `path` is reused, so copy it to keep it. */
export function mapExact(
  value: unknown,
  change: (number: ExactNumber, path: Path) => unknown,
  path: Path = [],
): unknown {
  if (value instanceof ExactNumber) return change(value, path);
  if (typeof value !== 'object' || value === null) return value;
  let copy: Record<string, unknown> | undefined;
  for (const [key, item] of Object.entries(value)) {
    path.push(Array.isArray(value) ? Number(key) : key);
    const changed = mapExact(item, change, path);
    path.pop();
    if (Object.is(changed, item)) continue;
    copy ??= (Array.isArray(value) ? [...(value as unknown[])] : { ...value }) as Record<string, unknown>;
    copy[key] = changed;
  }
  return copy ?? value;
}

/** For where a number's value counts and its spelling does not. Only what no double can hold stays an ExactNumber. */
export const plainNumbers = (value: unknown): unknown => mapExact(value, ({ plain }) => plain);
