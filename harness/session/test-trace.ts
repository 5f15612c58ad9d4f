import type { MockServer } from '../../server/index.js';
import type { ProbeEvent } from '../trace/events.js';
import { buildTimeline } from '../trace/timeline.js';
import type { Step, Timeline } from '../trace/types.js';

/** One test's steps, and its share of the server's journal. */
export class TestTrace {
  readonly steps: Step[] = [];
  readonly #startedAt = Date.now();
  readonly #firstExchangeId: number;

  constructor(private readonly server: MockServer) {
    this.#firstExchangeId = (server.journal.entries().at(-1)?.id ?? 0) + 1;
  }

  note(type: Step['type'], label: string): void {
    this.steps.push({ at: Date.now(), type, label });
  }

  timeline(events: ProbeEvent[]): Timeline {
    const { journal } = this.server;
    if (journal.dropped >= this.#firstExchangeId) throw journal.droppedError("This test's timeline cannot be built");
    const exchanges = journal.entries().filter(({ id }) => id >= this.#firstExchangeId);
    return buildTimeline({ startedAt: this.#startedAt, events, exchanges, steps: [...this.steps] });
  }
}
