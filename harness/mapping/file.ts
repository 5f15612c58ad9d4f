// A mapping.txt of R8 or ProGuard. It can run to 100 MB, so only where each class begins is kept in memory.
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../common/errors.js';
import { readSection, type Section } from './section.js';

const classLine = /^([^\s#]\S*) -> (\S+):\s*$/;
const chunkBytes = 1024 * 1024;
const whereToFind = 'Give the mapping.txt of this build, such as app/build/outputs/mapping/release/mapping.txt.';

interface Entry {
  original: string;
  start: number;
  end: number;
  section?: Section;
}

interface Index {
  byMinified: Map<string, Entry>;
  byOriginal: Map<string, Entry>;
}

export class MappingFile {
  /** R8 writes the same id into the dex files. ProGuard has none. */
  readonly id?: string;
  /** Held open, since a build may replace the file while a run goes on. */
  readonly #descriptor: number;
  #index?: Index;

  /** Reads only the start, and throws an InputError if that is no mapping's. */
  constructor(readonly path: string) {
    this.#descriptor = open(path);
    const lines = this.#read(0, chunkBytes).toString().split('\n');
    const first = lines.findIndex((line) => !/^\s*(#|$)/.test(line));
    if (!classLine.test(lines[first]?.trimStart() ?? '')) {
      this.close();
      const problem =
        first < 0 ? 'it names no class' : `line ${first + 1} is not like "com.example.Name -> a:" in UTF-8`;
      throw new InputError(`${path}: it is no mapping of R8 or ProGuard, since ${problem}. ${whereToFind}`);
    }
    this.id = /^\s*# pg_map_id: *(\S+)/m.exec(lines.slice(0, first).join('\n'))?.[1];
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  /** Whether it is known to be of another build than the one with these ids. */
  contradicts(mapIds: string[]): boolean {
    return this.id !== undefined && mapIds.length > 0 && !mapIds.includes(this.id);
  }

  originalName(minified: string): string | undefined {
    return this.#indexed().byMinified.get(minified)?.original;
  }

  sectionOf(minified: string): Section | undefined {
    return this.#section(this.#indexed().byMinified.get(minified));
  }

  sourceFileOf(original: string): string | undefined {
    return this.#section(this.#indexed().byOriginal.get(original))?.sourceFile;
  }

  #section(entry?: Entry): Section | undefined {
    if (!entry) return undefined;
    return (entry.section ??= readSection(entry.original, this.#read(entry.start, entry.end - entry.start).toString()));
  }

  #indexed(): Index {
    if (this.#index) return this.#index;
    const index: Index = { byMinified: new Map(), byOriginal: new Map() };
    const { size } = fstatSync(this.#descriptor);
    let last: Entry | undefined;
    for (const { line, start } of this.#unindentedLines()) {
      const [, original, minified] = classLine.exec(line.trimStart()) ?? [];
      if (!original || !minified) continue;
      if (last) last.end = start;
      last = { original, start, end: size };
      index.byMinified.set(minified, last);
      index.byOriginal.set(original, last);
    }
    return (this.#index = index);
  }

  /** Nearly all lines are indented, and are passed over without being decoded. */
  *#unindentedLines(): Generator<{ line: string; start: number }> {
    const space = ' '.charCodeAt(0);
    const newline = '\n'.charCodeAt(0);
    for (let offset = 0; ;) {
      const chunk = this.#read(offset, chunkBytes);
      if (chunk.length === 0) return;
      const wholeLines = chunk.length < chunkBytes ? chunk.length : chunk.lastIndexOf(newline) + 1 || chunk.length;
      for (let start = 0; start < wholeLines;) {
        const end = chunk.indexOf(newline, start) + 1 || wholeLines;
        if (chunk[start] !== space) yield { line: chunk.toString('utf8', start, end), start: offset + start };
        start = end;
      }
      offset += wholeLines;
    }
  }

  #read(start: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(this.#descriptor, buffer, 0, length, start));
  }
}

function open(path: string): number {
  try {
    if (statSync(path).isFile()) return openSync(path, 'r');
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const problem = code === 'ENOENT' ? 'no such file' : `it cannot be read (${code})`;
    throw new InputError(`${path}: ${problem}. ${whereToFind}`, { cause });
  }
  throw new InputError(`${path}: it is not a file. ${whereToFind}`);
}
