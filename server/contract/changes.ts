// Other bodies that a schema allows, made from one that fits it. The validator alone says what is allowed.
import { groupBy, type Group } from '../../common/lists.js';
import { isRecord } from '../model/json.js';
import { pathText, type Path } from './flaws.js';

export type ChangeKind = 'optional-missing' | 'nulls' | 'empty-lists';

export interface BodyVariant {
  kind: ChangeKind;
  label: string;
  value: unknown;
}

interface Spot {
  path: Path;
  value: unknown;
}

/** One field, in every item of the lists that it is in. */
interface Field {
  spots: Group<Spot>;
  isTyped: boolean;
}

const gone = Symbol('gone');

const changes: Record<ChangeKind, { to: unknown; suits: (spot: Spot) => boolean; words: string }> = {
  'optional-missing': { to: gone, suits: ({ path }) => typeof path.at(-1) === 'string', words: 'without' },
  nulls: { to: null, suits: ({ value }) => value !== null, words: 'with null for' },
  'empty-lists': {
    to: [],
    suits: ({ value }) => Array.isArray(value) && value.length > 0,
    words: 'with an empty list for',
  },
};

/** Each field costs a few validations of the whole body, and a map may have thousands. */
const mostFields = 200;
const mostDepth = 12;

const fieldOf = ({ path }: Spot): string => pathText(path, true);

function childrenOf({ path, value }: Spot): Spot[] {
  const entries = Array.isArray(value) ? [...value.entries()] : isRecord(value) ? Object.entries(value) : [];
  return entries.map(([step, child]: [string | number, unknown]) => ({ path: [...path, step], value: child }));
}

/** A copy with `to` at each path, which are all of one length. What does not change is shared. */
function withAll(value: unknown, paths: Path[], to: unknown, depth = 0): unknown {
  if (paths[0]?.length === depth) return to;
  const below = new Map(groupBy(paths, (path) => String(path[depth])).map((same) => [String(same[0][depth]), same]));
  const entries = Object.entries(value as object).map(([key, child]): [string, unknown] => {
    const here = below.get(key);
    return [key, here ? withAll(child, here, to, depth + 1) : child];
  });
  const kept = entries.filter(([, child]) => child !== gone);
  return Array.isArray(value) ? kept.map(([, child]) => child) : Object.fromEntries(kept);
}

/**
 * One variant for each kind of change at each depth, since a change to an outer value would hide those within it.
 * @param flawsOf where the schema finds fault with a whole body.
 */
export function bodyVariants(body: unknown, flawsOf: (value: unknown) => Path[]): BodyVariant[] {
  const fits = (value: unknown): boolean => flawsOf(value).length === 0;

  /** In a list of mixed items, only some may allow the change. */
  const tried = (value: unknown, paths: Path[], to: unknown): unknown => {
    const all = withAll(value, paths, to);
    const flawed = new Set(flawsOf(all).map((path) => pathText(path)));
    if (flawed.size === 0) return all;
    const isClear = (path: Path): boolean => path.every((_, index) => !flawed.has(pathText(path.slice(0, index + 1))));
    const clear = paths.filter(isClear);
    const some = clear.length > 0 && clear.length < paths.length ? withAll(value, clear, to) : value;
    return some !== value && fits(some) ? some : value;
  };

  return describedFields(body, fits).flatMap((fields) =>
    (Object.keys(changes) as ChangeKind[]).flatMap((kind) => {
      const { to, suits, words } = changes[kind];
      let value = body;
      const changed = fields.flatMap(({ spots, isTyped }) => {
        // A schema with no type takes null, and promises nothing by that.
        const paths = isTyped || kind !== 'nulls' ? spots.filter(suits).map(({ path }) => path) : [];
        const before = value;
        if (paths.length > 0) value = tried(value, paths, to);
        return value === before ? [] : [fieldOf(spots[0]) || 'the body'];
      });
      const more = changed.length > 8 ? ` and ${changed.length - 8} more` : '';
      return changed.length > 0 ? [{ kind, label: `${words} ${changed.slice(0, 8).join(', ')}${more}`, value }] : [];
    }),
  );
}

/** By depth, the fields of which the schema has something to say: it refuses some value there, or further in. */
function describedFields(body: unknown, fits: (value: unknown) => boolean): Field[][] {
  const levelsFrom = (all: Spot[], depth: number): Field[][] => {
    if (all.length === 0 || depth > mostDepth) return [];
    const groups = groupBy(all, fieldOf).slice(0, mostFields);
    const below = levelsFrom(groups.flat().flatMap(childrenOf), depth + 1);
    const parents = new Set(below[0]?.map(({ spots: [{ path }] }) => pathText(path.slice(0, -1), true)));
    const fields = groups.map((spots) => {
      const paths = spots.map(({ path }) => path);
      return { spots, isTyped: [true, []].some((odd) => !fits(withAll(body, paths, odd))) };
    });
    return [fields.filter(({ spots, isTyped }) => isTyped || parents.has(fieldOf(spots[0]))), ...below];
  };
  return levelsFrom([{ path: [], value: body }], 0);
}
