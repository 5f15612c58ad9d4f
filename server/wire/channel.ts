import type { Readable, Writable } from 'node:stream';
import type { HeaderMap } from '../../common/exchange/exchange.js';
import type { Connection } from './connection.js';

/** One request and its reply, on whichever protocol. What is here means the same on each. */
export interface Channel {
  readonly protocol: 'http1' | 'h2';
  readonly connection: Connection;
  readonly method: string;
  /** A path, or through a proxy an absolute URL. */
  readonly target: string;
  readonly headers: HeaderMap;
  /** Name, value, name, value. Given only when a name is repeated. */
  readonly repeatedHeaders: string[] | undefined;
  /** Undefined when the request has no body. */
  readonly upload: Readable | undefined;
  /** The reply's body, to be written after its head. */
  readonly body: Writable;

  writeContinue(): void;
  /** Throws an InputError, and sends nothing, if the protocol cannot carry the head. */
  writeHead(status: number, statusText: string | undefined, headerList: string[]): void;
  flushHead(): void;
  /** Writes the last of the body. Text is Latin-1. */
  end(content?: string | Buffer): void;
  /** Calls back once, when the reply has been sent whole or the client has gone. */
  onClose(listener: (isWhole: boolean) => void): void;
  /** Ends this request's stream, after what was written, so that the client sees it broken. */
  breakStream(code?: number): void;
  /** Sends FIN after what was written, with no word of the protocol's. */
  closeConnection(): void;
  /** Says what the protocol cannot, and closes the connection. */
  garble(text: string): void;
  /** Tells the client to take this request to another connection. */
  goAway(): void;
  /** Gives up on the reply at once. */
  destroy(): void;
}
