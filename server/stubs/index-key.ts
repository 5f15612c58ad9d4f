import { isRules } from '../match/value.js';
import { hasWildcards, normalizePath } from '../model/path.js';
import type { MatchRules, ValueRules } from '../model/types.js';

/** Stands for any one segment. No real segment holds a slash. */
export const anySegment = '/';

/** Where a stub sits in the index: at an exact path, or at a run of segments that may be `open` to further ones. */
export interface IndexKey {
  exact?: string;
  segments?: string[];
  open?: boolean;
  /** A query parameter that must have this value. It tells apart many stubs on one path. */
  parameter?: [name: string, value: string];
  /** Only a GraphQL request can fit. */
  isOperation?: true;
  /** Whether reaching that place proves that the path matches. */
  decisive: boolean;
  /** Exact paths, then `:name` patterns, then regular expressions, then prefixes; within each, more fixed text. */
  specificity: number;
}

const rank = (kind: number, fixedText: string): number => kind * 1000 + Math.min(fixedText.length, 999);

export function indexKey(rules: MatchRules): IndexKey {
  const key = pathKey(rules);
  if (rules.graphql !== undefined) key.isOperation = true;
  const query = typeof rules.url === 'string' ? new URLSearchParams(rules.url.split('?')[1]) : undefined;
  const fixed = query ? [...query] : Object.entries(rules.query ?? {}).filter(([, value]) => Object(value) !== value);
  const last = fixed.at(-1);
  if (last) key.parameter = [last[0], `${last[1] as string}`];
  return key;
}

function pathKey({ path, url }: MatchRules): IndexKey {
  if (typeof path === 'string') return patternKey(normalizePath(path));
  const matcher = path ?? url;
  if (matcher === undefined) return { segments: [], open: true, decisive: true, specificity: 0 };
  const rules = asRules(matcher);
  const pathPart = (text: string): string => normalizePath(text.split('?')[0] ?? '');
  if (rules.equals !== undefined && !rules.ignoreCase) {
    return { exact: pathPart(String(rules.equals)), decisive: false, specificity: rank(4, '') };
  }
  const start = rules.ignoreCase ? '' : (rules.prefix ?? fixedStart(rules.regex ?? ''));
  const segments = /^\/[^%]*$/.test(start) ? pathPart(start).split('/').slice(1, -1) : [];
  return { segments, open: true, decisive: false, specificity: rank(rules.prefix === undefined ? 2 : 1, start) };
}

function asRules(matcher: NonNullable<MatchRules['path']>): ValueRules {
  if (matcher instanceof RegExp) return { regex: matcher.source, ignoreCase: matcher.ignoreCase };
  if (typeof matcher === 'string') return { equals: matcher };
  return isRules(matcher) ? matcher : {};
}

/** The text that every match of an anchored pattern starts with. Any alternation makes that too hard to tell. */
function fixedStart(source: string): string {
  if (source.includes('|')) return '';
  const [, text = '', quantifier] = /^\^(?:\(\?:(?=[^()]*\)\$$))?((?:[\w/-]|\\[/.-])*)([?*{])?/.exec(source) ?? [];
  return text.replaceAll('\\', '').slice(0, quantifier ? -1 : undefined);
}

function patternKey(pattern: string): IndexKey {
  if (!hasWildcards(pattern)) return { exact: pattern, decisive: true, specificity: rank(4, '') };
  const open = pattern.endsWith('*');
  const written = pattern.split('/').slice(1);
  const closed = open ? written.slice(0, -1) : written;
  const isWild = (segment: string): boolean => hasWildcards(`/${segment}`);
  return {
    segments: closed.map((segment) => (isWild(segment) ? anySegment : segment)),
    open,
    decisive: !open && closed.every((segment) => !isWild(segment) || /^:\w+$/.test(segment)),
    specificity: /^\/?\*$/.test(pattern) ? 0 : rank(open ? 1 : 3, pattern.replace(/\/:\w+/g, '/')),
  };
}
