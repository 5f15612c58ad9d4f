import { unitMs } from '../../common/units.js';

const units = [
  { suffix: 'd', name: 'days' },
  { suffix: 'h', name: 'hours' },
  { suffix: 'm', name: 'minutes' },
  { suffix: 's', name: 'seconds' },
  { suffix: 'ms', name: 'milliseconds' },
] as const;

/** Reads a text such as `30s` or `1.5h`, to the nearest millisecond. */
export function parseDuration(text: string): number | undefined {
  const [, amount, suffix] = /^(\d+(?:\.\d+)?)([a-z]+)$/.exec(text) ?? [];
  const unit = units.find((each) => each.suffix === suffix);
  return unit && Math.round(Number(amount) * unitMs[unit.name]);
}

/** As a spec gives it to the clock, in the largest unit that leaves a whole number. */
export function durationOf(ms: number): Record<string, number> {
  const unit = units.find((each) => ms % unitMs[each.name] === 0);
  return unit ? { [unit.name]: ms / unitMs[unit.name] } : { milliseconds: ms };
}
