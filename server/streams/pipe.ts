import type { StreamEnd, StreamLog } from '../../common/exchange/exchange.js';

/** A message's content. A Buffer is binary. */
export type StreamData = string | Buffer;

/** What a server-sent event has beside its data. */
export interface EventFields {
  event?: string;
  id?: string;
  retryMs?: number;
  comment?: string;
}

export interface PipeListener {
  received(data: StreamData): void;
  /** May be called again after the first end, as the connection goes down. */
  ended(end: StreamEnd): void;
}

/** The framing of one open stream. */
export interface Pipe {
  readonly kind: StreamLog['kind'];
  /** Written, but not yet taken by the client. */
  readonly unsentBytes: number;
  listen(listener: PipeListener): void;
  write(data: StreamData | undefined, fields?: EventFields): void;
  close(code?: number, reason?: string): void;
  drop(): void;
  stall(): void;
}
