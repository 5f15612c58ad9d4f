import { isDeepStrictEqual } from 'node:util';
import { parseJson } from '../../request.js';
import { translateRegex } from './java-regex.js';

export const quoted = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/gs;

type Operand = (node: unknown, root: unknown) => unknown;
type Test = (node: unknown, root: unknown) => boolean;
type Operator = (left: unknown, right: unknown) => boolean;

/** Jayway takes `'1'` for 1. */
function equal(left: unknown, right: unknown): boolean {
  const types = [typeof left, typeof right].sort().join();
  if (types === 'number,string') return left !== '' && right !== '' && Number(left) === Number(right);
  return left !== undefined && isDeepStrictEqual(left, right);
}

const has = (list: unknown, item: unknown): boolean => Array.isArray(list) && list.some((one) => equal(one, item));
const lengthOf = (value: unknown): number => (typeof value === 'string' || Array.isArray(value) ? value.length : NaN);
const ordered =
  (holds: (left: number, right: number) => boolean): Operator =>
  (left, right) =>
    typeof left === typeof right && /number|string/.test(typeof left) && holds(left as number, right as number);
const fits = (value: unknown, pattern: unknown): boolean =>
  /string|number|boolean/.test(typeof value) && (pattern as RegExp).test(String(value));

const operators: Record<string, Operator> = {
  '===': (left, right) => left !== undefined && isDeepStrictEqual(left, right),
  '!==': (left, right) => !isDeepStrictEqual(left, right),
  '==': equal,
  '!=': (left, right) => !equal(left, right),
  '<=': ordered((left, right) => left <= right),
  '>=': ordered((left, right) => left >= right),
  '<': ordered((left, right) => left < right),
  '>': ordered((left, right) => left > right),
  '=~': (left, right) => [left ?? ''].flat().some((value) => fits(value, right)),
  in: (left, right) => has(right, left),
  nin: (left, right) => !has(right, left),
  subsetof: (left, right) => Array.isArray(left) && left.every((item) => has(right, item)),
  anyof: (left, right) => Array.isArray(left) && left.some((item) => has(right, item)),
  noneof: (left, right) => Array.isArray(left) && !left.some((item) => has(right, item)),
  all: (left, right) => Array.isArray(right) && right.every((item) => has(left, item)),
  contains: (left, right) =>
    typeof left === 'string' && typeof right === 'string' ? left.includes(right) : has(left, right),
  size: (left, right) => lengthOf(left) === right,
  empty: (left, right) => !Number.isNaN(lengthOf(left)) && (lengthOf(left) === 0) === right,
};

function unquote(text: string): string {
  const controls: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
  return text
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (controls[code] ?? code),
    );
}

/** The text up to the bracket that closes the first, passing over quoted text and patterns. */
export function bracketAt(text: string): string {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(
    new RegExp(`${quoted.source}|=~\\s*/(?:\\\\.|[^/\\\\])*/|[[\\]]`, 'gs'),
  )) {
    depth += Number(token === '[') - Number(token === ']');
    if (depth === 0) return text.slice(0, index + 1);
  }
  throw new Error('a bracket is not closed');
}

/** Compiles the expression of `[?(...)]`, whose operators RFC 9535 lacks or reads otherwise. */
export function compileFilter(source: string, compilePath: (path: string) => Operand): Test {
  let rest = source;
  const take = (pattern: RegExp): string | undefined => {
    const found = pattern.exec((rest = rest.trimStart()))?.[0];
    rest = rest.slice(found?.length ?? 0);
    return found;
  };
  const unexpected = (): Error => new Error(`the filter is not understood at ${JSON.stringify(rest.slice(0, 30))}`);

  function path(start: string): Operand {
    let text = start;
    for (let piece; (piece = rest.startsWith('[') ? bracketAt(rest) : /^(\(\)|[^\s[()=!<>&|~])+/.exec(rest)?.[0]);) {
      text += piece;
      rest = rest.slice(piece.length);
    }
    const query = compilePath(text);
    return (node, root) => query(start === '$' ? root : node, root);
  }

  function operand(): Operand {
    const start = take(/^[@$]/);
    if (start) return path(start);
    const text = rest.startsWith('[')
      ? bracketAt(rest)
      : new RegExp(`^(${quoted.source}|[\\w.+-]+)`, 's').exec(rest)?.[0];
    const value = parseJson(text?.replace(quoted, (string) => JSON.stringify(unquote(string))) ?? '');
    if (value === undefined) throw unexpected();
    rest = rest.slice(text?.length);
    return () => value;
  }

  function pattern(): Operand {
    const [, body, flags = ''] = /^\/(.*)\/(\w*)$/s.exec(take(/^\/(\\.|[^/\\])*\/[is]*(?!\w)/s) ?? '') ?? [];
    if (body === undefined) throw unexpected();
    const { regex, ignoreCase } = translateRegex(body);
    const compiled = new RegExp(regex, [...new Set(`u${flags}${ignoreCase ? 'i' : ''}`)].join(''));
    return () => compiled;
  }

  function comparison(): Test {
    if (take(/^!/)) {
      const inner = comparison();
      return (node, root) => !inner(node, root);
    }
    if (take(/^\(/)) {
      const inner = either();
      if (!take(/^\)/)) throw unexpected();
      return inner;
    }
    const left = operand();
    const name = take(new RegExp(`^(${Object.keys(operators).join('|')})`, 'i'))?.toLowerCase();
    if (!name) return (node, root) => left(node, root) !== undefined;
    const right = name === '=~' ? pattern() : operand();
    return (node, root) => (operators[name] as Operator)(left(node, root), right(node, root));
  }

  function joined(sign: RegExp, part: () => Test, method: 'some' | 'every'): Test {
    const parts = [part()];
    while (take(sign)) parts.push(part());
    return (node, root) => parts[method]((test) => test(node, root));
  }
  const either = (): Test => joined(/^\|\|/, () => joined(/^&&/, comparison, 'every'), 'some');

  const test = either();
  if (rest.trim() !== '') throw unexpected();
  return test;
}
