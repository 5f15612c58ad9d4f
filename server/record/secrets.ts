import { isUtf8 } from 'node:buffer';
import { visit } from 'jsonc-parser';
import { bracketsIn } from '../../common/secrets/brackets.js';
import { cookiesIn, passwordIn, secretsIn } from '../../common/secrets/find.js';
import { KnownSecrets } from '../../common/secrets/known.js';
import { inWords, isSecretName, looksGenerated, type Judge } from '../../common/secrets/names.js';
import { replaceSpans, type Secret, type Span } from '../../common/secrets/spans.js';
import { secretsInTree } from '../../common/secrets/tree.js';
import { parseJson } from '../model/json.js';

export interface SecretOptions {
  /** More names of headers, parameters and fields whose values are secret. */
  redact?: string[];
  /** Names whose values are not secret, whatever they look like. */
  keep?: string[];
  /** Writes everything as it was. */
  keepSecrets?: boolean;
}

const jwt = /^eyJ[\w-]{5,}\.[\w-]{2,}\.[\w-]*$/;
const placeholder = /^redacted-|\.redacted$/;
const year2100 = 4_102_444_800;

/** Word-like values, such as the password "secret", are not sought elsewhere: they would hit ordinary text. */
const isDistinctive = (value: string): boolean =>
  /[a-z]/i.test(value) && value.length >= (/[^a-z]/i.test(value) ? 6 : 12);

/** Gives each secret a stand-in that is used wherever the value turns up. */
export class Secrets {
  readonly #standIns = new Map<string, string>();
  readonly #counts = new Map<string, number>();
  readonly #known = new KnownSecrets();
  readonly #judge: Judge = {
    isSecret: (name, value) => this.#isSecret(name, value),
    isKept: (name) => this.#listed('keep', name),
  };

  constructor(private readonly options: SecretOptions = {}) {}

  /** Grows with each secret found. What was cleaned at a lower count may still hold one. */
  get count(): number {
    return this.#standIns.size;
  }

  #isSecret(name: string, value: string): boolean {
    if (this.options.keepSecrets || value === '' || this.#listed('keep', name)) return false;
    return this.#listed('redact', name) || isSecretName(name, value);
  }

  #listed(list: 'keep' | 'redact', name: string): boolean {
    return this.options[list]?.some((listed) => inWords(listed) === inWords(name)) ?? false;
  }

  /** The value of a named field, header or parameter, with any secret replaced. */
  field(name: string, value: string): string {
    if (this.#listed('keep', name)) return value;
    if (!this.#isSecret(name, value)) return this.text(value);
    const [, scheme = '', credentials = value] = /^((?:Bearer|Basic|Token) +)(\S+)$/i.exec(value) ?? [];
    if (/^basic/i.test(scheme)) this.#standIn('password', passwordIn(credentials));
    return scheme + this.#standIn(name, credentials);
  }

  /** Every cookie's value is replaced, whatever its name. */
  #cookie(name: string, value: string): string {
    if (this.#listed('keep', name)) return value;
    return this.#isSecret(name, value) || looksGenerated(value) ? this.#standIn(name, value) : 'redacted';
  }

  header(name: string, value: string): string {
    if (!/^(set-)?cookie$/i.test(name) || this.options.keepSecrets) return this.field(name, value);
    return replaceSpans(value, cookiesIn(name, value), (cookie) => this.#cookie(cookie.name, cookie.value.trim()));
  }

  text(text: string): string {
    if (this.options.keepSecrets) return text;
    const named = secretsIn(text, this.#judge).filter(({ value }) => !placeholder.test(value));
    for (const { name, value, onlyHere, isNumber } of named) if (!isNumber) this.#standIn(name, value, onlyHere);
    const spans: (Span & Partial<Secret>)[] = [...named, ...this.#known.spansIn(text)];
    return replaceSpans(text, spans, ({ value, isNumber }) => (isNumber ? '0' : (this.#standIns.get(value) as string)));
  }

  /** Whether a text holds a secret, or is the stand-in for one. */
  isIn(text: string): boolean {
    return this.text(text) !== text || (placeholder.test(text) && !this.options.keepSecrets);
  }

  /** Binary bodies are returned as they are. In JSON only the secret values change, so layout and digits survive. */
  body(bytes: Buffer, contentType = ''): Buffer {
    // Latin-1 gives back every byte, whatever the real charset is.
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
    const isText = encoding === 'utf8' || /^text\/|json|xml|urlencoded/.test(contentType);
    if (!isText || this.options.keepSecrets) return bytes;
    const text = bytes.toString(encoding);
    const isJson = /^\s*[[{]/.test(text) && parseJson(text) !== undefined;
    const cleaned = isJson ? this.#json(text) : this.text(text);
    return cleaned === text ? bytes : Buffer.from(cleaned, encoding);
  }

  #json(text: string): string {
    const changes: Span[] = [];
    const byEnd = new Map(secretsInTree(bracketsIn(text, false), this.#judge).map((secret) => [secret.end, secret]));
    const replace = (start: number, length: number, value: unknown, cleaned: unknown): void => {
      if (cleaned !== value) changes.push({ start, end: start + length, value: JSON.stringify(cleaned) });
    };
    try {
      visit(text, {
        onObjectProperty: (key, offset, length) => replace(offset, length, key, this.text(key)),
        onLiteralValue: (value: unknown, offset, length, _line, _column, path) => {
          const secret = byEnd.get(offset + length - Number(typeof value === 'string'));
          const key = path().findLast((step) => typeof step === 'string') ?? '';
          replace(offset, length, value, this.#jsonValue(key, value, secret));
        },
      });
    } catch (error) {
      if (error instanceof RangeError) return this.text(text);
      throw error;
    }
    return replaceSpans(text, changes, ({ value }) => value);
  }

  #jsonValue(key: string, value: unknown, secret: Secret | undefined): unknown {
    if (typeof value !== 'string') return secret ? 0 : value;
    return secret?.onlyHere ? this.#standIn(secret.name, value, true) : this.field(secret?.name ?? key, value);
  }

  #standIn(name: string, value: string, onlyHere = false): string {
    if (placeholder.test(value)) return value;
    if (!onlyHere && isDistinctive(value)) this.#known.add(value);
    const known = this.#standIns.get(value);
    if (known !== undefined) return known;
    const words = inWords(name).slice(-40) || 'secret';
    const count = (this.#counts.get(words) ?? 0) + 1;
    this.#counts.set(words, count);
    const label = `redacted-${words}${count > 1 ? `-${count}` : ''}`;
    const standIn = jwt.test(value) ? jwtFor(label) : label;
    this.#standIns.set(value, standIn);
    return standIn;
  }
}

/** An app may decode a JWT to read its expiry, so it gets one in return. */
function jwtFor(subject: string): string {
  const encode = (part: object): string => Buffer.from(JSON.stringify(part)).toString('base64url');
  return `${encode({ alg: 'HS256', typ: 'JWT' })}.${encode({ sub: subject, exp: year2100 })}.redacted`;
}
