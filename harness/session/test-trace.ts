import type { Exchange } from '../../common/exchange/exchange.js';
import type { MockServer } from '../../server/index.js';
import type { ProbeEvent } from '../trace/events.js';
import { buildTimeline } from '../trace/timeline.js';
import type { Step, Timeline, Trace } from '../trace/types.js';

/** Gives a copy that lacks the messages so far, once the exchange is a stream. Its handshake may still be held. */
function fromNowOn(exchange: Exchange): () => Exchange[] {
  const kept = exchange.stream?.messages.length ?? 0;
  const omittedBefore = exchange.stream?.omitted ?? 0;
  return () => {
    const { stream } = exchange;
    if (!stream) return [];
    const omitted = (stream.omitted ?? 0) - omittedBefore || undefined;
    return [{ ...exchange, stream: { ...stream, messages: stream.messages.slice(kept), omitted } }];
  };
}

/** A timeline may be judged after a reset has ended its streams, as the audit's are. */
function asItStands(exchange: Exchange): Exchange {
  const { stream } = exchange;
  return stream && !stream.end ? { ...exchange, stream: { ...stream, messages: [...stream.messages] } } : exchange;
}

/** One test's steps, and its share of the server's journal. */
export class TestTrace {
  readonly steps: Step[] = [];
  /** Set while time runs forward, and until the app is next idle. */
  endsAtRest = false;
  readonly #startedAt: number;
  #endedAt: number;
  #firstExchangeId: number;
  /** What the journal held each time that the test reset the server. A miss must not vanish with it. */
  readonly #cleared: Exchange[][] = [];
  #hole?: Error;
  /** One for each exchange that had not ended at the start. */
  readonly #earlierStreams: (() => Exchange[])[];

  constructor(private readonly server: MockServer) {
    this.#startedAt = this.#endedAt = server.core.timers.now();
    this.#firstExchangeId = server.journal.lastId + 1;
    this.#earlierStreams = server.journal
      .entries()
      .filter(({ endedAt }) => endedAt === undefined)
      .map(fromNowOn);
    server.core.waiting.startAfresh();
    server.journal.beforeClear = () => {
      this.#cleared.push(this.#share());
      this.#firstExchangeId = 1;
    };
  }

  note(type: Step['type'], label: string, mayKill?: boolean): void {
    this.steps.push({ at: this.server.core.timers.now(), type, label, ...(mayKill && { mayKill }) });
  }

  /** Call when every event so far has been collected. */
  watched(): void {
    this.#endedAt = this.server.core.timers.now();
  }

  timeline(events: ProbeEvent[]): Timeline {
    const current = this.#share();
    if (this.#hole) throw this.#hole;
    const span = { startedAt: this.#startedAt, endedAt: this.#endedAt, endsAtRest: this.endsAtRest };
    const trace: Trace = { ...span, events, exchanges: current, steps: [...this.steps] };
    const earlierStreams = this.#earlierStreams.flatMap((sinceStart) => sinceStart());
    if (earlierStreams.length > 0) trace.earlierStreams = earlierStreams;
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
    return journal
      .entries()
      .filter(({ id }) => id >= this.#firstExchangeId)
      .map(asItStands);
  }
}
