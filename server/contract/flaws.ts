// What a schema finds wrong with a value, in words.
import { groupBy, type Group } from '../../common/lists.js';
import { isSecretName } from '../../common/secrets/names.js';
import { show } from '../../common/show.js';
import type { Description } from '../fixtures/openapi/description.js';
import type { Flaw as SchemaError } from '../fixtures/openapi/flaws.js';
import type { Direction, Schema } from '../fixtures/openapi/schema.js';
import { UnjudgedError } from '../model/unjudged.js';
import { Directed } from './directed.js';

export type Path = (string | number)[];

export interface Flaw {
  /** A whole clause, such as `items[0].id in the body must be an integer, and is "7"`. */
  text: string;
  /** Set when this is no flaw, but why something could not be checked. */
  unchecked?: true;
  /** What it is in, for `check` to point at. */
  part?: 'status' | 'type' | 'body';
  /** The way into the value. */
  path?: Path;
}

export const unchecked = (text: string): Flaw[] => [{ text, unchecked: true }];

const mostFlaws = 5;

/** Such as `items[0].id`. With `anyItem`, `items[].id`. */
export function pathText(path: Path, anyItem = false): string {
  const step = (key: Path[0]): string => (typeof key === 'number' ? `[${anyItem ? '' : key}]` : `.${key}`);
  return path.map(step).join('').replace(/^\./, '');
}

export function pathIn(value: unknown, pointer: string): Path {
  let at = value;
  return pointer
    .split('/')
    .slice(1)
    .map((step) => {
      const key = Array.isArray(at) ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~');
      at = (at as Record<string | number, unknown> | undefined)?.[key];
      return key;
    });
}

/** Applies the description's schemas to what goes in one direction. */
export class Judge {
  readonly #directed: Directed;

  constructor(
    private readonly description: Description,
    readonly direction: Direction,
  ) {
    this.#directed = new Directed(direction);
  }

  /** Throws an UnjudgedError where that cannot be told, as for a pattern that runs out of time. */
  errors(schema: Schema, value: unknown): SchemaError[] {
    return this.description.flaws(this.#directed.of(schema), value, this.direction);
  }

  fits(schema: Schema, value: unknown): boolean {
    return this.errors(schema, value).length === 0;
  }

  /** @param subject such as `the body`. @param read gives the value, and may itself try schemas. */
  flaws(subject: string, schema: Schema, read: () => unknown): Flaw[] {
    try {
      const value = read();
      const all = outermost(this.errors(schema, value)).map((error) => {
        const named = (error.params.missingProperty ?? error.params.additionalProperty) as string | undefined;
        const path = [...pathIn(value, error.instancePath), ...(named === undefined ? [] : [named])];
        const where = path.length > 0 ? `${pathText(path)} in ${subject}` : subject;
        const text = `${where} ${this.#complaint(error, String(path.findLast((key) => key !== Number(key)) ?? subject))}`;
        return { text, path, likeness: `${pathText(path, true)} ${error.keyword}` };
      });
      const distinct = groupBy(all, ({ likeness }) => likeness).map(([{ text, path }]) => ({ text, path }));
      const more = distinct.length > mostFlaws ? [{ text: `${subject} has more flaws` }] : [];
      return [...distinct.slice(0, mostFlaws), ...more];
    } catch (error) {
      if (!(error instanceof UnjudgedError)) throw error;
      // The rest of a pattern's message quotes the value, which may be a secret.
      return unchecked(`${subject} could not be checked: ${error.message.replace(/(?<=\d ms) on .*|\.$/s, '')}`);
    }
  }

  #complaint({ keyword, params, message, data }: SchemaError, name: string): string {
    const is = `and is ${described(data, name)}`;
    const withArticle = (type: string): string =>
      type === 'null' ? type : type.replace(/^(?=([aeiou])?)/, (_, vowel) => (vowel ? 'an ' : 'a '));
    if (keyword === 'required') return 'is missing';
    if (/^(additional|unevaluated)Properties$/.test(keyword)) return 'is not declared, and no other field is allowed';
    if (keyword === 'not') return `is not allowed in a ${this.direction}`;
    if (keyword === 'anyOf') return `fits none of its alternatives, ${is}`;
    if (keyword === 'type') return `must be ${String(params.type).split(',').map(withArticle).join(' or ')}, ${is}`;
    if (keyword === 'enum') return `must be one of ${show(params.allowedValues)}, ${is}`;
    return typeof data === 'object' ? message.replace('NOT', 'not') : `${message.replace('NOT', 'not')}, ${is}`;
  }
}

/** A long text is not quoted, since the start of a secret would get past the report's masking. */
function described(data: unknown, name: string): string {
  if (typeof data === 'object' && data !== null) return Array.isArray(data) ? 'a list' : 'an object';
  if (typeof data !== 'string' && typeof data !== 'number') return show(data);
  const isQuoted = String(data).length <= 80 && !isSecretName(name, String(data));
  return isQuoted ? show(data) : `a ${typeof data} of length ${String(data).length}`;
}

/** ajv lists what each branch of a choice lacks before the choice itself, and a condition after what it asks. */
function outermost(errors: SchemaError[]): SchemaError[] {
  const kept: SchemaError[] = [];
  for (const error of errors.filter(({ keyword }) => keyword !== 'if')) {
    const isWithin = (other?: SchemaError): boolean =>
      !!other && `${other.instancePath}/`.startsWith(`${error.instancePath}/`);
    while (error.keyword === 'anyOf' && isWithin(kept.at(-1))) kept.pop();
    kept.push(error);
  }
  return kept.length > 0 ? kept : errors;
}

/** Of the operations that a request or a stub may be for, those that it suits best. */
export function leastFlawed<T extends { flaws: Flaw[] }>(all: T[]): Group<T> {
  const weight = ({ flaws }: T): number => flaws.reduce((sum, flaw) => sum + (flaw.unchecked ? 1 : 100), 0);
  const least = Math.min(...all.map(weight));
  return all.filter((one) => weight(one) === least) as Group<T>;
}
