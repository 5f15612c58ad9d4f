import type { Rest, Timer } from './control-line.js';
import type { OpenExchanges } from './open-exchanges.js';
import type { Probes } from './probes.js';

/** The app was still busy at the time limit. Its timeline so far is sound. */
export class NotIdleError extends Error {}

export const notIdle = (limitMs: number, busy: string): NotIdleError =>
  new NotIdleError(`The app was not idle after ${limitMs} ms: ${busy}.`);

/** OkHttp closes spare connections on these threads, whose names begin with a class that a minifier may rename. */
const poolUpkeep = /^a wait of thread \S+ (ConnectionPool|TaskRunner)\b/;
/** It sleeps on after the last call has ended. */
const watchdog = /^a wait of thread Okio Watchdog\b/;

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
    private readonly limits: Limits,
  ) {}

  /** Nothing can move without a held reply, a timer or the user. */
  idle(): Promise<void> {
    return this.#until(() => this.open.busyAround((held) => this.probes.barrier(held)));
  }

  /** What keeps the app from being idle now, if anything. */
  busy(): Promise<string | undefined> {
    return this.open.busyAround((held) => this.probes.barrier(held, { collect: true }));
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
          return probes.barrier(Object.keys(quietMs), { quietMs, onRest: (rest) => rests.push(rest) });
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
    const ofApp = (await this.probes.timers(most)).flatMap(({ dueAt, what }) => {
      if (poolUpkeep.test(what)) return [];
      if (!watchdog.test(what)) return { dueAt, what };
      return this.open.isAnyOpen() ? { dueAt, what: "the watchdog that keeps OkHttp's timeouts" } : [];
    });
    return soonestFirst([...ofApp, ...this.open.timers()]);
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
