import type { Socket } from 'node:net';
import type { Arrival } from '../model/request.js';

export interface Connection {
  readonly id: number;
  /** The TCP socket, under any tunnel and TLS. */
  readonly tcp: Socket;
  /** What HTTP is spoken on, which may be TLS over the TCP socket. */
  socket: Socket;
  /** Shared by its requests. */
  readonly arrival: Arrival;
  requests: number;
  secure?: boolean;
  /** Its input was shut down, so a further request is met with a reset. */
  inputClosed?: boolean;
  /** It is about to be closed, so a further request is passed over. */
  closing?: boolean;
  /** A fault keeps it from being read at all. */
  stalled?: boolean;
  /** Its latest request was to the admin API. A reset spares it, since it may be the one that asked. */
  admin?: boolean;
  /** The `host:port` of a CONNECT. */
  tunnel?: string;
  /** The last Host header and its origin, so that a connection's journal entries can share both strings. */
  host?: string;
  origin: string;
}

/** Sends FIN after what was written. It writes nothing: under HTTP/2, even an empty write would abort Node. */
export function closeAfterWrites({ socket }: Connection): void {
  socket.end(() => socket.destroy());
}
