import { plural, number } from '../../../common/text.js';
import { describeEvent } from '../../report/text.js';
import { ofType, type ProbeEvent } from '../../trace/events.js';
import type { PoolView } from '../../trace/types.js';
import { aboutLatest, describeCount, fitsCount, type Claim, type Count } from './claim.js';

export interface PoolOptions {
  /** Judges only the pools with this limit. All of them by default. */
  limitBytes?: number;
}

export interface BufferOptions extends PoolOptions {
  times?: Count;
  /** Counts only buffers of this size. */
  bytes?: number;
}

function aboutPools(
  { limitBytes }: PoolOptions,
  expected: string,
  judge: (pools: PoolView[]) => { holds: boolean; received: string },
): Claim {
  const isChosen = (pool: { limitBytes: number }): boolean => pool.limitBytes === (limitBytes ?? pool.limitBytes);
  return {
    expected,
    judge({ pools, events }) {
      const chosen = pools.filter(isChosen);
      if (chosen.length === 0) {
        const limits = pools.map((pool) => number(pool.limitBytes)).join(', ');
        return {
          holds: undefined,
          received: 'no use of such a pool',
          evidence: () => limits && `The pools in use have limits of ${limits} bytes.`,
        };
      }
      const latest = (): ProbeEvent[] => ofType(events, 'pool-take', 'pool-return').filter(isChosen).slice(-16);
      return { ...judge(chosen), evidence: () => latest().map(describeEvent).join('\n') };
    },
  };
}

function countingBuffers(verb: string, sizesOf: (pool: PoolView) => number[]): (options?: BufferOptions) => Claim {
  return ({ times = { atLeast: 1 }, bytes, ...options } = {}) =>
    aboutPools(
      options,
      `${describeCount(times, 'buffer')}${bytes === undefined ? '' : ` of ${number(bytes)} bytes`} ${verb}`,
      (pools) => {
        const sizes = pools.flatMap(sizesOf);
        const listed =
          sizes.length > 0 ? `, of ${sizes.length > 12 ? '..., ' : ''}${sizes.slice(-12).join(', ')} bytes` : '';
        return {
          holds: fitsCount(sizes.filter((size) => size === (bytes ?? size)).length, times),
          received: `${plural(sizes.length, 'buffer')} ${verb}${listed}`,
        };
      },
    );
}

const taken = (reused: boolean) => (pool: PoolView) =>
  pool.takes.filter((take) => take.reused === reused).map(({ bytes }) => bytes);

export const poolClaims = {
  /** The buffer must come from an earlier request: a reply that grows also reuses its own. */
  toHaveReusedBuffer: (route: string): Claim =>
    aboutLatest(
      route,
      'a reply read into a buffer that was already in the pool',
      ({ events }) => {
        const takes = ofType(events, 'pool-take');
        const own = new Set(takes.filter(({ reused }) => !reused).map(({ buffer }) => buffer));
        const inherited = takes.filter(({ buffer }) => !own.has(buffer));
        // Volley copies through 1 KiB of scratch space, which nearly always is reused and proves nothing about the body.
        const largest = Math.max(...takes.map(({ askedBytes }) => askedBytes));
        const body = takes.length > 2 ? takes.find(({ askedBytes }) => askedBytes === largest) : takes[0];
        return {
          holds: body !== undefined && inherited.includes(body),
          received: !body
            ? 'a request that took no buffer'
            : `a reply read into ${inherited.includes(body) ? 'a pooled' : 'a new'} buffer of ${number(body.bytes)} bytes`,
        };
      },
      { pool: true },
    ),

  toHaveReusedBuffers: countingBuffers('reused', taken(true)),
  toHaveAllocatedBuffers: countingBuffers('allocated', taken(false)),
  toHaveEvictedBuffers: countingBuffers('evicted', ({ evictedBytes }) => evictedBytes),

  toHavePeakPoolBytes: (bytes: Count, options: PoolOptions = {}): Claim =>
    aboutPools(options, `a peak of ${describeCount(bytes, 'byte')} in a pool`, (pools) => {
      const peak = Math.max(...pools.map(({ peakBytes }) => peakBytes));
      return { holds: fitsCount(peak, bytes), received: `a peak of ${plural(peak, 'byte')}` };
    }),
};
