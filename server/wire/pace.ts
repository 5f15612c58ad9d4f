import type { Random } from '../model/random.js';
import type { Delay } from '../model/types.js';

export function drawDelayMs(delay: Delay | undefined, random: Random): number {
  if (typeof delay !== 'object') return delay ?? 0;
  if ('minMs' in delay) return random.integer(delay.minMs, delay.maxMs);
  return (
    (delay.plusMs ?? 0) + Math.min(delay.medianMs * Math.exp(delay.sigma * random.normal()), delay.maxMs ?? Infinity)
  );
}

/** Cuts a stream of bytes at every multiple of `sizeBytes`, and tells which pieces begin at one. */
export async function* cut(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
  sizeBytes: number,
): AsyncIterable<{ piece: Buffer; offset: number; begins: boolean }> {
  let offset = 0;
  for await (let rest of source) {
    while (rest.length > 0) {
      const piece = rest.subarray(0, Math.min(rest.length, sizeBytes - (offset % sizeBytes)));
      yield { piece, offset, begins: offset % sizeBytes === 0 };
      offset += piece.length;
      rest = rest.subarray(piece.length);
    }
  }
}
