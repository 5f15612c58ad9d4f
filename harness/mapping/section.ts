// One class's lines of a mapping. R8 keeps what ProGuard's format has no place for as JSON in comments.

export interface Range {
  from: number;
  to: number;
}

/** A method of the source. */
export interface Origin {
  type: string;
  method: string;
  /** Tells it from its overloads. */
  signature: string;
  /** Absent where its lines have kept their numbers. */
  lines?: Range;
}

/** Some lines of a minified method. */
export interface Stretch {
  /** Absent when it is the whole method. */
  lines?: Range;
  /** More than one where code was inlined, innermost first. */
  origins: Origin[];
  /** For a call to an outline: from each of the outline's lines to the one of this method that stands for it. */
  outlineLines?: Record<string, number>;
  /** By the class of an exception: how many inner frames had not been entered when it was thrown here. */
  unentered?: Map<string, number>;
}

export interface Section {
  sourceFile?: string;
  /** By minified name. */
  methods: Map<string, Stretch[]>;
  /** The signatures of the methods that the compiler made. */
  synthesized: Set<string>;
  /** Those of the methods into which it moved code that several others shared. */
  outlines: Set<string>;
}

interface Note {
  id?: string;
  fileName?: string;
  positions?: Record<string, number>;
  conditions?: string[];
  actions?: string[];
}

const methodLine = /^\s+(?:(\d+):(\d+):)?(\S+ (?:([^\s(]+)\.)?([^\s.(]+)\([^)]*\))(?::(\d+)(?::(\d+))?)? -> (\S+)\s*$/;

const rangeOf = (from?: string, to = from): Range | undefined =>
  from === undefined ? undefined : { from: Number(from), to: Number(to) };

export function readSection(ownType: string, text: string): Section {
  const section: Section = { methods: new Map(), synthesized: new Set(), outlines: new Set() };
  let last: { name: string; stretch: Stretch } | undefined;
  for (const line of text.split('\n')) {
    if (/^\s*#/.test(line)) {
      addNote(section, last?.stretch, readNote(line));
      continue;
    }
    const [, from, to, signature, type = ownType, method, ownFrom, ownTo, name] = methodLine.exec(line) ?? [];
    if (!signature || !method || !name) {
      last = undefined;
      continue;
    }
    const lines = rangeOf(from, to);
    const origin = { type, method, signature, lines: rangeOf(ownFrom, ownTo) };
    const isSameRange = lines && last?.stretch.lines?.from === lines.from && last.stretch.lines.to === lines.to;
    if (last?.name === name && isSameRange && origin.lines) {
      last.stretch.origins.push(origin);
      continue;
    }
    last = { name, stretch: { lines, origins: [origin] } };
    if (!section.methods.has(name)) section.methods.set(name, []);
    section.methods.get(name)?.push(last.stretch);
  }
  return section;
}

function readNote(line: string): Note {
  try {
    return JSON.parse(line.slice(line.indexOf('{'))) as Note;
  } catch {
    return {};
  }
}

/** A note is about the line before it. */
function addNote(section: Section, stretch: Stretch | undefined, note: Note): void {
  if (note.id === 'sourceFile' && note.fileName !== 'R8$$SyntheticClass') section.sourceFile = note.fileName;
  const signature = stretch?.origins.at(-1)?.signature;
  if (!stretch || !signature) return;
  if (note.id === 'com.android.tools.r8.synthesized') section.synthesized.add(signature);
  if (note.id === 'com.android.tools.r8.outline') section.outlines.add(signature);
  if (note.id === 'com.android.tools.r8.outlineCallsite') stretch.outlineLines = note.positions;
  if (note.id === 'com.android.tools.r8.rewriteFrame') {
    const thrown = /^throws\(L(.+);\)$/.exec(String(note.conditions))?.[1]?.replaceAll('/', '.');
    const count = /^removeInnerFrames\((\d+)\)$/.exec(String(note.actions))?.[1];
    if (!thrown || !count) return;
    stretch.unentered ??= new Map();
    stretch.unentered.set(thrown, (stretch.unentered.get(thrown) ?? 0) + Number(count));
  }
}
