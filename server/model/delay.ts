import * as is from '../../common/shape.js';
import type { Random } from './random.js';

export const ms = is.number(0);

export const delay = is.limited(
  is.either(
    ms,
    is.fields({ minMs: ms, maxMs: ms }),
    is.fields({ medianMs: ms, sigma: is.number(0) }, { maxMs: ms, plusMs: ms }),
  ),
  'milliseconds, { minMs, maxMs } or { medianMs, sigma }',
  (given) => typeof given === 'number' || !('minMs' in given) || given.maxMs >= given.minMs,
);

/** Milliseconds, or a distribution drawn from the server's seeded random source. */
export type Delay = is.TypeOf<typeof delay>;

export function drawDelayMs(given: Delay | undefined, random: Random): number {
  if (typeof given !== 'object') return given ?? 0;
  if ('minMs' in given) return random.integer(given.minMs, given.maxMs);
  return (
    (given.plusMs ?? 0) + Math.min(given.medianMs * Math.exp(given.sigma * random.normal()), given.maxMs ?? Infinity)
  );
}
