import { check } from '../../common/check.js';
import type { Exchange } from '../../common/exchange/exchange.js';
import * as is from '../../common/shape.js';
import { waitFields, WaitError, type Waiting, type WaitOptions } from '../journal/waiting.js';
import { stringifyJson } from '../model/json.js';
import { sentJson } from '../model/json-shapes.js';
import { socketStepShape, type StreamScript, type StreamStep } from '../model/stream-fields.js';
import { validateStep } from '../reply/validate-stream.js';
import { Inbox } from './inbox.js';
import type { OpenStream } from './open-stream.js';
import type { Streams } from './streams.js';

/** Drives the streams that one route has accepted. Each action is on all that are open, and throws if none is. */
export interface StreamHandle {
  /** The exchange of the open stream, or else of the next. It rejects after 30 s. A stalled stream does not count. */
  readonly connected: Promise<Exchange>;
  /** Ends the stream with no goodbye, as a lost connection does. */
  drop(): void;
  /** Leaves the stream open, but neither sends nor reads. */
  stall(): void;
  /** Accepts no more streams. Those that are open stay so. */
  remove(): void;
}

export interface WebSocketHandle extends StreamHandle {
  /** Text as it is, bytes as a binary message, and anything else as JSON. */
  send(data: unknown): void;
  /** The oldest message from the app that has not been taken yet, waiting for one if need be. */
  next(options?: WaitOptions): Promise<string | Buffer>;
  /** The code is 1000 by default. */
  close(code?: number, reason?: string): void;
}

export interface ServerEvent {
  /** Text as it is, and anything else as JSON. */
  data: unknown;
  event?: string;
  id?: string | number;
}

export interface EventStreamHandle extends StreamHandle {
  send(event: ServerEvent): void;
  close(): void;
}

/** The stub behind a handle. */
export interface StreamRoute {
  description: string;
  /** Known by identity in the streams that the stub opens. */
  script: StreamScript;
  remove: () => void;
  streams: Streams;
  waiting: Waiting;
}

/** An app may be launched, or may back off, in this time. */
const connectMs = 30_000;
const eventShape = is.fields({ data: sentJson }, { event: is.string, id: is.printed });
const dataShape = is.limited(sentJson, 'text, bytes or JSON', (value) => value !== undefined);
const asText = (data: unknown): string => (typeof data === 'string' ? data : stringifyJson(data));

abstract class Handle implements StreamHandle {
  protected readonly route: StreamRoute;
  protected latest: OpenStream | undefined;

  constructor(route: StreamRoute) {
    this.route = route;
    route.streams.followers.add((stream) => {
      if (stream.script === route.script) this.follow(stream);
    });
  }

  get connected(): Promise<Exchange> {
    const before = this.latest;
    // A stream that its script ends at once has connected all the same.
    const look = (): Exchange | undefined => (this.latest === before ? this.#live().at(-1) : this.latest)?.exchange;
    const claim = (): string => `No stream had connected to ${this.route.description}`;
    const open = look();
    const connected = open ? Promise.resolve(open) : this.route.waiting.until(look, { timeoutMs: connectMs }, claim);
    // Printing a handle reads this too, and nothing awaits it then.
    connected.catch(() => {});
    return connected;
  }

  drop(): void {
    for (const stream of this.#require(this.#open())) stream.drop();
  }

  stall(): void {
    for (const stream of this.targets()) stream.stall();
  }

  remove(): void {
    this.route.remove();
  }

  protected follow(stream: OpenStream): void {
    this.latest = stream;
  }

  protected perform(subject: string, step: StreamStep): void {
    validateStep(subject, step);
    for (const stream of this.targets()) stream.perform(step);
  }

  protected targets(): OpenStream[] {
    return this.#require(this.#live());
  }

  /** Says what became of the latest stream, if it is no longer live. */
  protected get fate(): string {
    if (!this.latest) return 'none has connected, unless a newer stub took it';
    const { end, stalledAt } = this.latest.log;
    if (end?.how === 'reset') return 'the server was reset';
    if (end) return `the ${end.by} has ended it`;
    return stalledAt === undefined ? 'it is open' : 'it is stalled';
  }

  #open(): OpenStream[] {
    return this.route.streams.open().filter(({ script }) => script === this.route.script);
  }

  #live(): OpenStream[] {
    return this.#open().filter(({ isLive }) => isLive);
  }

  #require(streams: OpenStream[]): OpenStream[] {
    if (streams.length > 0) return streams;
    throw new WaitError(`No stream is open on ${this.route.description}: ${this.fate}. Await "connected" first.`);
  }
}

export class SocketHandle extends Handle implements WebSocketHandle {
  readonly #inbox = new Inbox();

  send(data: unknown): void {
    const given = data instanceof ArrayBuffer ? new Uint8Array(data) : data;
    const content = given instanceof Uint8Array ? Buffer.from(given) : asText(check('The message', dataShape, data));
    for (const stream of this.targets()) stream.send(content);
  }

  async next(options: WaitOptions = {}): Promise<string | Buffer> {
    check('The options of next', is.someOf(waitFields), options);
    const take = (): string | Buffer | undefined => this.#inbox.take();
    const claim = (): string => `No message was left to take from ${this.route.description} (${this.fate})`;
    return take() ?? this.route.waiting.until(take, options, claim, 'message');
  }

  close(code?: number, reason?: string): void {
    this.perform('The close', check('The close', socketStepShape, { close: code ?? true, reason }));
  }

  protected override follow(stream: OpenStream): void {
    super.follow(stream);
    stream.keep = (data) => this.#inbox.put(data);
  }
}

export class EventsHandle extends Handle implements EventStreamHandle {
  send(given: ServerEvent): void {
    const { data, event, id } = check('The event', eventShape, given);
    this.perform('The event', { text: asText(data), event, id });
  }

  close(): void {
    this.perform('The close', { close: true });
  }
}
