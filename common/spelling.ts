import { InputError } from './errors.js';

export function editDistance(a: string, b: string): number {
  const row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    let diagonal = i;
    let left = (row[0] = i + 1);
    for (let j = 1; j <= b.length; j++) {
      const above = row[j] ?? 0;
      left = row[j] = Math.min(above + 1, left + 1, diagonal + (a[i] === b[j - 1] ? 0 : 1));
      diagonal = above;
    }
  }
  return row[b.length] ?? 0;
}

/** What other mock servers call our fields. */
const synonyms = new Map([
  ['body', 'text'],
  ['file', 'fixture'],
  ['response', 'reply'],
  ['replies', 'reply'],
  ['match', 'request'],
  ['code', 'status'],
]);

/** Names the bad word, then its likely meaning or else all the choices. */
export function unknownWord(what: string, word: string, known: readonly string[]): string {
  const lower = word.toLowerCase().slice(0, 60);
  const guess =
    known.find((name) => name === synonyms.get(lower)) ??
    known.find((name) => editDistance(lower, name.toLowerCase()) <= (name.length > 5 ? 2 : 1)) ??
    known.find((name) => lower.length > 3 && (name.toLowerCase().startsWith(lower) || lower.startsWith(name)));
  return `${what} ${JSON.stringify(word)} is unknown. ${guess ? `Did you mean "${guess}"?` : `Use ${known.join(', ')}.`}`;
}

export function refuseUnknownKeys(what: string, value: object, known: readonly string[]): void {
  for (const key in value) if (!known.includes(key)) throw new InputError(unknownWord(what, key, known));
}
