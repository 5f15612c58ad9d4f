import type { Rest, Silences, Still, Timer } from './control-line.js';
import { worthListing } from './listed-timers.js';
import type { OpenExchanges } from './open-exchanges.js';
import type { OpenStreams } from './open-streams.js';
import type { Probes } from './probes.js';

/** The app was still busy at the time limit. Its timeline so far is sound. */
export class NotIdleError extends Error {}

export const notIdle = (limitMs: number, busy: string): NotIdleError =>
  new NotIdleError(`The app was not idle after ${limitMs} ms: ${busy}.`);

interface Limits {
  limitMs(): number;
  /** Rejects once the test can no longer be judged. */
  check(): Promise<void>;
}

/** Waits until the app and the server are still. Each wait ends with every event so far collected. */
export class Stillness {
  constructor(
    private readonly probes: Probes,
    private readonly open: OpenExchanges,
    private readonly streams: OpenStreams,
    private readonly limits: Limits,
  ) {}

  /** Nothing can move without a held reply, a timer or the user. */
  idle(): Promise<void> {
    return this.#until(() => this.open.busyAround((held) => this.#ask(held)));
  }

  /** What keeps the app from being idle now, if anything. */
  busy(): Promise<string | undefined> {
    return this.open.busyAround((held) => this.#ask(held, { collect: true }));
  }

  /** As idle, but a call may be waiting for time to pass. */
  async rest(): Promise<Rest> {
    const { probes, open } = this;
    let rests: Rest[] = [];
    await this.#until(() =>
      open.restAround(
        () => probes.events(),
        (quietMs) => {
          rests = [];
          return this.#ask(Object.keys(quietMs), { quietMs }, rests);
        },
      ),
    );
    return {
      next: soonestFirst([...rests.flatMap(({ next }) => next ?? []), ...open.timers()])[0],
      isUnsure: rests.some(({ isUnsure }) => isUnsure),
      isWaiting: rests.some(({ isWaiting }) => isWaiting) || open.isAnyPaused(),
    };
  }

  /** The soonest of the app's that a reader could care about, and the server's. */
  async timers(most: number): Promise<Timer[]> {
    const ofApp = worthListing(await this.probes.timers(most), this.open.all());
    return soonestFirst([...ofApp, ...this.open.timers()]);
  }

  /** @param answers gets that of each process that is still */
  #ask(
    held: string[],
    options: { collect?: boolean; quietMs?: Silences } = {},
    answers: Still[] = [],
  ): Promise<string | undefined> {
    return this.streams.busyAround(options.quietMs ? 'rest' : 'idle', async (streams) => {
      const busy = await this.probes.barrier(held, { ...options, streams, onStill: (answer) => answers.push(answer) });
      return busy ?? answers.flatMap(({ connections = [] }) => connections);
    });
  }

  async #until(ask: () => Promise<string | undefined>): Promise<void> {
    const countedMs = (): number => performance.now() - this.probes.excusedMs;
    for (let deadline: number | undefined; ;) {
      const busy = await ask();
      await this.limits.check();
      if (!busy) return;
      deadline ??= countedMs() + this.limits.limitMs();
      if (countedMs() <= deadline) continue;
      // This also brings the device's latest word on the time that was not the app's.
      await this.probes.barrier(this.open.heldTags(), { collect: true });
      if (countedMs() > deadline) throw notIdle(this.limits.limitMs(), busy);
    }
  }
}

const soonestFirst = (timers: Timer[]): Timer[] => timers.sort((a, b) => a.dueAt - b.dueAt);
