// Assignability, with two differences. A member that is gone is a break even if it was optional, and a new member or
// a new value of a known kind is not.
import type { Shape, Signature, Type, Types } from './types.js';

/** Who makes a value of the type: the user's program, the package, or for a type that is only named, either. */
type Maker = 'program' | 'package' | 'either';
type Member = Type[number];

const opposite = { program: 'package', package: 'program', either: 'either' } as const;
const isAnything = (member: Member) => member === 'unknown' || member === 'any';

function kindOf(member: Member): string {
  if (typeof member === 'number') return 'object';
  if (member.startsWith('"')) return 'string';
  if (member === 'true' || member === 'false') return 'boolean';
  if (member === 'void') return 'undefined';
  return /^-?\d/.test(member) ? 'number' : member;
}

/** Only shapes of one sort are compared, so that a break is told of the nearest. */
function sortOf({ foreign, calls }: Shape): string {
  return foreign?.replace('Readonly', '') ?? (calls?.length ? 'a function' : 'an object');
}

/** Each way in which a program that was written against `released` could fail to compile against `present`. */
export function typeBreaks(released: Types, present: Types): string[] {
  /** Pairs that are known to fit, or are being compared further up: a type may contain itself. */
  const fitting = new Set<string>();

  function compare(old: Type, now: Type | undefined, maker: Maker, path: string): string[] {
    if (!now) return [`${path} is gone`];
    if (maker === 'package' && (old.some(isAnything) || old.includes('void'))) return [];
    if (now.some(isAnything) && !old.some(isAnything)) return maker === 'program' ? [] : [`${path} has lost its type`];
    const needed = old.filter((member) => maker === 'program' || member !== 'undefined');
    const added = maker === 'package' ? now.filter((member) => !old.map(kindOf).includes(kindOf(member))) : [];
    return [
      ...needed.flatMap((member) => compareMember(member, now, maker, path)),
      ...added.map((member) => `${path} may now be ${kindOf(member)}`),
    ];
  }

  function compareMember(old: Member, now: Type, maker: Maker, path: string): string[] {
    if (typeof old === 'string') {
      const isKept = now.includes(old) || now.includes(kindOf(old)) || (isAnything(old) && now.some(isAnything));
      const isNarrowed = maker === 'package' && old === kindOf(old) && now.map(kindOf).includes(old);
      return isKept || isNarrowed ? [] : [`${path} can no longer be ${old}`];
    }
    const sort = sortOf(released.shapes[old]);
    const shapes = now
      .filter((member) => typeof member === 'number')
      .filter((shape) => sortOf(present.shapes[shape]) === sort);
    const attempts = shapes.map((shape) => compareShapes(old, shape, maker, path));
    return fewest(attempts) ?? [`${path} can no longer be ${sort}`];
  }

  function compareShapes(oldIndex: number, nowIndex: number, maker: Maker, path: string): string[] {
    const key = `${oldIndex} ${nowIndex} ${maker}`;
    if (fitting.has(key)) return [];
    const known = fitting.size;
    fitting.add(key);
    const old = released.shapes[oldIndex];
    const now = present.shapes[nowIndex];
    const breaks = (old.foreign ? compareForeign : compareOwn)(old, now, maker, path);
    // What was found to fit since then may have rested on this pair.
    if (breaks.length > 0) for (const assumed of [...fitting].slice(known)) fitting.delete(assumed);
    return breaks;
  }

  function compareForeign(old: Shape, now: Shape, maker: Maker, path: string): string[] {
    const isWider = maker !== 'package' && now.foreign === `Readonly${old.foreign}`;
    if (old.foreign !== now.foreign && !isWider) return [`${path} can no longer be ${old.foreign}`];
    return old.of!.flatMap((type, index) => compare(type, now.of![index], maker, `${path}<>`));
  }

  function compareOwn(old: Shape, now: Shape, madeBy: Maker, path: string): string[] {
    const maker = old.isClass ? 'package' : madeBy;
    const requiredIn = (shape: Shape) => Object.keys(shape.fields!).filter((name) => !shape.optional!.includes(name));
    const demanded = maker === 'program' ? requiredIn(now).filter((name) => !requiredIn(old).includes(name)) : [];
    return [
      ...Object.entries(old.fields!).flatMap(([name, type]) =>
        compare(type, now.fields![name], maker, `${path}.${name}`),
      ),
      ...demanded.map((name) => `${path}.${name} is now required`),
      ...(old.index ? compare(old.index, now.index, maker, `${path}[name]`) : []),
      ...old.calls!.flatMap((call) => {
        const attempts = now.calls!.map((candidate) => compareCalls(call, candidate, maker, path));
        return fewest(attempts) ?? [`${path} can no longer be called`];
      }),
    ];
  }

  function compareCalls(old: Signature, now: Signature, maker: Maker, path: string): string[] {
    const caller = opposite[maker];
    return [
      ...old.parameters.flatMap((type, index) =>
        compare(type, now.parameters[index] ?? now.rest, caller, `${path}(argument ${index + 1})`),
      ),
      ...(old.rest ? compare(old.rest, now.rest, caller, `${path}(rest)`) : []),
      ...(caller === 'program' && now.required > old.required ? [`${path} needs more arguments`] : []),
      ...compare(old.result, now.result, maker, `${path}()`),
    ];
  }

  return [
    ...Object.entries(released.values).flatMap(([name, type]) => compare(type, present.values[name], 'package', name)),
    ...Object.entries(released.types).flatMap(([name, type]) => compare(type, present.types[name], 'either', name)),
  ];
}

/** The nearest candidate's breaks. */
function fewest(attempts: string[][]): string[] | undefined {
  return attempts.toSorted((a, b) => a.length - b.length)[0];
}
