import { inspect } from 'node:util';

/** Whether a value holds named fields and nothing else, as a Map, a Date, a promise or a matcher does not. */
export const isFields = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]' && !isAsymmetric(value);

/** What `expect.objectContaining` and its kin return. */
export interface AsymmetricMatcher {
  asymmetricMatch(other: unknown): boolean;
}

export const isAsymmetric = (value: unknown): value is AsymmetricMatcher =>
  typeof (value as Partial<AsymmetricMatcher> | null | undefined)?.asymmetricMatch === 'function';

const longest = 200;

/** A value for a message: as JSON where JSON can say it, and cut short. */
export function show(value: unknown): string {
  const text = value === undefined ? 'nothing' : spell(value, 0);
  return text.length > longest ? `${text.slice(0, longest)}...` : text;
}

function spell(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return String(value);
  if (value instanceof Promise) return 'a promise';
  if (depth > 6) return '...';
  const inner = (item: unknown): string => spell(item, depth + 1);
  if (isAsymmetric(value)) return spellMatcher(value, inner);
  if (Array.isArray(value)) return `[${value.slice(0, longest).map(inner).join()}]`;
  if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`;
  if (!isFields(value)) return inspect(value, { depth: 0, breakLength: Infinity });
  const entries = Object.entries(value).slice(0, longest);
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${inner(item)}`).join()}}`;
}

function spellMatcher(matcher: { sample?: unknown } & object, inner: (item: unknown) => string): string {
  const name =
    matcher.toString === Object.prototype.toString ? 'Matcher' : (matcher as { toString(): string }).toString();
  const { sample } = matcher;
  return `${name}(${sample === undefined ? '' : typeof sample === 'function' ? sample.name : inner(sample)})`;
}
