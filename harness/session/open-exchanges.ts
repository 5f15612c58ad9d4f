import { once } from 'node:events';
import type { Exchange } from '../../common/exchange/exchange.js';
import type { MockServer } from '../../server/index.js';
import { ofType, type ProbeEvent } from '../trace/events.js';
import type { Silences, Timer } from './control-line.js';

/** Stands for a silence that began before the client's wait did. */
const longAgoMs = 2 ** 40;

/** The server's part in deciding whether the app is idle or at rest: the exchanges that have not ended, but for streams. */
export class OpenExchanges {
  readonly #open = new Set<Exchange>();
  #untaggedChanges = 0;

  constructor(private readonly server: MockServer) {
    server.on('exchange', (exchange) => {
      if (!exchange.tag) this.#untaggedChanges++;
      if (exchange.state === 'open' || exchange.state === 'held') this.#open.add(exchange);
      else this.#open.delete(exchange);
    });
  }

  /** A held request that no adapter follows has an empty tag. */
  heldTags(): string[] {
    return this.#held().map(({ tag }) => tag ?? '');
  }

  /**
   * Asks the app what it is doing, and then adds the server's word. That counts for the clients that the probe does not
   * follow, one of which may have got its reply just after the app was looked at.
   */
  async busyAround(askApp: (held: string[]) => Promise<string | undefined>): Promise<string | undefined> {
    const held = this.heldTags();
    const changes = this.#untaggedChanges;
    const busy = await askApp(held);
    if (busy) return busy;
    if (JSON.stringify(this.heldTags()) !== JSON.stringify(held)) return 'the held replies keep changing';
    return this.#inFlight(changes, ({ tag }) => !tag);
  }

  /** The same for rest, which a delayed or a stalled reply does not disturb. */
  async restAround(
    events: () => ProbeEvent[],
    askApp: (quietMs: Silences) => Promise<string | undefined>,
  ): Promise<string | undefined> {
    const { timers, listener } = this.server.core;
    const waiting = (): object[] => [...this.#held(), ...timers.pauses];
    const before = waiting();
    const changes = this.#untaggedChanges;
    const quietMs: Silences = {};
    for (const tag of this.#unheard(listener.stalledCount, events)) quietMs[tag] = longAgoMs;
    for (const { tag = '', receivedAt } of this.#held()) quietMs[tag] = timers.now() - receivedAt;
    for (const { exchange, quietSince } of this.#delays())
      quietMs[exchange?.tag ?? ''] = quietSince === undefined ? longAgoMs : timers.now() - quietSince;
    const busy = await askApp(quietMs);
    if (busy) return busy;
    const after = waiting();
    if (after.length !== before.length || after.some((each, index) => each !== before[index]))
      return "the server's delays keep changing";
    const paused = new Set(timers.pauses.map(({ exchange }) => exchange));
    return this.#inFlight(changes, (exchange) => !exchange.tag && !paused.has(exchange));
  }

  /** Gives a test of whether, since now, no hold has ended and no other exchange has begun to wait for time. */
  watchWaits(): () => boolean {
    const held = this.#held();
    const paused = new Set(this.#delays().map(({ exchange }) => exchange));
    return () =>
      held.every(({ state }) => state === 'held') && this.#delays().every(({ exchange }) => paused.has(exchange));
  }

  all(): Exchange[] {
    return [...this.#open];
  }

  isAnyPaused(): boolean {
    return this.#delays().length > 0 || this.server.core.listener.stalledCount > 0;
  }

  timers(): Timer[] {
    return this.server.core.timers.pauses.flatMap(({ exchange, dueAt }) => {
      const request = exchange ? `${exchange.request.method} ${exchange.request.url}` : 'a request';
      return dueAt < Infinity ? { dueAt, what: `the server's delay of ${request}` } : [];
    });
  }

  clear(): void {
    this.#open.clear();
  }

  #held(): Exchange[] {
    return [...this.#open].filter(({ state }) => state === 'held');
  }

  /** A stream's next step is a timer, for which no call waits. */
  #delays(): { exchange?: Exchange; quietSince?: number }[] {
    return this.server.core.timers.pauses.filter(({ exchange }) => !exchange?.stream);
  }

  async #inFlight(changes: number, counts: (exchange: Exchange) => boolean): Promise<string | undefined> {
    const other = [...this.#open].find((exchange) => exchange.state === 'open' && !exchange.stream && counts(exchange));
    if (!other) return changes === this.#untaggedChanges ? undefined : 'its requests keep coming';
    await once(this.server, 'exchange', { signal: AbortSignal.timeout(100) }).catch(() => undefined);
    return `${other.request.method} ${other.request.url} is in flight`;
  }

  /**
   * A connection that is stalled at its start shows no tag. Once no more attempts are missing than there are such
   * connections, it is known which those are.
   */
  #unheard(stalledCount: number, events: () => ProbeEvent[]): string[] {
    if (stalledCount === 0) return [];
    const missing = new Set<string>();
    for (const { type, run, request, attempt } of ofType(events(), 'attempt', 'response', 'failure')) {
      if (type === 'attempt') missing.add(`${run}.${request}.${attempt}`);
      else missing.delete(`${run}.${request}.${attempt}`);
    }
    for (const { tag = '' } of this.server.journal.entries()) missing.delete(tag);
    return missing.size <= stalledCount ? [...missing] : [];
  }
}
