import { LRUCache } from 'lru-cache';
import { escapeRegExp } from '../../common/text.js';
import { setField } from './json.js';
import { namedGroups } from './pattern.js';

/** Makes `/café` and `/caf%C3%A9` the same, and leaves `%2F` and `%25` escaped so that segments stay whole. */
export function normalizePath(path: string): string {
  if (!path.includes('%')) return path;
  try {
    return decodeURI(path.replaceAll('%25', '%2525'));
  } catch {
    return path;
  }
}

export const hasWildcards = (pattern: string): boolean => /\/:[A-Za-z_]|\*/.test(pattern);

/** `:name` at the start of a segment takes text within it. `*` does too, but at the very end it takes all the rest. */
export function patternToRegExp(pattern: string): RegExp {
  const source = normalizePath(pattern)
    .split(/((?<=\/):[A-Za-z_]\w*|\*+)/)
    .map((piece, index, pieces) => {
      if (index % 2 === 0) return escapeRegExp(piece);
      if (piece.startsWith(':')) return `(?<${piece.slice(1)}>[^/]+)`;
      if (index === pieces.length - 2 && pieces.at(-1) === '') return '.*';
      const alone = pieces[index - 1]?.endsWith('/') && pieces[index + 1]?.startsWith('/');
      return alone ? '[^/]+' : '[^/]*';
    });
  return new RegExp(`^${source.join('')}$`, 's');
}

/** A template reads the parameters of every request, and compiling takes far longer than matching. */
const compiled = new LRUCache<string, RegExp>({ max: 1000, memoMethod: patternToRegExp });

export function pathParams(pattern: string | RegExp, path: string): Record<string, string> {
  const groups =
    typeof pattern === 'string' ? namedGroups(compiled.memo(pattern), normalizePath(path)) : namedGroups(pattern, path);
  const params: Record<string, string> = {};
  for (const name in groups) if (groups[name] !== undefined) setField(params, name, decodeParam(groups[name]));
  return params;
}

export function decodeParam(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
