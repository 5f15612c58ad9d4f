import { compile, type JSONValue } from 'json-p3';
import { isRecord } from '../../match/json.js';
import { parseJson } from '../../request.js';
import { bracketAt, compileFilter, quoted } from './jayway-filter.js';

/** A definite path leads to one value, or to none. Any other gives a list. */
export type Query = (document: unknown, root?: unknown) => unknown;

type Step = (nodes: unknown[], root: unknown) => unknown[];

const numbers = (list: unknown): number[] => [list].flat().filter((item) => typeof item === 'number');
const sum = (list: unknown): number => numbers(list).reduce((total, item) => total + item, 0);
const size = (value: unknown): unknown => (value && typeof value === 'object' ? Object.keys(value).length : null);
const functions = new Map<string, (value: unknown) => unknown>([
  ['length', size],
  ['size', size],
  ['sum', sum],
  ['avg', (list) => sum(list) / numbers(list).length],
  ['min', (list) => Math.min(...numbers(list))],
  ['max', (list) => Math.max(...numbers(list))],
  ['first', (list) => [list].flat()[0]],
  ['last', (list) => [list].flat().at(-1)],
  ['keys', (value) => Object.keys(value ?? {})],
]);

/**
 * Jayway's JSONPath, on top of an RFC 9535 engine. The path is taken a step at a time, because the two disagree on what
 * a filter is applied to: in Jayway, an object is tested itself. Throws an Error for a path that is not understood.
 */
export function compileJayway(path: string): Query {
  let rest = path.trim().replace(/^[$@]|^/, (sign) => (sign ? '' : '.'));
  let definite = true;
  const steps: Step[] = [];
  while (rest !== '') {
    const deep = rest.startsWith('..');
    rest = rest.replace(/^\.{0,2}/, '');
    const text = rest.startsWith('[') ? bracketAt(rest) : (/^[^.[]*/.exec(rest)?.[0] ?? '');
    rest = rest.slice(text.length);
    const [, filter] = /^\[\s*\?\s*(\(.*\))\s*]$/s.exec(text) ?? [];
    const [, name] = /^(\w+)\(.*/.exec(text) ?? [];
    if (filter) steps.push(filterStep(filter, deep));
    else if (name) steps.push(functionStep(name, text));
    else steps.push(selectorStep(text, deep));
    if (deep || filter || (/^\*$|^\[/.test(text) && /[*,:]/.test(text.replace(quoted, '')))) definite = false;
  }
  return (document, root = document) => {
    const found = steps.reduce((nodes, step) => step(nodes, root), [document]);
    return definite ? found[0] : found;
  };
}

function selectorStep(text: string, deep: boolean): Step {
  if (text === '' || (/\s/.test(text) && !text.startsWith('['))) throw new Error(`"${text}" is not a name`);
  const selector = text.startsWith('[') ? text : `[${text === '*' ? text : JSON.stringify(text)}]`;
  const query = compile(`$${deep ? '..' : ''}${selector}`);
  return (nodes) => nodes.flatMap((node) => query.query(node as JSONValue).values());
}

function functionStep(name: string, text: string): Step {
  const call = text === `${name}()` ? functions.get(name) : undefined;
  if (!call) throw new Error(`the function ${text} is not supported`);
  return (nodes) => nodes.map(call);
}

function filterStep(source: string, deep: boolean): Step {
  const holds = compileFilter(source, compileJayway);
  const below = compile('$..*');
  const candidates = (node: unknown): unknown[] => {
    if (deep) return [node, ...below.query(node as JSONValue).values()].filter(isRecord);
    return Array.isArray(node) ? node : [node].filter(isRecord);
  };
  return (nodes, root) => nodes.flatMap(candidates).filter((node) => holds(node, root));
}

export const asText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

/** WireMock's `matchesJsonPath`: the path finds something, or with `inner` something that fits it. */
export function jaywayTest(path: string, inner?: (values: string[]) => boolean): (text: string | undefined) => boolean {
  const query = compileJayway(path);
  return (text) => {
    const document = parseJson(text ?? '');
    if (document === undefined) return false;
    const found = query(document) ?? undefined;
    if (!inner) return found !== undefined && size(found) !== 0;
    if (!Array.isArray(found)) return inner(found === undefined ? [] : [asText(found)]);
    return inner(found.length === 0 ? [] : [...found.map(asText), asText(found)]);
  };
}
