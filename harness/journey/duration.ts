const units = [
  { suffix: 'd', name: 'days', ms: 86_400_000 },
  { suffix: 'h', name: 'hours', ms: 3_600_000 },
  { suffix: 'm', name: 'minutes', ms: 60_000 },
  { suffix: 's', name: 'seconds', ms: 1000 },
  { suffix: 'ms', name: 'milliseconds', ms: 1 },
];

/** Reads a text such as `30s` or `1.5h`, to the nearest millisecond. */
export function parseDuration(text: string): number | undefined {
  const [, amount, suffix] = /^(\d+(?:\.\d+)?)([a-z]+)$/.exec(text) ?? [];
  const unit = units.find((each) => each.suffix === suffix);
  return unit && Math.round(Number(amount) * unit.ms);
}

/** As a spec gives it to the clock, in the largest unit that leaves a whole number. */
export function durationOf(ms: number): Record<string, number> {
  const unit = units.find((each) => ms % each.ms === 0);
  return unit ? { [unit.name]: ms / unit.ms } : { milliseconds: ms };
}
