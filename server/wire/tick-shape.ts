import { executionAsyncResource } from 'node:async_hooks';

const kept = new Set<object>();

/**
 * Node's streams call `process.nextTick` several times for each reply. A full collection at a moment with no tick
 * pending makes V8 forget the shape of a tick's object, and the call is three times slower from then on.
 */
export function keepTickShape(): void {
  if (kept.size === 0) process.nextTick(() => kept.add(executionAsyncResource()));
}
