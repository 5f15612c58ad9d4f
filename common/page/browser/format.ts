const grouped = new Intl.NumberFormat('en-US', { maximumFractionDigits: 1 });

export const count = (value: number): string => grouped.format(value);

export function size(bytes: number): string {
  if (bytes < 1024) return `${count(bytes)} B`;
  return bytes < 1024 ** 2 ? `${count(bytes / 1024)} KiB` : `${count(bytes / 1024 ** 2)} MiB`;
}

const units = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
] as const;

export function duration(ms: number): string {
  const [unit, unitMs] = units.find(([, length]) => Math.abs(ms) >= length) ?? [];
  return unitMs ? `${count(ms / unitMs)} ${unit}` : `${Math.round(ms)} ms`;
}

export const timeOfDay = (epochMs: number): string => new Date(epochMs).toTimeString().slice(0, 8);

/** Splits without parsing, so that a URL is shown as it was sent. */
export function splitAddress(url: string): { host: string; target: string } {
  const [, host = '', target = url] = /^\w+:\/\/([^/?#]*)(.*)$/s.exec(url) ?? [];
  return { host, target: target || '/' };
}
