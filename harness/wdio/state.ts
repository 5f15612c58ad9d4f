import { once } from 'node:events';
import { AsyncLocalStorage } from 'node:async_hooks';
import type { TestContext } from './test-context.js';
import type { TestResults } from './test-results.js';

interface State {
  context?: TestContext;
  /** Absent in an audit, which saves no test. */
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

/** Runs a test's body or a hook until it ends or `signal` aborts. After a failure, whatever is left of it is refused. */
export async function runBody(body: () => unknown, signal: AbortSignal, scope = { abandoned: false }): Promise<void> {
  const aborted = async (): Promise<void> => {
    if (!signal.aborted) await once(signal, 'abort');
    signal.throwIfAborted();
  };
  try {
    await Promise.race([state.body.run(scope, async () => await body()), aborted()]);
  } catch (error) {
    scope.abandoned = true;
    throw error;
  }
}

export function currentTest(): TestContext {
  refuseIfAbandoned();
  if (state.startError) throw state.startError;
  if (!state.context) {
    throw new Error('app, backend and clock work only inside a test or hook, under a config that uses withBackcourt.');
  }
  return state.context;
}
