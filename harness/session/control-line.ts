import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { EventEmitter } from 'node:events';
import { patientTimeout } from '../../common/processes/patient-timeout.js';
import type { ProbeEvent } from '../trace/events.js';

/** The version in the `hello` of a probe that speaks this protocol. The weaver gives each APK such a probe. */
export const lineVersion = 2;

export interface ProbeSettings {
  run: string;
  /** App time, from which the probe counts its event times. */
  epochMs: number;
  /** How much of that was skipped. */
  skippedMs: number;
  /** The mock's stepped clock. */
  nowMs: number;
  proxyPort: number;
  mockPort: number;
  ca: string;
  /** Whether the probe may look if a frame is due. Real Android hides that, and idle then lets two pass. */
  showsFrames: boolean;
  offline: boolean;
}

/**
 * How the probe knows that an input has come. A `touch` is a finger lifting, and an orientation is a window of that shape.
 * Those and a `key`, such as Back or Home, have also come once an activity pauses or resumes, or a dialog closes. `front`
 * is a window with the focus.
 */
export type Input = 'touch' | 'key' | 'landscape' | 'portrait' | 'front';

/** A timer of the app or the server, in app time. */
export interface Timer {
  dueAt: number;
  what: string;
}

/** Nothing can move unless time passes. */
export interface Rest {
  next?: Timer;
  /** A timer went off, or was set, as the app was looked at. So no time may be skipped before another look. */
  isUnsure?: boolean;
  /** Whether a call or the main thread is waiting for time, which idle would sit out. */
  isWaiting?: boolean;
}

/** By the tag of each attempt that waits for the server: for how many ms that has sent nothing. */
export type Silences = Record<string, number>;

/** By the tag of each attempt that got an event stream: the bytes of its body so far. */
export type SentStreams = Record<string, { url: string; bytes: number; hasEnded: boolean }>;

/** What the app has passed on one WebSocket or HTTP/2 connection, above any TLS. */
export interface ByteCounts {
  written: number;
  /** Absent unless its reader is waiting for more. */
  read?: number;
}

/** The answer of a process that is idle, or at rest. */
export interface Still extends Rest {
  connections?: ByteCounts[];
}

export interface Commands {
  barrier: {
    /** With `quietMs` it waits for rest, in place of idle. */
    args: { held: string[]; streams: SentStreams; waitMs: number; quietMs?: Silences };
    /**
     * `busy` says what the app is still doing, and is absent when it is idle. Then, or if `waitMs` is 0, the events up
     * to number `last` were sent ahead of this answer. `excusedMs` is the device's total of the time that was not the app's.
     */
    result: { last: number; askedAt: number; excusedMs?: number; busy?: string } & Still;
  };
  /** Asked in place of the greeting. The result is the mock's status line, or why there was none. */
  reach: { args: { proxyPort: number }; result: string };
  clock: { args: { nowMs: number }; result: null };
  /** Moves all of the app's clocks on, and rings the timers that are then due. */
  skip: { args: { ms: number }; result: null };
  timers: { args: { most: number }; result: Timer[] };
  offline: { args: { offline: boolean }; result: null };
  /** The app is busy until this input has come, or for 2 s. */
  expect: { args: { input: Input }; result: null };
  /** Whether that input, or a change of screen, is still on its way. */
  screen: { args: object; result: boolean };
}

type Message =
  | { type: 'hello'; v: number; pid?: number }
  | { type: 'events'; events: ProbeEvent[] }
  | { type?: undefined; id: number; result: unknown };

/** The probe answers from a thread of its own, so silence this long means a frozen process or a cut cable. */
const answerTimeoutMs = 20_000;

/** The harness's end of the connection to one app process. */
export class ControlLine extends EventEmitter<{
  hello: [version: number, pid?: number];
  events: [ProbeEvent[]];
  close: [];
}> {
  readonly #socket: Socket;
  readonly #waiting = new Map<number, (result: unknown) => void>();
  #lastId = 0;
  #closed = false;

  constructor(socket: Socket) {
    super();
    this.#socket = socket.setNoDelay(true);
    // The reader stops listening at the app's last word, and a write can still fail after that.
    socket.on('error', () => socket.destroy());
    createInterface({ input: socket })
      .on('line', (line) => this.#receive(line))
      .on('error', () => socket.destroy());
    socket.on('close', () => {
      this.#closed = true;
      for (const settle of this.#waiting.values()) settle(undefined);
      this.emit('close');
    });
  }

  greet(settings: ProbeSettings): void {
    this.#send(settings);
  }

  /** Resolves to undefined if the process ends first, and never before `close` has been emitted. So it does on `giveUp`. */
  ask<C extends keyof Commands>(
    command: C,
    args: Commands[C]['args'],
    giveUp?: AbortSignal,
  ): Promise<Commands[C]['result'] | undefined> {
    if (this.#closed) return Promise.resolve(undefined);
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      const cancel = patientTimeout(() => {
        this.#waiting.delete(id);
        const silence = `The app's probe has not answered for ${answerTimeoutMs / 1000} s`;
        reject(new Error(`${silence}: the device is frozen or cut off.`));
      }, answerTimeoutMs);
      this.#waiting.set(id, (result) => {
        cancel();
        this.#waiting.delete(id);
        resolve(result as Commands[C]['result']);
      });
      giveUp?.addEventListener('abort', () => this.#waiting.get(id)?.(undefined));
      this.#send({ id, command, ...args });
    });
  }

  close(): void {
    this.#socket.destroy();
  }

  #send(message: object): void {
    this.#socket.write(`${JSON.stringify(message)}\n`);
  }

  #receive(line: string): void {
    try {
      const message = JSON.parse(line) as Message;
      if (message.type === 'hello') this.emit('hello', message.v, message.pid);
      else if (message.type === 'events') this.emit('events', message.events);
      else this.#waiting.get(message.id)?.(message.result);
    } catch {
      // Something other than a probe has connected, or a dying one was cut off in mid-line.
      this.close();
    }
  }
}
