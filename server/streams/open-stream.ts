import { InputError } from '../../common/errors.js';
import type { Exchange, StreamEnd, StreamLog, StreamMessage } from '../../common/exchange/exchange.js';
import { stringifyJson } from '../model/json.js';
import { inMiB, limits } from '../model/limits.js';
import type { StreamScript, StreamStep } from '../model/stream-fields.js';
import type { EventFields, Pipe, StreamData } from './pipe.js';

/** How a stream reaches the rest of the server. */
export interface StreamOwner {
  now(): number;
  /** `keptBytes`: what the log has grown by. */
  passed(stream: OpenStream, message: StreamMessage, keptBytes: number): void;
  stalled(stream: OpenStream): void;
  ended(stream: OpenStream): void;
}

const normalClosure = 1000;

/** One WebSocket or event stream, from its head to its end. It keeps the exchange's log of it true. */
export class OpenStream {
  readonly log: StreamLog;
  /** Given each message from the app before it is announced, so that whoever is woken finds it there. */
  keep: ((data: StreamData) => void) | undefined;
  /** Given each message from the app after it is announced, so that listeners hear of the two in order. */
  answer: ((data: StreamData) => void) | undefined;
  readonly #silence = new AbortController();
  #keptBytes = 0;

  constructor(
    readonly exchange: Exchange,
    readonly script: StreamScript,
    private readonly pipe: Pipe,
    private readonly owner: StreamOwner,
  ) {
    this.log = exchange.stream = { kind: pipe.kind, messages: [] };
    pipe.listen({
      received: (data) => this.#receive(data),
      ended: (end) => this.end(end),
    });
  }

  /** Fires when the stream has ended or stalled. */
  get silenced(): AbortSignal {
    return this.#silence.signal;
  }

  get isLive(): boolean {
    return this.log.end === undefined && this.log.stalledAt === undefined;
  }

  send(data: StreamData | undefined, fields?: EventFields): void {
    this.#requireLive();
    // A character takes three bytes at most, so most texts need not be measured.
    if (data && data.length * 3 > limits.messageBytes && Buffer.byteLength(data) > limits.messageBytes) {
      throw new InputError(`The message is over the limit of ${inMiB(limits.messageBytes)}. Send it in parts.`);
    }
    this.pipe.write(data, fields);
    if (fields?.retryMs !== undefined) this.log.retryMs = fields.retryMs;
    if (data !== undefined) this.#note('server', data, fields);
    if (this.pipe.unsentBytes > limits.unsentStreamBytes) {
      this.pipe.drop();
      this.end({
        by: 'server',
        how: 'limit',
        reason: `The client has left ${inMiB(limits.unsentStreamBytes)} unread.`,
      });
    }
  }

  /** Does what a step says, but none of its waiting. */
  perform(step: StreamStep): void {
    const { text, json, base64, close, fault, event, id, retryMs, comment } = step;
    if (fault) return this[fault]();
    if (close !== undefined) return this.close(close === true ? undefined : close, step.reason);
    let data: StreamData | undefined = text;
    if (json !== undefined) data = stringifyJson(json);
    if (base64 !== undefined) data = Buffer.from(base64, 'base64');
    if ((data ?? id ?? retryMs ?? comment) === undefined) return;
    this.send(data, { event, id: id?.toString(), retryMs, comment });
  }

  close(code = normalClosure, reason?: string): void {
    this.#requireLive();
    this.pipe.close(code, reason);
    this.end({ by: 'server', how: 'close', ...(this.log.kind === 'websocket' && { code }), ...(reason && { reason }) });
  }

  drop(): void {
    if (this.log.end) return;
    this.pipe.drop();
    this.end({ by: 'server', how: 'drop' });
  }

  stall(): void {
    this.#requireLive();
    this.pipe.stall();
    this.log.stalledAt = this.owner.now();
    this.#silence.abort();
    this.owner.stalled(this);
  }

  /** Only the first end counts. */
  end(end: StreamEnd): void {
    if (this.log.end) return;
    this.log.end = end;
    if (end.how === 'limit') this.exchange.error = `The stream was ended. ${end.reason}`;
    this.#silence.abort();
    this.owner.ended(this);
  }

  #requireLive(): void {
    if (this.isLive) return;
    const state = this.log.end ? 'has ended' : 'is stalled, and can only be dropped';
    throw new InputError(`The stream of ${this.exchange.request.url} ${state}.`);
  }

  /** A message may cross the server's close frame on its way. The app did send it, so it is logged. */
  #receive(data: StreamData): void {
    this.keep?.(data);
    this.#note('app', data);
    if (this.isLive) this.answer?.(data);
  }

  #note(from: StreamMessage['from'], data: StreamData, fields?: EventFields): void {
    const { log, owner } = this;
    const message = messageOf(owner.now(), from, data, fields);
    const bytes = log.omitted ? Infinity : Buffer.byteLength(data);
    const isKept = log.messages.length < limits.keptMessages && this.#keptBytes + bytes <= limits.keptMessageBytes;
    if (isKept) {
      log.messages.push(message);
      this.#keptBytes += bytes;
    } else {
      log.omitted = (log.omitted ?? 0) + 1;
    }
    owner.passed(this, message, isKept ? bytes : 0);
  }
}

function messageOf(at: number, from: StreamMessage['from'], data: StreamData, fields?: EventFields): StreamMessage {
  const message: StreamMessage =
    typeof data === 'string' ? { at, from, text: data } : { at, from, base64: data.toString('base64') };
  if (fields?.event !== undefined) message.event = fields.event;
  if (fields?.id !== undefined) message.id = fields.id;
  return message;
}
