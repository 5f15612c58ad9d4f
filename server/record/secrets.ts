import { isUtf8 } from 'node:buffer';
import { unescape } from 'node:querystring';
import { visit } from 'jsonc-parser';
import { inWords, isSecretName, looksGenerated } from '../../common/secrets/names.js';
import { escapeRegExp } from '../../common/text.js';
import { parseJson } from '../model/request.js';

export interface SecretOptions {
  /** More names of headers, parameters and fields whose values are secret. */
  redact?: string[];
  /** Names whose values are not secret, whatever they look like. */
  keep?: string[];
  /** Writes everything as it was. */
  keepSecrets?: boolean;
}

const jwt = /\beyJ[\w-]{5,}\.[\w-]{2,}\.[\w-]*/g;
const privateKey = /-----BEGIN [A-Z ]*PRIVATE KEY-----[^-]+-----END [A-Z ]*PRIVATE KEY-----/g;
const parameter = /(?<=^|[?&#;])([\w.%[\]-]{1,100})=([^&#\s"'<>;]+)/g;
const element = /<([\w:-]{1,100})>([^<]+)(?=<\/\1>)/g;
const quotedField = /\b([\w-]{1,100})(["']?\s{0,3}[:=]\s{0,3}["'])([^"'\n]+)(?=["'])/g;
const placeholder = /^redacted-|\.redacted$/;
const year2100 = 4_102_444_800;

/** Finds secrets by their names and shapes, and gives each a stand-in that is used wherever the value turns up. */
export class Secrets {
  readonly #standIns = new Map<string, string>();
  readonly #counts = new Map<string, number>();
  #known: RegExp | undefined;

  constructor(private readonly options: SecretOptions = {}) {}

  /** Grows with each secret found. What was cleaned at a lower count may still hold one. */
  get count(): number {
    return this.#standIns.size;
  }

  isSecret(name: string, value: string): boolean {
    if (this.options.keepSecrets || value === '' || this.#listed('keep', name)) return false;
    return this.#listed('redact', name) || isSecretName(name, value);
  }

  #listed(list: 'keep' | 'redact', name: string): boolean {
    return this.options[list]?.some((listed) => inWords(listed) === inWords(name)) ?? false;
  }

  /** The value of a named field, header or parameter, with any secret replaced. */
  field(name: string, value: string): string {
    if (this.#listed('keep', name)) return value;
    if (!this.isSecret(name, value)) return this.text(value);
    const [, scheme = '', credentials = value] = /^((?:Bearer|Basic|Token) +)(\S+)$/i.exec(value) ?? [];
    if (/^basic/i.test(scheme))
      this.#standIn(
        'password',
        Buffer.from(credentials, 'base64')
          .toString()
          .replace(/^[^:]*:/, ''),
      );
    return scheme + this.#standIn(name, credentials);
  }

  /** Every cookie's value is replaced, whatever its name. */
  cookie(name: string, value: string): string {
    if (this.options.keepSecrets || value === '' || this.#listed('keep', name)) return value;
    return this.isSecret(name, value) || looksGenerated(value) ? this.#standIn(name, value) : 'redacted';
  }

  text(text: string): string {
    if (this.options.keepSecrets) return text;
    const named = (name: string, value: string): string =>
      this.isSecret(name, value) ? this.#standIn(name, value) : value;
    const cleaned = text
      .replace(privateKey, (key) => this.#standIn('private-key', key))
      .replace(parameter, (all, name: string, value: string) =>
        this.isSecret(unescape(name), value) ? `${name}=${this.#standIn(name, unescape(value))}` : all,
      )
      .replace(element, (_, name: string, value: string) => `<${name}>${named(name, value)}`)
      .replace(quotedField, (_, name: string, between: string, value: string) => name + between + named(name, value))
      .replace(jwt, (token) => this.#standIn('jwt', token));
    return cleaned.replace(
      (this.#known ??= this.#pattern()),
      (found) => this.#standIns.get(found) ?? this.#standIns.get(unescape(found)) ?? 'redacted',
    );
  }

  /** Binary bodies are returned as they are. In JSON only the secret values change, so layout and digits survive. */
  body(bytes: Buffer, contentType = ''): Buffer {
    const encoding = isUtf8(bytes) ? 'utf8' : /^text\/|json|xml|urlencoded/.test(contentType) ? 'latin1' : undefined;
    if (!encoding || this.options.keepSecrets) return bytes;
    const text = bytes.toString(encoding);
    const cleaned =
      (/^\s*[[{]/.test(text) && parseJson(text) !== undefined ? this.#json(text) : undefined) ?? this.text(text);
    return cleaned === text ? bytes : Buffer.from(cleaned, encoding);
  }

  #json(text: string): string | undefined {
    let [result, copied] = ['', 0];
    const replace = (offset: number, length: number, value: unknown, cleaned: unknown): void => {
      if (cleaned === value) return;
      result += text.slice(copied, offset) + JSON.stringify(cleaned);
      copied = offset + length;
    };
    try {
      visit(text, {
        onObjectProperty: (key, offset, length) => replace(offset, length, key, this.text(key)),
        onLiteralValue: (value: unknown, offset, length, _line, _column, path) =>
          replace(offset, length, value, this.jsonValue(path(), value)),
      });
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
    return result + text.slice(copied);
  }

  jsonValue(path: readonly (string | number)[], value: unknown): unknown {
    const [own = '', parent = ''] = path.filter((key) => typeof key === 'string').reverse();
    // As in { "token": { "value": "..." } }.
    const name = /^(value|id|key|access|refresh)$/.test(own) && this.isSecret(parent, String(value)) ? parent : own;
    if (typeof value === 'string') return this.field(name, value);
    // A number under a plural, such as total_tokens, is a count.
    return typeof value === 'number' && !/s$/.test(name) && this.isSecret(name, String(value)) ? 0 : value;
  }

  #standIn(name: string, value: string): string {
    const known = placeholder.test(value) ? value : this.#standIns.get(value);
    if (known !== undefined) return known;
    const words = inWords(name).slice(-40) || 'secret';
    const count = (this.#counts.get(words) ?? 0) + 1;
    this.#counts.set(words, count);
    const label = `redacted-${words}${count > 1 ? `-${count}` : ''}`;
    // An app may decode a JWT to read its expiry, so it gets one in return.
    const encode = (part: object): string => Buffer.from(JSON.stringify(part)).toString('base64url');
    const standIn =
      value.match(jwt)?.[0] === value
        ? `${encode({ alg: 'HS256', typ: 'JWT' })}.${encode({ sub: label, exp: year2100 })}.redacted`
        : label;
    this.#standIns.set(value, standIn);
    this.#known = undefined;
    return standIn;
  }

  /** Short or word-like values, such as the password "secret", are not sought elsewhere: they would hit ordinary text. */
  #pattern(): RegExp {
    const distinctive = [...this.#standIns.keys()].filter(
      (value) => /[a-z]/i.test(value) && value.length >= (/[^a-z]/i.test(value) ? 6 : 12),
    );
    const spellings = distinctive.flatMap((value) => [value, encodeURIComponent(Buffer.from(value).toString())]);
    const sorted = [...new Set(spellings)].sort((a, b) => b.length - a.length);
    return new RegExp(sorted.map((value) => escapeRegExp(value.slice(0, 8000))).join('|') || '(?!)', 'g');
  }
}
