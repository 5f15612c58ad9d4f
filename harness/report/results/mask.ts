import { unescape } from 'node:querystring';
import { isSecret, secretsIn, secretsInHeader, type Span } from '../../../common/secrets/find.js';
import { escapeRegExp } from '../../../common/text.js';

/** A shorter secret is masked only where it is named, or it would take ordinary words and numbers with it. */
const shortestSought = 6;
/** Fields that hold our own words or encoded bytes. Masking part of one would break the file. */
// prettier-ignore
const structural = new Set([
  'type', 'state', 'result', 'reason', 'role', 'action', 'outcome', 'method', 'rule', 'level', 'fault', 'run', 'tag',
  'thread', 'priority', 'base64', 'screenshot',
]);

type Change = (text: string, header?: string) => string;

/**
 * A copy in which each secret reads `[masked-N]`. Equal secrets get the same number, so a reader can still tell an old
 * token from a new one. A value that is named as a secret anywhere is masked everywhere, such as in the log.
 */
export function maskSecrets<Data>(data: Data): Data {
  const masks = new Masks();
  const found = new Map<string, Span[]>();
  const spansOf = (text: string, header?: string): Span[] => {
    if (header !== undefined && isSecret(header, text)) return secretsInHeader(header, text);
    let spans = found.get(text);
    if (!spans) found.set(text, (spans = secretsIn(text)));
    return spans;
  };
  mapText(data, (text, header) => {
    for (const span of spansOf(text, header)) masks.learn(text.slice(...span), text.slice(0, span[0]), header);
    return text;
  });
  return mapText(data, (text, header) => masks.apply(text, spansOf(text, header))) as Data;
}

function mapText(value: unknown, change: Change, header?: string, areHeaders = false): unknown {
  if (typeof value === 'string') return change(value, header);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapText(item, change, header));
  const copy: Record<string, unknown> = { ...value };
  for (const [key, item] of Object.entries(copy)) {
    if (areHeaders) copy[key] = mapText(item, change, key);
    else if (!structural.has(key)) copy[key] = mapText(item, change, undefined, key === 'headers');
  }
  return copy;
}

class Masks {
  /** Every spelling of a secret leads to its number. */
  readonly #numbers = new Map<string, number>();
  /** The lengths of the spellings that are sought everywhere, by how they start. */
  readonly #lengths = new Map<string, Set<number>>();
  #starts: RegExp | undefined;
  #count = 0;

  learn(secret: string, before: string, header: string | undefined): void {
    if (secret === '') return;
    // Most cookies are settings, and "english" should not vanish from every body.
    const isSetting =
      header?.endsWith('cookie') && secret.length < 16 && !isSecret(before.slice(before.lastIndexOf(';') + 1), secret);
    const known = this.#numbers.get(secret);
    if (known && (isSetting || this.#lengths.get(secret.slice(0, shortestSought))?.has(secret.length))) return;
    const forms = spellings(secret);
    const number = forms.map((form) => this.#numbers.get(form)).find(Boolean) ?? ++this.#count;
    for (const form of forms) {
      this.#numbers.set(form, number);
      if (isSetting || form.length < shortestSought) continue;
      const start = form.slice(0, shortestSought);
      this.#lengths.set(start, (this.#lengths.get(start) ?? new Set<number>()).add(form.length));
    }
    if (/Basic +$/.test(before.slice(-10))) {
      this.learn(/:(.*)/.exec(Buffer.from(secret, 'base64').toString())?.[1] ?? '', '', undefined);
    }
  }

  apply(text: string, named: Span[]): string {
    if (this.#count === 0) return text;
    const spans = [...named, ...this.#occurrences(text)].sort((a, b) => a[0] - b[0] || b[1] - a[1]);
    let [masked, done] = ['', 0];
    for (const [start, end] of spans) {
      if (start >= done && end > start) {
        const mask = `[masked-${this.#numbers.get(text.slice(start, end))}]`;
        // A JSON number has to become a string, or the body would no longer parse.
        const isNumber =
          /[^\\]": ?$/.test(text.slice(Math.max(0, start - 4), start)) && /^-?\d/.test(text.slice(start, end));
        masked += text.slice(done, start) + (isNumber ? `"${mask}"` : mask);
        done = end;
      } else if (start < done) done = Math.max(done, end);
    }
    return masked + text.slice(done);
  }

  #occurrences(text: string): Span[] {
    const spans: Span[] = [];
    if (this.#lengths.size === 0) return spans;
    const starts = (this.#starts ??= new RegExp([...this.#lengths.keys()].map(escapeRegExp).join('|'), 'g'));
    for (let match; (match = starts.exec(text)); starts.lastIndex = match.index + 1) {
      // A test's password may well be a word of the app's host name, and a URL has to stay one.
      if (/:\/\/[\w.-]*$/.test(text.slice(Math.max(0, match.index - 260), match.index))) continue;
      for (const length of this.#lengths.get(match[0]) ?? []) {
        const end = match.index + length;
        if (end <= text.length && this.#numbers.has(text.slice(match.index, end))) spans.push([match.index, end]);
      }
    }
    return spans;
  }
}

/** As it was found, and as a URL, a form or JSON would write or read it. */
function spellings(secret: string): string[] {
  if (/^[\w.-]*$/.test(secret)) return [secret];
  const decoded = [unescape(secret), unescape(secret.replaceAll('+', ' ')), secret.replace(/\\(["\\/])/g, '$1')];
  const encoded = decoded.flatMap((text) => {
    const inForm = new URLSearchParams({ _: text }).toString().slice(2);
    return [
      inForm,
      inForm.replaceAll('+', '%20'),
      encodeURIComponent(Buffer.from(text).toString()),
      JSON.stringify(text).slice(1, -1),
    ];
  });
  return [...new Set([secret, ...decoded, ...encoded])];
}
