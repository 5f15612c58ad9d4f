export type Group<T> = [T, ...T[]];

/** The groups are in the order of their first items. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Group<T>[] {
  const groups = new Map<string, Group<T>>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Groups of neighbours. An item starts a new one unless it `continues` the last. */
export function runsOf<T>(items: Iterable<T>, continues: (run: Group<T>, item: T) => boolean): Group<T>[] {
  const runs: Group<T>[] = [];
  for (const item of items) {
    const last = runs.at(-1);
    if (last && continues(last, item)) last.push(item);
    else runs.push([item]);
  }
  return runs;
}
