import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { operationsOf } from '../../common/graphql/request.js';
import { escapeRegExp } from '../../common/text.js';
import { otherParameters, recordedOperations, type RecordedOperations } from '../fixtures/recorded-operations.js';
import { sortedByName } from '../fixtures/recorded.js';
import { isRecord, parseExactJson, plainNumbers, stringifyJson } from '../model/json.js';
import { limits } from '../model/limits.js';
import { hasWildcards } from '../model/path.js';
import type { MockRequest } from '../model/request.js';
import type { MatchRules, ValueMatcher } from '../model/types.js';
import type { Secrets } from './secrets.js';

const anyValue = '${json-unit.ignore}';
const optionalValue = '${json-unit.ignore-element}';
/** A longer body would make the fixture unreadable, so it is not matched on. */
const matchedBodyBytes = 16 * 1024;

/** Describes a recorded request by rules that any value of a secret satisfies. Headers are never matched on. */
export class RequestRules {
  constructor(
    private readonly secrets: Secrets,
    private readonly ignored: readonly string[],
  ) {}

  /** `host` and `graphql` are left to the caller. */
  of(request: MockRequest): MatchRules {
    this.#learnFromHeaders(request);
    const path = this.path(request.path);
    if (operationsOf(request).length > 0) {
      // Read for their secrets alone. `operations` gives what is matched on.
      this.#fields(request.query);
      this.#body(request);
      return {
        ...(typeof path === 'string' ? { route: path } : { path }),
        query: this.#fields(otherParameters(request)),
      };
    }
    const line = typeof path === 'string' ? { route: `${request.method} ${path}` } : { method: request.method, path };
    return { ...line, query: this.#fields(request.query), exactQuery: true, ...this.#body(request) };
  }

  operations(request: MockRequest): RecordedOperations | undefined {
    return recordedOperations(request, ({ name, hash, document, variables }) => {
      const text = stringifyJson(variables);
      const cleaned = parseExactJson(this.secrets.body(Buffer.from(text)).toString());
      const rules = text.length > matchedBodyBytes ? undefined : this.#json(variables, cleaned, 0);
      const isPlain = document !== undefined && this.secrets.text(document) === document;
      return { name, hash, document: isPlain ? document : undefined, variables: isRecord(rules) ? rules : undefined };
    });
  }

  /** None of this is written, but a reply may echo it. */
  #learnFromHeaders(request: MockRequest): void {
    for (const name in request.headers) this.secrets.header(name, request.header(name) ?? '');
    for (const { name = '', fileName, body } of request.parts())
      if (!fileName) this.secrets.field(name, body.toString());
  }

  path(path: string): MatchRules['path'] {
    const segments = path.split('/');
    const secret = segments.map((segment) => this.secrets.isIn(segment));
    if (!hasWildcards(path))
      return segments.map((segment, index) => (secret[index] ? `:secret${index}` : segment)).join('/');
    const patterns = segments.map((segment, index) => (secret[index] ? '[^/]+' : escapeRegExp(segment)));
    return { regex: `^${patterns.join('/')}$` };
  }

  #fields(fields: URLSearchParams): Record<string, ValueMatcher> | undefined {
    const matcherOf = (name: string): ValueMatcher => {
      const values = fields.getAll(name);
      if (this.ignored.includes(name)) return {};
      if (values.some((value) => this.secrets.field(name, value) !== value || this.#holdsSecret(value)))
        return { absent: false };
      return values.length > 1 ? { exactly: values } : values.join();
    };
    const names = [...new Set(fields.keys())].filter((name) => this.secrets.text(name) === name);
    return names.length > 0 ? sortedByName(names.map((name) => [name, matcherOf(name)])) : undefined;
  }

  #holdsSecret(text: string): boolean {
    const bytes = Buffer.from(text);
    return this.secrets.body(bytes) !== bytes;
  }

  #body(request: MockRequest): MatchRules {
    const type = request.header('content-type') ?? '';
    if (request.body.length === 0 || /^multipart\//i.test(type) || !isUtf8(request.body)) return {};
    const text = request.text();
    const cleaned = this.secrets.body(request.body).toString();
    if (request.body.length > matchedBodyBytes) return {};
    const json = parseExactJson(text);
    if (isRecord(json) || Array.isArray(json)) return { body: { json: this.#json(json, parseExactJson(cleaned), 0) } };
    if (/urlencoded/i.test(type) && /^[^\s=]+=/.test(text)) {
      const fields = [...request.form()].filter(([name]) => !this.ignored.includes(name));
      return { form: this.#fields(new URLSearchParams(fields)) };
    }
    return cleaned === text ? { body: text } : {};
  }

  /** `cleaned` is the same value with stand-ins for its secrets. */
  #json(value: unknown, cleaned: unknown, depth: number): unknown {
    // What a fixture cannot hold is left free.
    if (depth > limits.nestingDepth / 2) return anyValue;
    if (Array.isArray(value)) return value.map((item, i) => this.#json(item, (cleaned as unknown[])[i], depth + 1));
    if (!isRecord(value)) return isDeepStrictEqual(value, cleaned) ? plainNumbers(value) : anyValue;
    if (!isRecord(cleaned) || Object.keys(value).some((key) => !Object.hasOwn(cleaned, key))) return anyValue;
    const ruleOf = (key: string): unknown =>
      this.ignored.includes(key) ? optionalValue : this.#json(value[key], cleaned[key], depth + 1);
    return sortedByName(Object.keys(value).map((key) => [key, ruleOf(key)]));
  }
}
