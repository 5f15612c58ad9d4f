import { isDeepStrictEqual } from 'node:util';
import { hasWildcards } from '../match/path.js';
import { splitUrl } from '../request.js';
import type { MatchRules, Reply, ValueMatcher } from '../types.js';
import { defined, type Field } from './field.js';

/** These describe one connection, not the reply. */
const hopByHop =
  /^(:.*|connection|keep-alive|proxy-connection|proxy-authenticate|te|trailer|transfer-encoding|upgrade)$/i;

export type Headers = Record<string, string | string[]>;

export const isPlainPath = (path: string): boolean => /^\/[^\s?]*$/.test(path) && !hasWildcards(path);

/** Several values for a name become a list. */
export function grouped(pairs: Iterable<[string, string]>): Record<string, string | string[]> {
  const values = new Map<string, string[]>();
  for (const [name, value] of pairs) if (!values.get(name)?.push(value)) values.set(name, [value]);
  return Object.fromEntries([...values].map(([name, all]) => [name, all.length > 1 ? all : all.join()]));
}

/** Rules for one recorded URL: its site and path, and just its parameters, in any order. */
export function recordedRequest(method: string, url: string): MatchRules {
  const [origin, target] = splitUrl(url);
  const [path = '/', search = ''] = target.split(/\?(.*)/s);
  const parameters = Object.entries(grouped(new URLSearchParams(search)));
  const query = parameters.map(([name, all]): [string, ValueMatcher] => [
    name,
    Array.isArray(all) ? { exactly: all } : all,
  ]);
  return defined({
    ...(isPlainPath(path) ? { route: `${method} ${path}` } : { method, path: { equals: path } }),
    site: new URL(origin).host,
    query: query.length > 0 ? Object.fromEntries(query) : undefined,
    exactQuery: true,
  });
}

/** Recorded reply headers, fit to send again. Content-Length is worked out anew, except for HEAD. */
export function recordedHeaders(pairs: [string, string][], method: string, place: Field): Headers {
  const spellings = new Map<string, string>();
  const lines = pairs.flatMap(([name, value]) => {
    const key = name.toLowerCase();
    if (hopByHop.test(name) || (key === 'content-length' && method !== 'HEAD')) return [];
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\P{Cc}\t\r\n\x80-\x9f]/u.test(value)) {
      place.warn(`The header ${JSON.stringify(name)} is left out: HTTP cannot carry it.`);
      return [];
    }
    if (!spellings.has(key)) spellings.set(key, name);
    const wire = /[^\0-\xff]/.test(value) ? Buffer.from(value).toString('latin1') : value;
    // Browsers join a repeated header's lines with line breaks.
    return wire.split(/\r\n?|\n/).map((line): [string, string] => [spellings.get(key) ?? name, line]);
  });
  return grouped(lines);
}

export const keyOf = (headers: Headers, wanted: string): string | undefined =>
  Object.keys(headers).find((name) => name.toLowerCase() === wanted);

export const headerOf = (headers: Headers, wanted: string): string | undefined =>
  headers[keyOf(headers, wanted) ?? '']?.toString();

/** Each run of equal replies as one, with `times`. */
export function collapsed(replies: Reply[]): Reply[] {
  const runs: { reply: Reply; times: number }[] = [];
  for (const reply of replies) {
    const last = runs.at(-1);
    if (last && isDeepStrictEqual(last.reply, reply)) last.times++;
    else runs.push({ reply, times: 1 });
  }
  return runs.map(({ reply, times }) => (times > 1 ? { ...reply, times } : reply));
}

export function groupBy<T>(items: Iterable<T>, keyFor: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyFor(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Whether JSON would lose digits on being parsed. */
export const hasLongNumber = (json: string): boolean => /[:,[]\s*-?\d{16}/.test(json);
