import { setTimeout as pass } from 'node:timers/promises';
import { duration, number } from '../../common/text.js';
import type { MockServer } from '../../server/index.js';
import type { Rest } from './control-line.js';
import type { OpenExchanges } from './open-exchanges.js';
import type { Probes } from './probes.js';

export interface PendingTimer {
  inMs: number;
  what: string;
}

export interface RunOptions {
  /** How many deadlines it may stop at. */
  maxSteps?: number;
  /** Asked at each rest. True ends the run. */
  until?: (rest: Rest) => boolean | Promise<boolean>;
}

/** Enough for an hour of a clock that ticks each second, and few enough to end well within a test's time limit. */
export const stepLimit = 5000;
const listedTimers = 50;
/** How often an app that cannot skip is looked at. */
const realStepMs = 100;

/** A run of app time met more deadlines than it may. */
export class TimerLimitError extends Error {
  constructor(
    message: string,
    readonly ranMs: number,
  ) {
    super(message);
  }
}

interface TimeParts {
  server: MockServer;
  probes: Probes;
  open: OpenExchanges;
  /** False for an app whose timers are not hooked. */
  canSkip: boolean;
  /** Asks until there is no complaint, or the app has been busy for too long. */
  settle(ask: () => Promise<string | undefined>): Promise<void>;
}

/** The time that the app and the server share, and the running of their timers. */
export class AppTime {
  constructor(private readonly parts: TimeParts) {}

  now(): number {
    return this.parts.server.core.timers.now();
  }

  async runFor(ms: number, { maxSteps = stepLimit, until }: RunOptions = {}): Promise<void> {
    const startedAt = this.now();
    const endAt = startedAt + ms;
    const met = new Map<string, number>();
    for (let steps = 0; ; steps++) {
      const rest = await this.#rest();
      if (await until?.(rest)) return;
      const { next, isUnsure } = rest;
      const dueAt = Math.min(next?.dueAt ?? Infinity, endAt);
      const isLast = (next?.dueAt ?? Infinity) > endAt && !isUnsure && this.parts.canSkip;
      if (isLast) return this.#skipTo(endAt);
      if (this.now() >= endAt && (next?.dueAt ?? Infinity) > endAt) return;
      if (next) met.set(next.what, (met.get(next.what) ?? 0) + 1);
      if (steps >= maxSteps) throw limitError(ms, this.now() - startedAt, maxSteps, met);
      if (!this.parts.canSkip) await pass(Math.min(realStepMs, Math.max(0, dueAt - this.now())));
      else if (!isUnsure) await this.#skipTo(dueAt);
    }
  }

  /** Soonest first. */
  async pending(): Promise<PendingTimer[]> {
    const timers = [...(await this.parts.probes.timers(listedTimers)), ...this.parts.open.timers()];
    const now = this.now();
    return timers.map(({ dueAt, what }) => ({ inMs: Math.max(0, dueAt - now), what })).sort((a, b) => a.inMs - b.inMs);
  }

  async #rest(): Promise<Rest> {
    const { probes, open } = this.parts;
    let rests: Rest[] = [];
    await this.parts.settle(() =>
      open.restAround(probes.events.bind(probes), async (quietMs) => {
        rests = [];
        return probes.barrier(Object.keys(quietMs), { quietMs, onRest: (rest) => rests.push(rest) });
      }),
    );
    const timers = [...rests.flatMap(({ next }) => next ?? []), ...open.timers()];
    return {
      next: timers.sort((a, b) => a.dueAt - b.dueAt)[0],
      isUnsure: rests.some(({ isUnsure }) => isUnsure),
      isWaiting: rests.some(({ isWaiting }) => isWaiting) || open.isAnyPaused(),
    };
  }

  async #skipTo(at: number): Promise<void> {
    const { server, probes } = this.parts;
    const ms = Math.ceil(at - this.now());
    if (ms <= 0) return;
    server.clock.advance(ms);
    await server.core.timers.skip(ms, () => probes.skip(ms));
  }
}

function limitError(ms: number, ranMs: number, maxSteps: number, met: Map<string, number>): TimerLimitError {
  const [[what, times] = ['timers that end at once', maxSteps]] = [...met].sort((a, b) => b[1] - a[1]);
  const bound = `The clock stopped after ${duration(ranMs)} of ${duration(ms)}, at its bound of ${number(maxSteps)} timers for one run.`;
  const wayOut = 'Stop that timer first, or run the clock in shorter parts.';
  return new TimerLimitError(`${bound} ${number(times)} of them were ${what}. ${wayOut}`, ranMs);
}
