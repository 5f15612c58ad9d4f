import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { parseDocument } from '../../fixtures/document.js';
import { FixtureError, startOf, type Place } from '../../fixtures/problem.js';
import { readText } from '../../fixtures/text.js';
import { inMiB, limits } from '../../limits.js';
import { isRecord } from '../../match/json.js';
import { parseJson } from '../../request.js';

export interface WrittenEntry {
  value: unknown;
  place: Place;
}

interface Span {
  start: number;
  end: number;
  line: number;
  column: number;
}

const [quote, backslash, newline, openList, closeList, openObject, closeObject] = Buffer.from('"\\\n[]{}');

const entriesIn = (value: unknown): unknown[] | undefined =>
  isRecord(value) && isRecord(value.log) && Array.isArray(value.log.entries) ? value.log.entries : undefined;

/** The items of `log.entries`, parsed one at a time, so that a large file is never one string. Nothing if it has none. */
export function readEntries(file: string): Iterable<WrittenEntry> | undefined {
  const { bytes, deflated } = readBytes(file);
  const spans = isUtf8(bytes) ? entrySpans(bytes) : [];
  if (spans.length > 0 && isSound(bytes, spans)) return parseEach(file, bytes, spans);
  // What is left is empty, edited by hand, broken or not UTF-8. The usual parser copes, or says where it cannot.
  if (bytes.length > limits.fixtureFileBytes || deflated) {
    if (entriesIn(parseJson(bytes.toString('utf8', 0, 1e6)))) return [];
    const { line = 1, column = 1 } = spans.at(-1) ?? {};
    throw FixtureError.at(
      { file, line, column },
      'This HAR file is cut short, or is not JSON in UTF-8. Export it again.',
    );
  }
  const document = parseDocument(file, readText(file));
  return entriesIn(document.value)?.map((value, index) => ({
    value,
    place: document.locate(['log', 'entries', index]),
  }));
}

/** mitmproxy's `.zhar` is the same JSON under zlib. */
function readBytes(file: string): { bytes: Buffer; deflated?: true } {
  const tooLarge = (): FixtureError =>
    FixtureError.at(
      startOf(file),
      `The file is over the limit of ${inMiB(limits.harFileBytes)} for HAR. Export fewer requests.`,
    );
  if (statSync(file).size > limits.harFileBytes) throw tooLarge();
  const bytes = readFileSync(file);
  if (bytes[0] !== 0x78) return { bytes };
  try {
    return { bytes: inflateSync(bytes, { maxOutputLength: limits.harFileBytes }), deflated: true };
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge();
    throw FixtureError.at(startOf(file), `This is neither JSON nor whole zlib data (${(error as Error).message}).`);
  }
}

/** Finds the objects in a list named "entries", two objects deep. It counts brackets; JSON.parse does the checking. */
function entrySpans(bytes: Buffer): Span[] {
  const spans: Span[] = [];
  let [depth, line, lineStart, keyStart, keyEnd, inEntries] = [0, 1, 0, 0, 0, false];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === quote) {
      keyStart = at + 1;
      at = keyEnd = endOfString(bytes, at);
    } else if (byte === newline) {
      line++;
      lineStart = at + 1;
    } else if (byte === openList || byte === openObject) {
      if (depth === 2) inEntries = keyEnd - keyStart === 7 && bytes.toString('latin1', keyStart, keyEnd) === 'entries';
      if (depth++ === 3 && inEntries) spans.push({ start: at, end: bytes.length, line, column: at - lineStart + 1 });
    } else if ((byte === closeList || byte === closeObject) && --depth === 3 && inEntries) {
      (spans.at(-1) as Span).end = at + 1;
    }
  }
  return spans;
}

function endOfString(bytes: Buffer, start: number): number {
  for (let at = bytes.indexOf(quote as number, start + 1); at >= 0; at = bytes.indexOf(quote as number, at + 1)) {
    let slashes = 0;
    while (bytes[at - slashes - 1] === backslash) slashes++;
    if (slashes % 2 === 0) return at;
  }
  return bytes.length;
}

/** Whether the file is a HAR with its entries taken out, and a 0 put in the place of each. */
function isSound(bytes: Buffer, spans: Span[]): boolean {
  const gaps = [0, ...spans.map(({ end }) => end)].map((from, index) =>
    bytes.toString('utf8', from, spans[index]?.start),
  );
  return entriesIn(parseJson(gaps.join('0').replace(/^\ufeff/, '')))?.length === spans.length;
}

function* parseEach(file: string, bytes: Buffer, spans: Span[]): Iterable<WrittenEntry> {
  for (const { start, end, line, column } of spans) {
    const text = bytes.toString('utf8', start, end);
    try {
      yield { value: parseJson(text) ?? parseDocument('entry.json', text).value, place: { file, line, column } };
    } catch (error) {
      if (!(error instanceof FixtureError)) throw error;
      const moved = (at: Place): Place => ({
        file,
        line: line + at.line - 1,
        column: at.column + (at.line === 1 ? column - 1 : 0),
      });
      throw new FixtureError(error.problems.map((problem) => ({ ...problem, ...moved(problem) })));
    }
  }
}
