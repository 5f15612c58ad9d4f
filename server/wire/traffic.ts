import type { Readable } from 'node:stream';
import { InputError } from '../../common/errors.js';
import type { Exchange, JournalResponse } from '../../common/exchange/exchange.js';
import type { Journal } from '../journal/journal.js';
import type { Clock } from '../model/clock.js';
import { tooLarge } from '../model/codings.js';
import type { Random } from '../model/random.js';
import { MockRequest } from '../model/request.js';
import type { Timers } from '../model/timers.js';
import type { FaultKind, Reply } from '../model/types.js';
import { httpDate } from '../reply/caching.js';
import { ConstantResponse } from '../reply/constant.js';
import { wantsGzip, type Answer, type Rendered, type Renderer } from '../reply/render.js';
import { faultKind } from '../reply/validate.js';
import type { Dispatch, Outcome } from '../stubs/dispatch.js';
import type { Holds } from '../stubs/holds.js';
import type { StubReply } from '../stubs/stub.js';
import type { Pipe } from '../streams/pipe.js';
import type { Streams } from '../streams/streams.js';
import type { Channel } from './channel.js';
import type { Connection } from './connection.js';
import { failure } from './failure.js';
import { LiveExchange, openExchange, originOf } from './incoming.js';
import { readUpload, type Upload } from './upload.js';
import { writeReply } from './writer.js';

export interface TrafficParts {
  clock: Clock;
  timers: Timers;
  random: Random;
  journal: Journal;
  holds: Holds;
  dispatch: Dispatch;
  renderer: Renderer;
  streams: Streams;
  stop(): Promise<void>;
}

/** The socket takes a body of this size in one write, so the exchange is over when `end` returns. */
const oneWriteBytes = 64 * 1024;

const uploadFlaws: Partial<Record<Upload['result'], string>> = {
  'cut-short': 'was not read to its end, because of a fault',
  'too-large': tooLarge,
  lost: 'was cut off, since the client left',
};

/** Takes each request from its first byte to its last, and keeps its journal entry true on the way. */
export class Traffic {
  /** Exchanges that are waiting for something. */
  readonly #pending = new Map<Exchange, AbortController>();
  #resets = 0;
  /** Goes up when an exchange that may have ended is given an error. */
  lateErrors = 0;

  constructor(
    private readonly parts: TrafficParts,
    private readonly changed: (exchange: Exchange) => void,
  ) {}

  handle(channel: Channel): void {
    const exchange = openExchange(channel, this.parts.timers.now());
    const { upload } = channel;
    if (upload) void this.#receive(exchange, channel, upload);
    else this.#arrived(exchange, channel);
  }

  /** A connection that a fault ends before any request is journalled as a CONNECT. */
  connectionFault(kinds: readonly FaultKind[], connection: Connection, host?: string): FaultKind | undefined {
    const fault = this.parts.dispatch.takeConnectionFault(kinds, host);
    if (!fault) return undefined;
    const origin = originOf({ ...connection, secure: fault === 'fail-handshake' }, undefined);
    const exchange = new LiveExchange(new MockRequest('CONNECT', origin, '/', {}), connection, this.parts.timers.now());
    exchange.fault = fault;
    this.parts.journal.add(exchange);
    this.#end(exchange, 'done');
    return fault;
  }

  /** Ends every exchange that is still going, so that none of them acts later. */
  abortAll(): void {
    this.#resets++;
    this.parts.streams.endAll();
    for (const exchange of this.#pending.keys()) this.#end(exchange, 'aborted');
  }

  /** Records what was thrown when it can no longer be the reply. */
  failLate(exchange: Exchange, error: unknown): void {
    failure(exchange, error);
    this.lateErrors++;
    this.parts.journal.amend(exchange);
    this.changed(exchange);
  }

  async #receive(exchange: LiveExchange, channel: Channel, upload: Readable): Promise<void> {
    const resets = this.#resets;
    const { dispatch, timers } = this.parts;
    const pause = (ms: number, signal: AbortSignal): Promise<void> => timers.pause(ms, signal, { exchange });
    const { body, result } = await readUpload(channel, upload, dispatch.peekUpload(exchange.request), pause);
    if (resets !== this.#resets) return;
    const { request } = exchange;
    const { journal } = this.parts;
    const flaw = request.receive(body, uploadFlaws[result]);
    if (result === 'cut-short') request.bindExchange(exchange, { ...request.arrival, cutShort: true });
    if (result !== 'lost' && flaw !== tooLarge) return this.#arrived(exchange, channel);
    journal.add(exchange);
    if (result === 'lost') return this.#end(exchange, 'aborted');
    const reply = { status: 413, headers: { Connection: 'close' }, text: `${request.bodyError}\n` };
    await this.#play(exchange, channel, { reply });
  }

  #arrived(exchange: LiveExchange, channel: Channel): void {
    const { journal, holds } = this.parts;
    const { body, rawBody } = exchange.request;
    journal.add(exchange);
    if (rawBody !== body) journal.charge(exchange, rawBody.length);
    this.changed(exchange);
    try {
      if (holds.any && this.#hold(exchange, channel)) return;
    } catch (error) {
      return void this.#play(exchange, channel, failure(exchange, error));
    }
    this.#answer(exchange, channel);
  }

  #hold(exchange: LiveExchange, channel: Channel): boolean {
    const held = this.parts.holds.catch(exchange.request, exchange, (reply) => {
      if (exchange.state !== 'held') return;
      exchange.state = 'open';
      this.changed(exchange);
      if (!reply) return this.#answer(exchange, channel);
      exchange.stub = 'released hold';
      void this.#play(exchange, channel, { reply });
    });
    if (!held) return false;
    this.#watch(exchange, channel);
    exchange.state = 'held';
    this.changed(exchange);
    return true;
  }

