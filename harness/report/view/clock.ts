// The test's clock, which starts at 0, and how it lies along the axis. The page uses this too, as it zooms.

/** Where the scale changes: a time, and its place on the axis. */
export type Knot = [ms: number, x: number];

/** As a stopwatch shows it: `0:01.250`, `29:06.740`, `1:00:00.000`. */
export function clockTime(ms: number): string {
  const whole = Math.max(0, Math.round(ms));
  const hours = Math.floor(whole / 3_600_000);
  const rest = new Date(whole % 3_600_000).toISOString().slice(14, -1);
  return hours > 0 ? `${hours}:${rest}` : rest.replace(/^0/, '');
}

/** How many items at the start of a sorted list pass the test. */
export function countWhile<Item>(items: Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function convert(knots: Knot[], value: number, known: 0 | 1, wanted: 0 | 1): number {
  const index = countWhile(knots, (knot) => knot[known] <= value);
  const [left, right] = [knots[index - 1], knots[index]];
  if (!left || !right) return (left ?? right)?.[wanted] ?? 0;
  return left[wanted] + ((value - left[known]) * (right[wanted] - left[wanted])) / (right[known] - left[known]);
}

export const placeOf = (knots: Knot[], ms: number): number => convert(knots, ms, 0, 1);
const timeAt = (knots: Knot[], x: number): number => convert(knots, x, 1, 0);

const tickCount = 4;
const roundMs = [3600, 1800, 600, 300, 60, 30, 10, 5, 1, 0.5, 0.1, 0.05, 0.01, 0.005, 0.001].map((s) => s * 1000);

/** The scale is uneven, so each tick is the roundest time near its even place. */
export function ticksIn(knots: Knot[], from: number, to: number): { x: number; text: string }[] {
  const slot = (to - from) / tickCount;
  const times = Array.from({ length: tickCount }, (_, index) => {
    const earliest = timeAt(knots, from + slot * index);
    const latest = timeAt(knots, from + slot * (index + 0.3));
    return roundMs.map((unit) => Math.ceil(earliest / unit) * unit).find((ms) => ms <= latest) ?? [];
  });
  return [...new Set(times.flat())].map((ms) => ({
    x: placeOf(knots, ms),
    text: clockTime(ms).replace(/\.?0{1,3}$/, ''),
  }));
}
