import type { Fixture, FixtureFile } from '../../fixtures/format.js';
import { FixtureError, startOf, type Place, type Problem } from '../../fixtures/problem.js';
import { Field } from '../field.js';
import { readEntries } from './entries.js';
import { toEntry, type Entry } from './entry.js';
import { replay } from './replay.js';

export function loadHar({ path: file }: FixtureFile, report: (problem: Problem) => void): Fixture | undefined {
  const written = readEntries(file);
  if (!written && !/\.z?har$/i.test(file)) return undefined;
  if (!written) throw FixtureError.at(startOf(file), 'This is not a HAR file: it has no list "log.entries".');
  const entries: Entry[] = [];
  const places: Place[] = [];
  const remark: Field['remark'] = ([index], { severity, message }) =>
    report({ ...(places[index as number] as Place), severity, message: `Entry ${(index as number) + 1}: ${message}` });
  for (const { value, place } of written) {
    const path = [places.push(place) - 1];
    const entry = new Field(value, path, remark).attempt(toEntry);
    // Only the way to the entry is kept, so that its parsed text can be freed.
    if (entry) entries.push({ ...entry, field: new Field(undefined, path, remark) });
  }
  const replayed = replay(entries);
  const firsts = replayed.map(({ first }) => places[first.field.path[0] as number]);
  return {
    file,
    format: 'har',
    stubs: replayed.map(({ stub }) => stub),
    precedence: 'newest',
    folders: [],
    locate: ([, index]) => firsts[index as number] ?? startOf(file),
  };
}