  #answer(exchange: LiveExchange, channel: Channel): void {
    const { dispatch, renderer } = this.parts;
    let outcome: Outcome;
    let rendered: Rendered | undefined;
    try {
      outcome = dispatch.answer(exchange.request);
      const due = outcome as StubReply;
      // These two paths need no promise, listener or timer.
      if (due.prompt && exchange.request.method !== 'HEAD') {
        if (due.constant && this.#sendConstant(exchange, channel, due)) return;
        rendered = renderer.render(due, exchange.request);
        if (this.#sendRendered(exchange, channel, due.reply, rendered)) return;
      }
    } catch (error) {
      outcome = failure(exchange, error);
      rendered = undefined;
    }
    void this.#play(exchange, channel, outcome, rendered);
  }

  #sendConstant(exchange: LiveExchange, channel: Channel, due: StubReply): boolean {
    const { clock, renderer } = this.parts;
    if (clock.offsetMs !== 0) return false;
    const encoding = wantsGzip(due.reply, exchange.request) ? 'gzipped' : 'plain';
    let response = due[encoding];
    if (!response) {
      const rendered = renderer.render(due, exchange.request, false);
      due.constant = rendered.response.bodyBytes <= oneWriteBytes;
      if (!due.constant) return false;
      response = due[encoding] = new ConstantResponse(rendered, due.reply.text);
    }
    channel.writeHead(response.status, due.reply.statusText, response.headerList);
    channel.end(response.content);
    // The journal is promised to have the Date of a reply with `gzip`, as each of WireMock's is.
    this.#sent(exchange, 'gzip' in due.reply ? response.withDate(httpDate(clock.now())) : response);
    return true;
  }

  #sendRendered(exchange: LiveExchange, channel: Channel, reply: Reply, rendered: Rendered): boolean {
    const { response, headerList, body } = rendered;
    if (response.bodyBytes > oneWriteBytes) return false;
    channel.writeHead(response.status, reply.statusText, headerList);
    channel.end(body.bytes);
    this.parts.journal.charge(exchange, response.bodyBytes);
    this.#sent(exchange, response);
    return true;
  }

  #sent(exchange: LiveExchange, response: JournalResponse): void {
    exchange.response = response;
    exchange.respondedAt = this.parts.timers.now();
    this.#end(exchange, 'done', exchange.respondedAt);
  }

  /** `ready`: the outcome as it was rendered already. A second time would draw other random values. */
  async #play(exchange: LiveExchange, channel: Channel, outcome: Outcome, ready?: Rendered): Promise<void> {
    const { renderer, journal, random, timers } = this.parts;
    const signal = this.#watch(exchange, channel);
    let answer: Answer;
    let rendered: Rendered;
    try {
      answer = await outcome;
      if (signal.aborted) return journal.amend(exchange);
      rendered = ready ?? renderer.render(answer, exchange.request);
    } catch (error) {
      if (signal.aborted) return this.failLate(exchange, error);
      answer = failure(exchange, error);
      rendered = renderer.render(answer, exchange.request);
    }
    if (answer.reply.fault) exchange.fault = faultKind(answer.reply);
    const onHead = (): void => {
      exchange.response = rendered.response;
      exchange.respondedAt = timers.now();
      journal.charge(exchange, rendered.response.body.length);
    };
    const stopServer = (): void => void this.parts.stop();
    const pause = (ms: number): Promise<void> => timers.pause(ms, signal, { exchange, quietSince: timers.now() });
    try {
      const pipe = await writeReply({ channel, signal, random, pause, onHead, stopServer }, answer.reply, rendered);
      if (pipe) signal.throwIfAborted();
      if (pipe) this.#stream(exchange, answer.reply, pipe);
      else this.#end(exchange, 'done');
    } catch (error) {
      if (error instanceof InputError && !signal.aborted) {
        delete exchange.fault;
        return this.#play(exchange, channel, failure(exchange, error));
      }
      channel.destroy();
      this.#end(exchange, 'aborted');
    }
  }

  #stream(exchange: Exchange, reply: Reply, pipe: Pipe): void {
    this.parts.streams.begin(exchange, reply, pipe, {
      changed: () => this.changed(exchange),
      ended: () => this.#end(exchange, exchange.stream?.end?.how === 'reset' ? 'aborted' : 'done'),
      failed: (error) => void failure(exchange, error),
    });
  }

  #watch(exchange: Exchange, channel: Channel): AbortSignal {
    let controller = this.#pending.get(exchange);
    if (!controller) {
      controller = new AbortController();
      this.#pending.set(exchange, controller);
      channel.onClose((isWhole) => {
        // A stream knows better how it ended.
        if (!exchange.stream) this.#end(exchange, isWhole ? 'done' : 'aborted');
      });
    }
    return controller.signal;
  }

  #end(exchange: Exchange, state: 'done' | 'aborted', nowMs = this.parts.timers.now()): void {
    if (exchange.endedAt !== undefined) return;
    exchange.state = state;
    exchange.endedAt = nowMs;
    if (this.#pending.size > 0) {
      if (state === 'aborted') this.#pending.get(exchange)?.abort();
      this.#pending.delete(exchange);
    }
    this.parts.journal.settle(exchange);
    this.changed(exchange);
  }
}
