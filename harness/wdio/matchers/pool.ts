import { check } from '../../../common/check.js';
import * as is from '../../../common/shape.js';
import { plural, number } from '../../../common/text.js';
import { describeEvent } from '../../report/event-text.js';
import { ofType, type ProbeEvent } from '../../trace/events.js';
import type { PoolView, TimelineRequest } from '../../trace/types.js';
import { aboutLatest, allRequests, noVerdict, remark, type Claim, type Judgement, type Route } from './claim.js';
import { againstCount, atLeastOnce, boundOf, countShape, describeCount, type Count } from './count.js';
import { matcher, type Matcher } from './matcher.js';
import { lackOf } from './needs.js';

const poolOptions = {
  /** Judges only the pools with this limit. All of them by default. */
  limitBytes: is.whole(0),
};

const bufferOptions = {
  ...poolOptions,
  times: countShape,
  /** Counts only buffers of this size. */
  bytes: is.whole(0),
};

function aboutPools(
  limitBytes: number | undefined,
  count: Count,
  expected: string,
  judge: (pools: PoolView[]) => Judgement,
): Claim {
  const isChosen = (pool: { limitBytes: number }): boolean => pool.limitBytes === (limitBytes ?? pool.limitBytes);
  return {
    expected,
    bound: boundOf(count),
    judge(timeline) {
      const { pools, events, requests } = timeline;
      // Other clients take nothing from Volley's pools, so their calls matter only where there is no other.
      const byVolley = requests.filter(({ client }) => client === 'volley');
      const concerned = byVolley.length > 0 || pools.length > 0 ? byVolley : requests;
      const lack = concerned.map((request) => lackOf('buffers', request)).find(Boolean);
      if (lack) return { ...noVerdict(lack), evidence: () => allRequests(timeline) };

      const chosen = pools.filter(isChosen);
      if (chosen.length === 0) {
        const limits = pools.map((pool) => number(pool.limitBytes)).join(', ');
        return {
          holds: undefined,
          received: 'no use of such a pool',
          evidence: () => remark(limits && `The pools in use have limits of ${limits} bytes.`),
        };
      }
      const latest = (): ProbeEvent[] => ofType(events, 'pool-take', 'pool-return').filter(isChosen).slice(-16);
      return {
        ...judge(chosen),
        evidence: () =>
          remark(
            latest()
              .map((event) => describeEvent(event))
              .join('\n'),
          ),
      };
    },
  };
}

function countingBuffers(
  verb: string,
  sizesOf: (pool: PoolView) => number[],
): Matcher<is.Optional<typeof bufferOptions>, []> {
  return matcher(bufferOptions, ({ times = atLeastOnce, bytes, limitBytes }) => {
    const ofSize = bytes === undefined ? '' : ` of ${number(bytes)} bytes`;
    return aboutPools(limitBytes, times, `${describeCount(times, 'buffer')}${ofSize} ${verb}`, (pools) => {
      const sizes = pools.flatMap(sizesOf);
      const latest = `${sizes.length > 12 ? '..., ' : ''}${sizes.slice(-12).join(', ')}`;
      return {
        ...againstCount(sizes.filter((size) => size === (bytes ?? size)).length, times),
        received: `${plural(sizes.length, 'buffer')} ${verb}${latest && `, of ${latest} bytes`}`,
      };
    });
  });
}

const taken = (reused: boolean) => (pool: PoolView) =>
  pool.takes.filter((take) => take.reused === reused).map(({ bytes }) => bytes);

/** The buffer must come from an earlier request: a reply that grows also reuses its own. */
function bodyBufferOf({ events }: TimelineRequest): { holds: boolean; received: string } {
  const takes = ofType(events, 'pool-take');
  // Volley copies through 1 KiB of scratch space, which nearly always is reused and proves nothing about the body.
  const largest = Math.max(...takes.map(({ askedBytes }) => askedBytes));
  const body = takes.length > 2 ? takes.find(({ askedBytes }) => askedBytes === largest) : takes[0];
  if (!body) return { holds: false, received: 'a request that took no buffer' };
  const holds = !takes.some(({ reused, buffer }) => !reused && buffer === body.buffer);
  return { holds, received: `a reply read into ${holds ? 'a pooled' : 'a new'} buffer of ${number(body.bytes)} bytes` };
}

export const poolMatchers = {
  /** Its reply was read into a buffer that was already in the pool. */
  toHaveReusedBuffer: matcher({}, (_, route: Route) =>
    aboutLatest(route, 'a reply read into a buffer that was already in the pool', ['buffers'], bodyBufferOf),
  ),

  toHaveReusedBuffers: countingBuffers('reused', taken(true)),
  toHaveAllocatedBuffers: countingBuffers('allocated', taken(false)),
  toHaveEvictedBuffers: countingBuffers('evicted', ({ evictedBytes }) => evictedBytes),

  /** The most that any one pool held at a time. */
  toHavePeakPoolBytes: matcher(poolOptions, ({ limitBytes }, bytes: Count) =>
    aboutPools(
      limitBytes,
      check('The peak', countShape, bytes),
      `a peak of ${describeCount(bytes, 'byte')} in a pool`,
      (pools) => {
        const peak = Math.max(...pools.map(({ peakBytes }) => peakBytes));
        return { ...againstCount(peak, bytes), received: `a peak of ${plural(peak, 'byte')}` };
      },
    ),
  ),
};
