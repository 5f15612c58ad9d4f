import type { Exchange } from '../../common/exchange/exchange.js';
import type { MockServer } from '../../server/index.js';
import type { ProbeEvent } from '../trace/events.js';
import { buildTimeline } from '../trace/timeline.js';
import type { Step, Timeline } from '../trace/types.js';

/** One test's steps, and its share of the server's journal. */
export class TestTrace {
  readonly steps: Step[] = [];
  readonly #startedAt = Date.now();
  #firstExchangeId: number;
  /** What the journal held each time that the test reset the server. A miss must not vanish with it. */
  readonly #cleared: Exchange[][] = [];
  #hole?: Error;

  constructor(private readonly server: MockServer) {
    this.#firstExchangeId = server.journal.lastId + 1;
    server.core.waiting.startAfresh();
    server.journal.beforeClear = () => {
      this.#cleared.push(this.#share());
      this.#firstExchangeId = 1;
    };
  }

  note(type: Step['type'], label: string, mayKill?: boolean): void {
    this.steps.push({ at: Date.now(), type, label, ...(mayKill && { mayKill }) });
  }

  timeline(events: ProbeEvent[]): Timeline {
    const current = this.#share();
    if (this.#hole) throw this.#hole;
    const trace = { startedAt: this.#startedAt, events, exchanges: current, steps: [...this.steps] };
    const earlier = this.#cleared.flat();
    if (earlier.length === 0) return buildTimeline(trace);
    // A reset starts the ids again, and the rules go by them for order.
    const exchanges = [...earlier, ...current].map((exchange, index) => ({ ...exchange, id: index + 1 }));
    return buildTimeline({ ...trace, exchanges, beforeReset: earlier.length });
  }

  #share(): Exchange[] {
    const { journal } = this.server;
    if (journal.dropped >= this.#firstExchangeId)
      this.#hole = journal.droppedError("This test's timeline cannot be built");
    return journal.entries().filter(({ id }) => id >= this.#firstExchangeId);
  }
}
