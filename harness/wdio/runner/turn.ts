import { setImmediate } from 'node:timers/promises';
import type { ScreenEvidence } from '../screens.js';

/**
 * `body`: at the end of the test's own function, which is before any reporter hears of it. `afterEach`: behind those
 * hooks. `later`: behind an `after` hook, or with a later test if the app lives on.
 */
export type Moment = 'body' | 'afterEach' | 'later';

/** A dispatcher may never answer on purpose. What it throws after this is still told, as a late error. */
const dispatchLimitMs = 2000;

function keepUntilSettled(set: Pick<Set<Promise<unknown>>, 'delete'>, work: Promise<unknown>): void {
  const forget = (): void => void set.delete(work);
  work.then(forget, forget);
}

/** Waits for the work in a collection, and for whatever that adds to it. */
async function drain(work: Set<Promise<unknown>> | Map<Promise<unknown>, unknown>, limitMs?: number): Promise<void> {
  let isLate = false;
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise((resolve) => {
    if (limitMs !== undefined) timer = setTimeout(() => resolve((isLate = true)), limitMs);
  });
  // One step of a chain starts the next, and Node tells of a rejection with no handler, when the due tasks have run.
  for (await setImmediate(); work.size > 0 && !isLate; await setImmediate())
    await Promise.race([Promise.allSettled(work.keys()), limit]);
  clearTimeout(timer);
}

/** A test with the hooks that run for it alone, or one `before` or `after` hook. All that it starts is counted to it. */
export class Turn {
  /** Its first failure. */
  error?: Error;
  /** Taken at that failure, before the spec's own clean-up changes the screen. */
  screen?: ScreenEvidence;
  readonly startedAt = Date.now();
  isOver = false;
  isSaved = false;
  /** Whether `--debug` has stopped at its failure. */
  hasStopped = false;
  /** The time limit of the body or the hook that is running. */
  limit?: { stop(): void; restart(): void };
  /** Of a test: when its app's timers may be run on. */
  lookAheadAt?: Moment;
  /** Ends the body or the hook that is running, if one is. */
  running?: AbortController;
  /** Errors that reached no `await`, by the promise that they rejected. A handler may still come for one. */
  readonly strays = new Map<unknown, Error>();
  /** By selector: what the screen held when a wait for that element gave up. */
  readonly notFound = new Map<string, string>();
  /** Each with the means to stop waiting for it. */
  readonly #open = new Map<Promise<unknown>, () => void>();
  readonly #actions = new Set<Promise<unknown>>();
  readonly #dispatches = new Set<Promise<unknown>>();

  constructor(
    readonly title: string,
    readonly isTest: boolean,
  ) {}

  /** The turn waits for this. If it outlasts the turn all the same, the promise that is returned rejects. */
  track<Result>(name: string, work: Promise<Result>): Promise<Result> {
    const unfinished = new Error(`${name} had not finished when "${this.title}" ended.`);
    return new Promise((resolve, reject) => {
      keepUntilSettled(
        this.#open.set(work, () => reject(unfinished)),
        work,
      );
      work.then(resolve, reject);
    });
  }

  /** For what changes the app. The turn waits for it, and so does each claim. */
  noteAction(action: Promise<unknown>): void {
    keepUntilSettled(this.#actions.add(action), action);
    keepUntilSettled(
      this.#open.set(action, () => undefined),
      action,
    );
  }

  noteDispatch(reply: Promise<unknown>): void {
    keepUntilSettled(this.#dispatches.add(reply), reply);
  }

  /** Each action has a time limit of its own. */
  actionsEnded(): Promise<void> {
    return drain(this.#actions);
  }

  /** Waits for the open work and whatever follows from it, and then gives up on the rest. */
  async settle(limitMs: number): Promise<void> {
    if (this.#dispatches.size > 0) await drain(this.#dispatches, dispatchLimitMs);
    this.#dispatches.clear();
    await drain(this.#open, limitMs);
    if (this.#open.size === 0) return;
    for (const giveUp of this.#open.values()) giveUp();
    this.#open.clear();
    await setImmediate();
  }

  takeStrays(): Error[] {
    const errors = [...this.strays.values()];
    this.strays.clear();
    return errors;
  }
}
