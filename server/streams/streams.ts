import type { Exchange, StreamMessage } from '../../common/exchange/exchange.js';
import type { Journal } from '../journal/journal.js';
import { drawDelayMs } from '../model/delay.js';
import type { Random } from '../model/random.js';
import type { MockRequest } from '../model/request.js';
import { scriptOf, type StreamStep } from '../model/stream-fields.js';
import type { Timers } from '../model/timers.js';
import type { Reply } from '../model/types.js';
import type { Templates } from '../reply/template.js';
import { OpenStream, type StreamOwner } from './open-stream.js';
import type { Pipe, StreamData } from './pipe.js';
import { playScript } from './script.js';

export interface StreamParts {
  timers: Timers;
  random: Random;
  journal: Journal;
  templates: Templates;
}

/** What the traffic wants to hear of one stream. */
export interface StreamWatcher {
  changed(): void;
  ended(): void;
  failed(error: unknown): void;
}

/** The streams that are open. */
export class Streams {
  /** Goes up with each beginning, message, stall and end. */
  changes = 0;
  /** Each is told of every stream as it begins. */
  readonly followers = new Set<(stream: OpenStream) => void>();
  readonly #open = new Set<OpenStream>();

  constructor(
    private readonly parts: StreamParts,
    private readonly announce: (exchange: Exchange, message: StreamMessage) => void,
  ) {}

  /** Oldest first, the stalled ones too. */
  open(): OpenStream[] {
    return [...this.#open];
  }

  /** The newest, since ids start again when the journal is emptied. */
  get(exchangeId: number): OpenStream | undefined {
    return this.open().findLast(({ exchange }) => exchange.id === exchangeId);
  }

  /** For a stream whose head has been sent. */
  begin(exchange: Exchange, reply: Reply, pipe: Pipe, watcher: StreamWatcher): void {
    const { timers, random, templates } = this.parts;
    const stream = new OpenStream(exchange, scriptOf(reply) ?? {}, pipe, this.#ownerFor(watcher));
    this.#open.add(stream);
    this.changes++;
    for (const follower of this.followers) follower(stream);
    watcher.changed();
    const fill = (step: StreamStep, message: StreamData | undefined): StreamStep =>
      reply.template ? templates.fillStep(step, exchange.request as MockRequest, message?.toString()) : step;
    playScript(stream, {
      pause: (delay, signal) =>
        timers.pause(drawDelayMs(delay, random), signal, { exchange, quietSince: timers.now() }),
      fill,
      fail(error) {
        watcher.failed(error);
        stream.drop();
      },
    });
  }

  /** For a reset, which goes on to destroy the connections. */
  endAll(): void {
    for (const stream of this.#open) stream.end({ by: 'server', how: 'reset' });
  }

  #ownerFor(watcher: StreamWatcher): StreamOwner {
    const { timers, journal } = this.parts;
    return {
      now: () => timers.now(),
      passed: ({ exchange, log }, message, keptBytes) => {
        this.changes++;
        if (log.end) journal.amend(exchange);
        if (keptBytes > 0) journal.charge(exchange, keptBytes);
        this.announce(exchange, message);
      },
      stalled: () => {
        this.changes++;
        watcher.changed();
      },
      ended: (stream) => {
        this.changes++;
        this.#open.delete(stream);
        watcher.ended();
      },
    };
  }
}
