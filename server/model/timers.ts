import type { Exchange } from '../../common/exchange/exchange.js';

const longestTimerMs = 2 ** 31 - 1;

/** An exchange that does nothing until its time has come. */
export interface Pause {
  exchange?: Exchange;
  /** When the client last got bytes that it was waiting for. Absent during an upload. */
  quietSince?: number;
  /** Infinity for a stall. */
  dueAt: number;
}

interface OpenPause extends Pause {
  end: () => void;
  timer?: NodeJS.Timeout;
}

/** The server's delays, and the time that its journal counts in: real time, and all that a test has skipped. */
export class Timers {
  #skippedMs = 0;
  #isStopped = false;
  readonly #pauses = new Set<OpenPause>();

  get skippedMs(): number {
    return this.#skippedMs;
  }

  get pauses(): Pause[] {
    return [...this.#pauses];
  }

  now(): number {
    return Date.now() + this.#skippedMs;
  }

  /** Rejects when the signal fires. */
  pause(ms: number, signal?: AbortSignal, about: Omit<Pause, 'dueAt'> = {}): Promise<void> {
    if (!(ms > 0)) return Promise.resolve();
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const end = (): void => {
        clearTimeout(pause.timer);
        signal?.removeEventListener('abort', end);
        this.#pauses.delete(pause);
        if (signal?.aborted) reject(signal.reason as Error);
        else resolve();
      };
      const pause: OpenPause = { ...about, dueAt: this.now() + ms, end };
      signal?.addEventListener('abort', end);
      this.#pauses.add(pause);
      this.#arm(pause, ms);
    });
  }

  /** No pause ends until `alongside` has moved the client's time too, so a reply cannot reach it in its past. */
  async skip(ms: number, alongside: () => Promise<void>): Promise<void> {
    this.#skippedMs += ms;
    this.#isStopped = true;
    for (const { timer } of this.#pauses) clearTimeout(timer);
    try {
      await alongside();
    } finally {
      this.#isStopped = false;
      for (const pause of [...this.#pauses].sort((a, b) => a.dueAt - b.dueAt || 0)) {
        const leftMs = pause.dueAt - this.now();
        if (leftMs > 0) this.#arm(pause, leftMs);
        else pause.end();
      }
    }
  }

  /** Not part of the server's reset, since a timeline may span that. */
  forgetSkips(): void {
    this.#skippedMs = 0;
  }

  #arm(pause: OpenPause, ms: number): void {
    if (!this.#isStopped && ms < Infinity) pause.timer = setTimeout(pause.end, Math.min(ms, longestTimerMs));
  }
}
