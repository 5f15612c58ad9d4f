import { fromDifference, sharedLength } from '../../../common/difference.js';
import { runsOf } from '../../../common/lists.js';
import { plural } from '../../../common/text.js';

/** Twenty of these stay below the limit of a job's summary on GitHub, which is 1 MiB. */
const most = { characters: 12_000, ofLine: 600, linesInFull: 24 };
const contextLines = 3;
/** How far from a line its counterpart is sought. */
const hunkLines = 30;

/** How `expect`, `assert` and Chai begin the two sides of a difference. */
const sides = [/^(- |Expected\b[\w ]*: )/, /^(\+ |Received\b[\w ]*: )/];
const sideOf = (line = ''): number => sides.findIndex((start) => start.test(line));
const isLegend = (line: string): boolean => /^[-+] (Expected|Received|actual)\b/.test(line);

/** A message of any length in a screenful or two. What is left out is what does not differ. */
export function excerpt(message: string): string {
  // The top three frames of a crash are enough to place it.
  const lines = message
    .replace(/((?:\n\s+at .*){3})(?:\n\s+at .*)+/g, '$1')
    .trim()
    .split('\n');
  const isNear = (index: number): boolean =>
    lines.slice(Math.max(0, index - contextLines), index + contextLines + 1).some((line) => sideOf(line) >= 0);
  // Only the paragraph of a diff has lines that are known to be equal. They are indented.
  const marked = runsOf(lines.entries(), (_, [, line]) => line !== '').flatMap((paragraph) => {
    const mayOmit = paragraph.length > most.linesInFull && paragraph.some(([, line]) => /^[-+] /.test(line));
    return paragraph.map(([index, line]) => ({ index, isIdle: mayOmit && /^ {2}/.test(line) && !isNear(index) }));
  });
  const kept = runsOf(marked, ([first], next) => first.isIdle === next.isIdle).flatMap((run) =>
    run[0].isIdle && run.length > 2 ? leftOut(run.length) : run.map(({ index }) => shortened(lines, index)),
  );
  return withinLimit(kept).join('\n');
}

const leftOut = (count: number): string => `  (${plural(count, 'line')} not shown)`;

function shortened(lines: string[], index: number): string {
  const line = lines[index] ?? '';
  if (line.length <= most.ofLine) return line;
  const side = sideOf(line);
  const valueOf = (text: string): string => text.replace(sides[sideOf(text)] ?? '', '');
  const value = valueOf(line);
  const [other] = lines
    .slice(Math.max(0, index - hunkLines), index + hunkLines)
    .flatMap((near) => (sideOf(near) === 1 - side ? valueOf(near) : []))
    .sort((a, b) => sharedLength(value, b) - sharedLength(value, a));
  if (other === undefined) return `${line.slice(0, most.ofLine / 2)} ... ${line.slice(-most.ofLine / 2)}`;
  return line.slice(0, -value.length) + fromDifference(value, other);
}

/** Keeps both ends, and the start of each side of a difference. */
function withinLimit(lines: string[]): string[] {
  if (lines.join('\n').length <= most.characters) return lines;
  const places = lines.map((_, index) => index);
  const firstOf = (side: number): number =>
    Math.max(
      0,
      lines.findIndex((line) => sideOf(line) === side && !isLegend(line)),
    );
  const kept = new Set(
    [places, places.toReversed(), places.slice(firstOf(0)), places.slice(firstOf(1))].flatMap((some) => {
      let left = most.characters / 4;
      return some.filter((index) => (left -= (lines[index]?.length ?? 0) + 1) >= 0);
    }),
  );
  return runsOf(places, ([first], next) => kept.has(first) === kept.has(next)).flatMap((run) =>
    kept.has(run[0]) ? run.map((index) => lines[index] as string) : leftOut(run.length),
  );
}
