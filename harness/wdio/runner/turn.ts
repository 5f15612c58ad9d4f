import { setImmediate } from 'node:timers/promises';

/** A test with the hooks that run for it alone, or one `before` or `after` hook. All that it starts is counted to it. */
export class Turn {
  /** Its first failure. */
  error?: Error;
  /** Taken at that failure, before the spec's own clean-up changes the screen. */
  screenshot?: string;
  isOver = false;
  /** Ends the body or the hook that is running, if one is. */
  running?: AbortController;
  /** Errors that reached no `await`, by the promise that they rejected. A handler may still come for one. */
  readonly strays = new Map<unknown, Error>();
  /** Each with the means to stop waiting for it. */
  readonly #open = new Map<Promise<unknown>, () => void>();

  constructor(
    readonly title: string,
    readonly isTest: boolean,
  ) {}

  /** The turn waits for this. If it outlasts the turn all the same, the promise that is returned rejects. */
  track<Result>(name: string, work: Promise<Result>): Promise<Result> {
    const unfinished = new Error(`${name} had not finished when "${this.title}" ended.`);
    return new Promise((resolve, reject) => {
      this.waitFor(work, () => reject(unfinished));
      work.then(resolve, reject);
    });
  }

  /** For work whose errors are told in another way. */
  waitFor(work: Promise<unknown>, giveUp = (): void => undefined): void {
    const forget = (): void => void this.#open.delete(work);
    this.#open.set(work, giveUp);
    work.then(forget, forget);
  }

  /** Waits for the open work and whatever follows from it, and then gives up on the rest. */
  async settle(limitMs: number): Promise<void> {
    let isLate = false;
    let timer: NodeJS.Timeout | undefined;
    const limit = new Promise((resolve) => (timer = setTimeout(() => resolve((isLate = true)), limitMs)));
    // Node tells of a rejection with no handler only when the tasks that are due have run.
    for (await setImmediate(); this.#open.size > 0 && !isLate; await setImmediate())
      await Promise.race([Promise.allSettled(this.#open.keys()), limit]);
    clearTimeout(timer);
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
