const tenths = new Intl.NumberFormat('en-US', { maximumFractionDigits: 1 });

export function size(bytes: number): string {
  if (bytes < 1024) return `${tenths.format(bytes)} B`;
  return bytes < 1024 ** 2 ? `${tenths.format(bytes / 1024)} KiB` : `${tenths.format(bytes / 1024 ** 2)} MiB`;
}

const units = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
] as const;

export function duration(ms: number): string {
  const [unit, unitMs] = units.find(([, length]) => Math.abs(ms) >= length) ?? [];
  return unitMs ? `${tenths.format(ms / unitMs)} ${unit}` : `${Math.round(ms)} ms`;
}

export const timeOfDay = (epochMs: number): string => new Date(epochMs).toTimeString().slice(0, 8);
