import { unescape } from 'node:querystring';
import { escapeRegExp } from '../text.js';
import type { Span } from './spans.js';

/** A shorter secret is found only where it is named, or it would take ordinary words and numbers with it. */
const shortestSought = 6;

/** Values that were found to be secret in one place, to be sought in all others. */
export class KnownSecrets {
  readonly #bySpelling = new Map<string, string>();
  /** The lengths of the spellings, by how they start. */
  readonly #lengths = new Map<string, Set<number>>();
  #starts: RegExp | undefined;

  add(value: string): void {
    if (this.#bySpelling.get(value) === value) return;
    for (const spelling of spellings(value).filter(({ length }) => length >= shortestSought)) {
      const start = spelling.slice(0, shortestSought);
      this.#lengths.set(start, (this.#lengths.get(start) ?? new Set<number>()).add(spelling.length));
      this.#bySpelling.set(spelling, value);
    }
    this.#starts = undefined;
  }

  spansIn(text: string): Span[] {
    if (this.#lengths.size === 0) return [];
    this.#starts ??= new RegExp([...this.#lengths.keys()].map(escapeRegExp).join('|'), 'g');
    const spans: Span[] = [];
    for (let match = this.#starts.exec(text); match; match = this.#starts.exec(text)) {
      const start = match.index;
      for (const length of this.#lengths.get(match[0]) ?? []) {
        const end = Math.min(start + length, text.length);
        const value = this.#bySpelling.get(text.slice(start, end));
        if (value !== undefined) spans.push({ start, end, value });
      }
      this.#starts.lastIndex = start + 1;
    }
    return spans;
  }
}

/** As it was found, and as a URL, a form or JSON would write or read it. */
export function spellings(secret: string): string[] {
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
