import type { Secret } from './spans.js';

const named: Record<string, string> = { n: '\n', r: '\r', t: '\t', quot: '"', apos: "'", lt: '<', gt: '>', amp: '&' };
const fromHex = (digits: string): string => String.fromCharCode(parseInt(digits, 16));

/** A JSON string, a URL's parameter and markup's text can each hold a text of their own. An escape is one character. */
const layers: { piece: RegExp; escape: RegExp; read: (code: string) => string }[] = [
  {
    piece: /(?:[^"\\\n]+|\\.){1,100000}/g,
    escape: /\\(u[\da-fA-F]{4}|["\\/nrt])/g,
    read: (code) => (code.length > 1 ? fromHex(code.slice(1)) : (named[code] ?? code)),
  },
  { piece: /[^\s&="<>?]+/g, escape: /%([0-7][\da-fA-F])/g, read: fromHex },
  {
    piece: /[^<>]+/g,
    escape: /&(quot|apos|lt|gt|amp|#\d{2}|#x[\da-fA-F]{2});/g,
    read: (code) => named[code] ?? String.fromCharCode(Number(code.replace('#', '0'))),
  },
];

/** What `find` finds in each escaped piece of a text once it is unescaped, at its place in that text. */
export function secretsUnderEscapes(text: string, find: (inner: string) => Secret[]): Secret[] {
  return layers.flatMap(({ piece, escape, read }) => {
    if (text.search(escape) < 0) return [];
    return [...text.matchAll(piece)].flatMap(({ 0: written, index }) => {
      const inner = written.replace(escape, (_, code: string) => read(code));
      const secrets = inner === written ? [] : find(inner);
      if (secrets.length === 0) return [];
      const offsets = Array.from(written.matchAll(new RegExp(`${escape.source}|[^]`, 'g')), (one) => one.index);
      const outer = (at: number): number => index + (offsets[at] ?? written.length);
      return secrets.map((secret) => ({ ...secret, start: outer(secret.start), end: outer(secret.end) }));
    });
  });
}
