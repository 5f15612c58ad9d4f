// One frame of a minified stack, as the frames of the source that it stands for.
import type { MappingFile } from './file.js';
import type { Origin, Range, Stretch } from './section.js';

export interface Frame {
  type: string;
  method: string;
  file: string;
  line?: number;
}

/** What the line above a frame said. */
export interface Above {
  /** Set for the top frame. */
  thrown?: string;
  /** Set for the caller of an outline. */
  outlineLine?: number;
}

export interface Retraced {
  /** More than one where the mapping cannot tell. Each has its innermost frame first. */
  choices: Frame[][];
  outlineLine?: number;
}

const holds = (range: Range | undefined, line: number): boolean => !!range && range.from <= line && line <= range.to;

function stretchesAt(all: Stretch[], line?: number): Stretch[] {
  const ranged = line === undefined ? [] : all.filter(({ lines }) => holds(lines, line));
  return ranged.length > 0 || line === undefined ? ranged : all.filter(({ lines }) => !lines);
}

function originalLine({ lines: own }: Origin, { lines }: Stretch, line: number): number {
  if (!own) return line;
  return lines && own.to > own.from ? own.from + line - lines.from : own.from;
}

/** R8 may write notes that together drop more frames than there are. Its own retrace then drops none. */
function unenteredIn({ unentered, origins }: Stretch, { thrown = '' }: Above): number {
  const count = unentered?.get(thrown) ?? 0;
  return count > origins.length ? 0 : count;
}

function fileOf(mapping: MappingFile, type: string, shown: string): string {
  if (shown === 'Native Method') return shown;
  const outerClass = type.replace(/.*\./, '').replace(/(?<=.)\$.*/, '');
  // Kotlin puts the functions of Name.kt into the class NameKt.
  const isKotlin = outerClass.endsWith('Kt') || shown.endsWith('.kt');
  return mapping.sourceFileOf(type) ?? `${outerClass.replace(/Kt$/, '')}.${isKotlin ? 'kt' : 'java'}`;
}

/** Undefined for a class that the mapping does not have, such as Android's own. */
export function retraceFrame(mapping: MappingFile, frame: Frame, above: Above): Retraced | undefined {
  const section = mapping.sectionOf(frame.type);
  if (!section) return undefined;
  const frameOf = ({ type, method }: Pick<Origin, 'type' | 'method'>, line?: number): Frame => {
    return { type, method, file: fileOf(mapping, type, frame.file), line: line || undefined };
  };
  const all = section.methods.get(frame.method);
  if (!all) {
    const type = mapping.originalName(frame.type) ?? frame.type;
    return { choices: [[frameOf({ type, method: frame.method }, frame.line)]] };
  }

  const callSite = stretchesAt(all, frame.line).find(({ outlineLines }) => outlineLines);
  const line = callSite?.outlineLines?.[above.outlineLine ?? ''] ?? frame.line;
  const stretches = stretchesAt(all, line);
  const isIn = (signatures: Set<string>, { origins }: Stretch): boolean =>
    signatures.has(origins.at(-1)?.signature ?? '');
  const written = (stretch: Stretch): Origin[] =>
    isIn(section.synthesized, stretch) ? stretch.origins.slice(0, -1) : stretch.origins;
  if (line === undefined || stretches.length === 0) {
    // Without a line, all that is known is which methods have this name.
    const outermost = all.flatMap((stretch) => written(stretch).slice(-1));
    return { choices: outermost.map((origin) => [frameOf(origin)]) };
  }

  if (stretches.some((stretch) => isIn(section.outlines, stretch))) return { choices: [], outlineLine: line };
  return {
    choices: stretches.map((stretch) =>
      written(stretch)
        .slice(unenteredIn(stretch, above))
        .map((origin) => frameOf(origin, originalLine(origin, stretch, line))),
    ),
  };
}
