/** What has to be stopped or put back, latest first. */
export class Undo {
  readonly #steps: (() => unknown)[] = [];
  #running: Promise<void> = Promise.resolve();

  add(step: () => unknown): void {
    this.#steps.push(step);
  }

  /** Each step runs once, and even if an earlier one failed, since a device may be gone. */
  readonly run = (): Promise<void> =>
    (this.#running = this.#running.then(async () => {
      for (let step; (step = this.#steps.pop());)
        await Promise.resolve()
          .then(step)
          .catch(() => undefined);
    }));

  /** Undoes everything so far if `work` fails. */
  async onFailureOf<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      await this.run();
      throw error;
    }
  }
}
