import { setTimeout } from 'node:timers/promises';
import type { AndroidProcesses } from '../devices/device.js';
import type { ProbeEvent } from '../trace/events.js';
import type { Commands, ControlLine } from './control-line.js';

/** After this long with no answer, Android is asked whether it has frozen the process. */
const silenceMs = 1000;

/** One life of the app, and its events. Logcat repeats those of the control line, so they are kept by number. */
export class AppProcess {
  /** Every event from the first up to the first gap. */
  readonly events: ProbeEvent[] = [];
  /** How many of them belong to earlier tests. */
  skipped = 0;
  alive = true;
  /** How far its clock is behind the journal's. */
  lagMs = 0;
  #wasFrozen = false;
  readonly #early = new Map<number, ProbeEvent>();

  constructor(
    readonly run: string,
    readonly line: ControlLine,
    readonly pid: number | undefined,
  ) {}

  /** Undefined if the process ends first, or is frozen. Nothing moves in a frozen one, and it obeys when it thaws. */
  async ask<C extends keyof Commands>(
    command: C,
    args: Commands[C]['args'],
    android?: AndroidProcesses,
  ): Promise<Commands[C]['result'] | undefined> {
    const over = new AbortController();
    if (android)
      void this.#untilFrozen(android, over.signal).then(
        () => over.abort(),
        () => undefined,
      );
    return this.line.ask(command, args, over.signal).finally(() => over.abort());
  }

  async #untilFrozen(android: AndroidProcesses, signal: AbortSignal): Promise<void> {
    do {
      await setTimeout(this.#wasFrozen ? 0 : silenceMs, undefined, { signal });
      this.#wasFrozen = this.pid !== undefined && (await android.stateOf(this.pid)) === 'frozen';
    } while (!this.#wasFrozen);
  }

  /** Returns the events that have now become part of the unbroken record. */
  accept(events: ProbeEvent[]): ProbeEvent[] {
    const before = this.events.length;
    for (const event of events) if (event.seq > before) this.#early.set(event.seq, event);
    let next = this.#early.get(before + 1);
    while (next) {
      this.#early.delete(next.seq);
      this.events.push(next);
      next = this.#early.get(next.seq + 1);
    }
    return this.events.slice(before);
  }

  /**
   * The probe's clock runs behind ours by however long its settings took to reach it. No command can arrive before it
   * was sent, so the quickest one shows that lag.
   */
  compareClocks(sentAt: number, arrivedAtByProbe: number): void {
    this.lagMs = Math.max(this.lagMs, sentAt - arrivedAtByProbe);
  }

  /** Call once the last events of a process that ended unasked are here. A sudden death leaves no word of its own. */
  noteEnd(at: number): void {
    if (this.events.some(({ type }) => type === 'crash' || type === 'exit')) return;
    const seq = this.events.length + 1;
    this.events.push({ v: 1, run: this.run, seq, at: at - this.lagMs, type: 'exit', thread: '' });
  }

  /** This test's events, on the clock of the journal and the test's steps. */
  currentEvents(): ProbeEvent[] {
    return this.events.slice(this.skipped).map((event) => Object.assign({}, event, { at: event.at + this.lagMs }));
  }

  /** The highest event number that was seen. */
  get lastSeen(): number {
    let last = this.events.length;
    for (const seq of this.#early.keys()) last = Math.max(last, seq);
    return last;
  }
}
