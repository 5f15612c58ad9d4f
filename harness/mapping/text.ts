// Finds the minified names in a stack, a log or a message. A class may be called "of" or "id", so a bare word is
// taken for one only where its place says so.
import type { MappingFile } from './file.js';
import { retraceFrame, type Above, type Frame } from './frames.js';

/** A JVM may put a class loader and a module before the class. */
const frameLine = /^((?:.*\s)?)at (?:[^\s/(]*\/){0,2}([^\s/(]+)\.([^\s./(]+)\((.*?)(?::(\d+))?\)(\s*)$/;
const name = String.raw`[\w$]+(?:\.[\w$]+)*`;
const pattern = (source: string): RegExp => new RegExp(source, 'g');

/** What `Throwable.toString` begins with, also inside the message of another. */
const maybeThrown = pattern(String.raw`(?<=^|: )${name}(?=: |:?\s*$)`);
const surelyNamed = pattern(
  [
    String.raw`(?<=(?:Caused by|Suppressed): )${name}(?=: |:?\s*$)`,
    String.raw`(?<![\w$.])${name}(?= cannot be cast to )`,
    String.raw`(?<= cannot be cast to (?:class )?)(?!class |non-null )${name}`,
    String.raw`(?<=converter for (?:class|interface) |(?:Class|Interface) name: )${name}`,
  ].join('|'),
);
const candidates = pattern(`(${surelyNamed.source})|${maybeThrown.source}`);

export const looksThrowable = (type: string): boolean => /(Exception|Error|Throwable)(\$[\w$]+)?$/.test(type);

function renamedIn(mapping: MappingFile, line: string, beginsWithClass: boolean): string {
  return line.replace(candidates, (word: string, sure: string | undefined, at: number) => {
    const original = mapping.originalName(word);
    const isClass = sure !== undefined || (beginsWithClass && at === 0) || looksThrowable(original ?? '');
    return original && isClass ? original : word;
  });
}

const describe = ({ type, method, file, line }: Frame): string =>
  `at ${type}.${method}(${file}${line === undefined ? '' : `:${line}`})`;

/** As R8's retrace does, this marks each further reading of a frame with `<OR>`. */
function linesOf(choices: Frame[][], prefix: string, ending: string): string[] {
  const distinct = new Map(choices.map((frames) => [frames.map(describe).join(), frames.map(describe)]));
  return [...distinct.values()]
    .filter((frames) => frames.length > 0)
    .flatMap((frames, choice) =>
      frames.map((frame, depth) => `${prefix}${choice > 0 && depth === 0 ? '<OR> ' : ''}${frame}${ending}`),
    );
}

/** @param isThrowable says that the first line begins with the class of an exception */
export function retraceLines(mapping: MappingFile, lines: string[], isThrowable = false): string[] {
  let above: Above = {};
  return lines.flatMap((line, index) => {
    const [, prefix = '', type, method, file = '', number, ending = ''] = frameLine.exec(line) ?? [];
    if (!type || !method) {
      const renamed = renamedIn(mapping, line, isThrowable && index === 0);
      const named: string[] = renamed.match(maybeThrown) ?? [];
      above = { thrown: named.find(looksThrowable) };
      return renamed;
    }
    const frame = { type, method, file, line: number === undefined ? undefined : Number(number) };
    const retraced = retraceFrame(mapping, frame, above);
    above = { outlineLine: retraced?.outlineLine };
    return retraced ? linesOf(retraced.choices, prefix, ending) : line;
  });
}

export function retraceText(mapping: MappingFile, text: string, isThrowable = false): string {
  return retraceLines(mapping, text.split('\n'), isThrowable).join('\n');
}
