import { once } from 'node:events';
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Turn } from './runner/turn.js';
import type { TestContext } from './test-context.js';

/** One run of a test's body or of a hook. */
export interface Scope {
  abandoned: boolean;
  /** Absent in an audit. */
  turn?: Turn;
}

interface State {
  context?: TestContext;
  /** WebdriverIO only logs an error from a service's hook, so it is kept and thrown at first use. */
  startError?: Error;
  /** The turn in progress, if there is one. */
  turn?: Turn;
  /** Follows a body or a hook through its awaits and timers. */
  body: AsyncLocalStorage<Scope>;
  /** Takes an error that no test can fail for any more, or yet. Until it is set, they go to `earlyErrors`. */
  onOutsideError?: (title: string, error: Error) => void;
  earlyErrors: [title: string, error: Error][];
}

// Kept on the global object, because a CommonJS spec gets its own copy of this module from the TypeScript loader.
const holder = globalThis as { [key: symbol]: State | undefined };
export const state = (holder[Symbol.for('backcourt.state')] ??= { body: new AsyncLocalStorage(), earlyErrors: [] });

export function failOutside(title: string, error: Error): void {
  if (state.onOutsideError) state.onOutsideError(title, error);
  else state.earlyErrors.push([title, error]);
}

/** A body goes on running after a crash or a timeout has ended its test. It must not touch the next one. */
function refuseIfAbandoned(): void {
  if (state.body.getStore()?.abandoned) throw new Error('This test has already ended.');
}

/** For commands and claims. A test that passed may leave other callbacks behind, which later tests rely on. */
export function refuseIfOver(): void {
  refuseIfAbandoned();
  const turn = state.body.getStore()?.turn;
  if (turn?.isTest && turn.isOver)
    throw new Error(`"${turn.title}" went on with a command or a claim after it had ended. Is an await missing?`);
}

/** Makes the turn that has started some work wait for it, whether or not the spec does. */
export function tracked<Result>(name: string, result: Result): Result {
  const turn = ownTurn();
  return result instanceof Promise && turn ? (turn.track(name, result) as Result) : result;
}

/** A dispatcher, a listener and a hook of the config run in no scope, and count to the turn in progress. */
export function ownTurn(): Turn | undefined {
  const turn = state.body.getStore()?.turn ?? state.turn;
  return turn?.isOver ? undefined : turn;
}

/** The same methods, with each promise that one returns tracked as an action. */
export function tracking<Methods extends Record<string, (...args: never[]) => unknown>>(
  name: string,
  methods: Methods,
): Methods {
  const entries = Object.entries(methods).map(([key, method]) => [
    key,
    (...args: never[]): unknown => {
      const result = method(...args);
      if (result instanceof Promise) ownTurn()?.noteAction(result);
      return tracked(`${name}.${key}`, result);
    },
  ]);
  return Object.fromEntries(entries) as Methods;
}

/** Runs a test's body or a hook until it ends or `signal` aborts. After a failure, whatever is left of it is refused. */
export async function runBody(
  body: () => unknown,
  signal: AbortSignal,
  scope: Scope = { abandoned: false },
): Promise<void> {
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

/** As `runBody`, and rejects with `complaint` once the time is up. */
export function runWithin(
  body: () => unknown,
  limitMs: number,
  complaint: string,
  ...signals: AbortSignal[]
): Promise<void> {
  const limit = new AbortController();
  const timer = setTimeout(() => limit.abort(new Error(complaint)), limitMs);
  return runBody(body, AbortSignal.any([...signals, limit.signal])).finally(() => clearTimeout(timer));
}

export function currentTest(): TestContext {
  refuseIfAbandoned();
  if (state.startError) throw state.startError;
  if (!state.context) {
    throw new Error('app, backend and clock work only inside a test or hook, under a config that uses withBackcourt.');
  }
  return state.context;
}
