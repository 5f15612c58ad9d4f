import { AsyncLocalStorage } from 'node:async_hooks';
import type { Bench } from './bench.js';
import type { TestResults } from './test-results.js';

interface State {
  bench?: Bench;
  results?: TestResults;
  /** WebdriverIO only logs an error from a service's hook, so it is kept and thrown at first use. */
  startError?: Error;
  /** Follows a test's body through its awaits. */
  body: AsyncLocalStorage<{ abandoned: boolean }>;
}

// Kept on the global object, because a CommonJS spec gets its own copy of this module from the TypeScript loader.
const holder = globalThis as { [key: symbol]: State | undefined };
export const state = (holder[Symbol.for('backcourt.state')] ??= { body: new AsyncLocalStorage() });

/** A body goes on running after a crash or a timeout has ended its test. It must not touch the next one. */
export function refuseIfAbandoned(): void {
  if (state.body.getStore()?.abandoned) throw new Error('This test has already ended.');
}

export function currentBench(): Bench {
  refuseIfAbandoned();
  if (state.startError) throw state.startError;
  if (!state.bench) {
    throw new Error('app, backend and clock work only inside a test or hook, under a config that uses withBackcourt.');
  }
  return state.bench;
}
