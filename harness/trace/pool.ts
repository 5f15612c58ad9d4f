import { ofType, type ProbeEvent } from './events.js';
import type { PoolView } from './types.js';

/** Replays each pool's loans and returns. */
export function viewPools(events: ProbeEvent[]): PoolView[] {
  const pools = new Map<string, { view: PoolView; held: { buffer?: number; bytes: number }[] }>();
  for (const event of ofType(events, 'pool-take', 'pool-return')) {
    const key = `${event.run}.${event.pool}`;
    const pool = pools.get(key) ?? { view: emptyView(event.limitBytes), held: [] };
    pools.set(key, pool);
    const { view, held } = pool;
    const remove = (buffer?: number): number[] => {
      const index = held.findIndex((entry) => entry.buffer === buffer);
      return index < 0 ? [] : held.splice(index, 1).map(({ bytes }) => bytes);
    };

    if (event.type === 'pool-take') {
      view.takes.push(event);
      if (event.reused) remove(event.buffer);
      else view.allocatedBytes += event.bytes;
    } else {
      view.returns.push(event);
      view.evictedBytes.push(...event.evicted.flatMap(remove));
      if (event.kept) held.push(event);
    }
    view.peakBytes = Math.max(view.peakBytes, event.pooledBytes);
  }
  return [...pools.values()].map(({ view, held }) => ({ ...view, contents: held.map(({ bytes }) => bytes) }));
}

function emptyView(limitBytes: number): PoolView {
  return { limitBytes, takes: [], returns: [], allocatedBytes: 0, evictedBytes: [], peakBytes: 0, contents: [] };
}
