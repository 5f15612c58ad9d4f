import { setTimeout as pass } from 'node:timers/promises';
import { duration, number } from '../../common/text.js';
import { unitMs } from '../../common/units.js';
import type { MockServer } from '../../server/index.js';
import type { Rest } from './control-line.js';
import type { Probes } from './probes.js';
import { notIdle, NotIdleError, type Stillness } from './stillness.js';

export interface PendingTimer {
  inMs: number;
  what: string;
}

export interface RunOptions {
  /** How many deadlines it may stop at. */
  maxSteps?: number;
  /** For how much real time it may go on. By default only a run of very short steps has such a bound. */
  maxRealMs?: number;
  /** Asked at each rest. True ends the run. */
  until?: (rest: Rest) => boolean | Promise<boolean>;
}

/** Enough for an hour of a clock that ticks each second. */
const stepLimit = 5000;
/** With a fast timer the steps could outlast a test's time limit, whose message names no timer. */
const realLimitMs = 40_000;
const shortStepMs = 250;
const tickMs = 20;
/** A little over Android's. */
const doubleTapMs = 320;
export const longestRunDays = 400;
const listedTimers = 50;
/** How often an app that cannot skip is looked at. */
const realStepMs = 100;

/** A run of app time met one of its bounds. */
export class TimerLimitError extends Error {
  constructor(
    message: string,
    readonly ranMs: number,
  ) {
    super(message);
  }
}

/** The time that the app and the server share, and the running of their timers. */
export class AppTime {
  #singleTapAt = 0;

  /** @param canSkip false for an app whose timers are not hooked */
  constructor(
    private readonly server: MockServer,
    private readonly probes: Probes,
    private readonly stillness: Stillness,
    private readonly canSkip: boolean,
  ) {}

  now(): number {
    return this.server.core.timers.now();
  }

  async runFor(ms: number, { maxSteps = stepLimit, maxRealMs, until }: RunOptions = {}): Promise<void> {
    const startedAt = this.now();
    const endAt = startedAt + ms;
    const realStart = performance.now();
    const met = new Map<string, number>();
    let wasTicking = false;
    let skips = 0;
    for (let looks = 0; ; looks++) {
      const rest = await this.stillness.rest();
      if (await until?.(rest)) return;
      const next = rest.next && rest.next.dueAt <= endAt ? rest.next : undefined;
      if (!next && this.now() >= endAt) return;
      if (!this.canSkip) {
        await pass(Math.min(realStepMs, Math.max(0, endAt - this.now())));
        continue;
      }
      // Beside a very fast timer most looks lead to no skip, so those are bounded too.
      const steps = Math.max(skips, looks - skips);
      const ranMs = this.now() - startedAt;
      const realMs = maxRealMs ?? (ranMs < steps * shortStepMs ? realLimitMs : Infinity);
      if (next || rest.isUnsure) {
        if (steps >= maxSteps) throw limitError(ms, ranMs, `${number(maxSteps)} timers`, met);
        if (performance.now() - realStart > realMs)
          throw limitError(ms, ranMs, `${duration(realMs)} of real time`, met);
      }
      if (next) met.set(next.what, (met.get(next.what) ?? 0) + 1);
      const skipAt = next?.dueAt ?? endAt;
      const isNear = skipAt - this.now() < tickMs;
      // A thread that ticks has no deadline between two of its waits, so its silence is checked by a second look.
      const looksAgain: boolean = !!rest.isUnsure || (wasTicking && !isNear);
      wasTicking = !!rest.isUnsure || isNear;
      if (looksAgain) continue;
      await this.#skipTo(skipAt);
      if (!next) return;
      skips++;
    }
  }

  /** Runs on for as long as the app is not idle only because it waits, and at most for `limitMs`. */
  async skipWaits(limitMs: number): Promise<void> {
    let busy: string | undefined;
    const isIdle = async ({ isWaiting }: Rest): Promise<boolean> => {
      // A reply may be stalled that nobody waits for.
      busy = isWaiting ? await this.stillness.busy() : undefined;
      return !busy;
    };
    await this.runFor(limitMs, { until: isIdle }).catch((error: Error) => {
      if (!(error instanceof TimerLimitError)) throw error;
      throw new NotIdleError(`${error.message} Meanwhile ${busy}.`, { cause: error });
    });
    if (busy) throw notIdle(limitMs, busy);
  }

  /** For when the app has no process. */
  reset(): void {
    this.server.core.timers.forgetSkips();
    this.#singleTapAt = 0;
  }

  /** Call before a run that follows a tap. Android's gesture detectors go by the platform's clock, which no run moves. */
  partTaps(ms: number): void {
    this.#singleTapAt = Math.max(this.#singleTapAt, performance.now() + Math.min(ms, doubleTapMs));
  }

  async outlastDoubleTap(): Promise<void> {
    const leftMs = this.#singleTapAt - performance.now();
    if (leftMs > 0) await pass(leftMs);
  }

  /** Soonest first. */
  async pending(): Promise<PendingTimer[]> {
    const timers = await this.stillness.timers(listedTimers);
    const pending = timers.map(({ dueAt, what }) => ({ inMs: Math.max(0, dueAt - this.now()), what }));
    // WorkManager keeps an alarm years ahead, to learn whether it was force-stopped.
    return pending.filter(({ inMs }) => inMs <= longestRunDays * unitMs.days);
  }

  async #skipTo(at: number): Promise<void> {
    const ms = Math.ceil(at - this.now());
    if (ms <= 0) return;
    this.server.clock.advance(ms);
    await this.server.core.timers.skip(ms, () => this.probes.skip(ms));
  }
}

function limitError(ms: number, ranMs: number, bound: string, met: Map<string, number>): TimerLimitError {
  const [often] = [...met].sort((a, b) => b[1] - a[1]);
  const stop = `The clock stopped after ${duration(ranMs)} of ${duration(ms)}, at its bound of ${bound} for one run.`;
  const cause = often ? `The one that it met most often was ${often[0]}.` : 'Its timers kept ending at once.';
  return new TimerLimitError(
    `${stop} ${cause} Leave the screen that sets it first, or run the clock in shorter parts.`,
    ranMs,
  );
}
