import type * as Levenshtein from 'fastest-levenshtein';
import { InputError } from './errors.js';
import { lazyPackage } from './lazy.js';

const levenshtein = lazyPackage<typeof Levenshtein>('fastest-levenshtein');

const editDistance = (a: string, b: string): number => levenshtein().distance(a, b);

/** From 0 for equal texts to 1. */
export const unlikeness = (a: string, b: string): number => editDistance(a, b) / Math.max(1, a.length, b.length);

/** What other mock servers call our fields. */
const synonyms = new Map([
  ['body', 'text'],
  ['file', 'fixture'],
  ['response', 'reply'],
  ['replies', 'reply'],
  ['match', 'request'],
  ['code', 'status'],
]);

function nearest(lower: string, known: readonly string[]): string | undefined {
  const letters = (text: string): string => [...text].sort().join('');
  const near = known.flatMap((name) => {
    const edits = editDistance(lower, name.toLowerCase());
    // Two letters that changed places are one slip.
    const slips = edits === 2 && letters(lower) === letters(name.toLowerCase()) ? 1 : edits;
    return slips <= (name.length > 9 ? 3 : name.length > 5 ? 2 : 1) ? [{ name, slips }] : [];
  });
  return near.sort((a, b) => a.slips - b.slips)[0]?.name;
}

export function likelyWord(word: string, known: readonly string[]): string | undefined {
  const lower = word.toLowerCase().slice(0, 60);
  return (
    known.find((name) => name === synonyms.get(lower)) ??
    nearest(lower, known) ??
    known.find((name) => lower.length > 3 && (name.toLowerCase().startsWith(lower) || lower.startsWith(name)))
  );
}

/** Names the bad word, then its likely meaning or else all the choices. */
export function unknownWord(what: string, word: string, known: readonly string[]): string {
  const guess = likelyWord(word, known);
  return `${what} ${JSON.stringify(word)} is unknown. ${guess ? `Did you mean "${guess}"?` : `Use ${known.join(', ')}.`}`;
}

export function requireKnown(what: string, word: string, known: readonly string[]): void {
  if (!known.includes(word)) throw new InputError(unknownWord(what, String(word), known));
}
