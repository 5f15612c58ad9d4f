import { unescape } from 'node:querystring';
import type { Span } from './spans.js';

/** A shorter secret is found only where it is named, or it would take ordinary words and numbers with it. */
const shortestSought = 6;

/** Values that were found to be secret in one place, to be sought in all others. */
export class KnownSecrets {
  readonly #bySpelling = new Map<string, string>();
  /** The lengths of the spellings, by how they start. */
  readonly #lengths = new Map<string, Set<number>>();
  /** Rules out most places in a text at once. Unlike one pattern of all the starts, it is cheap to add to. */
  readonly #mayStart = new Uint8Array(2 ** 16);
  /** Each spelling's length and end, so that a long text is compared only when it is all but sure to be one. */
  readonly #ends = new Set<string>();

  add(value: string): void {
    if (this.#bySpelling.get(value) === value) return;
    for (const spelling of spellings(value).filter(({ length }) => length >= shortestSought)) {
      const start = spelling.slice(0, shortestSought);
      this.#lengths.set(start, (this.#lengths.get(start) ?? new Set<number>()).add(spelling.length));
      this.#mayStart[hashAt(spelling, 0)] = 1;
      this.#ends.add(endOf(spelling));
      this.#bySpelling.set(spelling, value);
    }
  }

  spansIn(text: string): Span[] {
    if (this.#lengths.size === 0) return [];
    const spans: Span[] = [];
    for (let start = 0; start + shortestSought <= text.length; start++) {
      if (!this.#mayStart[hashAt(text, start)]) continue;
      let longest = 0;
      for (const length of this.#lengths.get(text.slice(start, start + shortestSought)) ?? []) {
        const part = text.slice(start, start + length);
        const value = this.#ends.has(endOf(part)) ? this.#bySpelling.get(part) : undefined;
        if (value === undefined) continue;
        spans.push({ start, end: start + part.length, value });
        longest = Math.max(longest, part.length);
      }
      // Two secrets may overlap, but to look all through a long one that repeats itself would take quadratic time.
      start += Math.max(0, longest - 200);
    }
    return spans;
  }
}

const endOf = (text: string): string => `${text.length} ${text.slice(-shortestSought)}`;

function hashAt(text: string, start: number): number {
  let hash = 0;
  for (let at = start; at < start + 4; at++) hash = hash * 31 + text.charCodeAt(at);
  return hash & 0xffff;
}

/** As it was found, and as a URL, a form, JSON or markup would write or read it. */
export function spellings(secret: string): string[] {
  if (/^[\w.-]*$/.test(secret)) return [secret];
  const decoded = [
    unescape(secret),
    unescape(secret.replaceAll('+', ' ')),
    secret.replace(/\\(["\\/])/g, '$1'),
    secret.replaceAll('&amp;', '&'),
  ];
  const encoded = decoded.flatMap((text) => {
    const inForm = new URLSearchParams({ _: text }).toString().slice(2);
    return [
      inForm,
      inForm.replaceAll('+', '%20'),
      encodeURIComponent(Buffer.from(text).toString()),
      JSON.stringify(text).slice(1, -1),
      text.replaceAll('/', '\\/'),
      text.replaceAll('&', '&amp;'),
    ];
  });
  return [...new Set([secret, ...decoded, ...encoded])];
}
