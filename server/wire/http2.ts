import {
  constants,
  createServer,
  type IncomingHttpHeaders,
  type OutgoingHttpHeaders,
  type ServerHttp2Stream,
} from 'node:http2';
import type { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { InputError } from '../../common/errors.js';
import type { HeaderMap } from '../../common/exchange/exchange.js';
import type { Channel } from './channel.js';
import { closeAfterWrites, type Connection } from './connection.js';

/** These speak of an HTTP/1.1 connection, and HTTP/2 forbids them. */
const http1Headers = /^(connection|keep-alive|proxy-connection|transfer-encoding|upgrade|http2-settings|te)$/;
const ignoreError = (): void => {};

/** Speaks HTTP/2 on a connection whose TLS handshake has chosen it. */
export function serveHttp2(connection: Connection, onRequest: (channel: Channel) => void): void {
  const server = createServer({
    // By default, Node refuses new streams while 10 MB of replies wait to be read.
    maxSessionMemory: 1024,
    maxHeaderListPairs: 2000,
    maxSendHeaderBlockLength: 2 ** 20,
  });
  server.on('sessionError', ignoreError);
  server.on('stream', (stream: ServerHttp2Stream, headers: IncomingHttpHeaders, _flags: number, lines: string[]) => {
    stream.on('error', ignoreError);
    if (headers.expect === '100-continue') stream.additionalHeaders({ ':status': 100 });
    onRequest(new Http2Channel(stream, headers, lines, connection));
  });
  // Only a `tls.Server` clears this, and until then a session waits.
  server.emit('connection', Object.assign(connection.socket, { secureConnecting: false }));
  keepReading(connection.socket);
}

/**
 * A session stops reading while it writes, and Node never reports the end of a write to a client that has just gone.
 * Its exchanges would stay open for ever. No public call starts the reading again.
 */
function keepReading(socket: Socket): void {
  const native = socket as { _handle?: { readStart?: () => void } | null };
  const timer = setInterval(() => native._handle?.readStart?.(), 500).unref();
  socket.once('close', () => clearInterval(timer));
}

class Http2Channel implements Channel {
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderMap = {};
  readonly repeatedHeaders: string[] | undefined;
  #isEnded = false;

  constructor(
    private readonly stream: ServerHttp2Stream,
    sent: IncomingHttpHeaders,
    lines: string[],
    readonly connection: Connection,
  ) {
    this.method = sent[':method'] ?? 'GET';
    this.target = sent[':path'] ?? '/';
    // Under its HTTP/1.1 name, so that one stub fits on both protocols.
    if (sent[':authority']) this.headers.host = sent[':authority'];
    let names = 0;
    for (const name in sent) {
      names++;
      if (name[0] !== ':') this.headers[name] = sent[name] as string | string[];
    }
    // HTTP/2 may send each cookie on a line of its own, which is no repeated header.
    if (lines.length > 2 * names) this.repeatedHeaders = linesOf(lines, this.headers);
  }

  get protocol(): 'h2' {
    return 'h2';
  }

  get upload(): Readable | undefined {
    return this.stream.endAfterHeaders ? undefined : this.stream;
  }

  get body(): Writable {
    return this.stream;
  }

  writeContinue(): void {
    if (!this.#isGone) this.stream.additionalHeaders({ ':status': 100 });
  }

  writeHead(status: number, _statusText: string | undefined, headerList: string[]): void {
    const { headers, closes } = headOf(status, headerList);
    if (this.#isGone) return;
    try {
      this.stream.respond(headers);
    } catch (cause) {
      throw new InputError(`HTTP/2 cannot carry this reply: ${(cause as Error).message}.`, { cause });
    }
    if (closes) this.stream.session?.close();
  }

  /** A head is a frame of its own, and is on its way already. */
  flushHead(): void {}

  end(content?: string | Buffer): void {
    this.#isEnded = true;
    // Node has ended the stream with its head if the reply can have no body.
    if (!this.stream.writableEnded) this.stream.end(content, 'latin1');
  }

  onClose(listener: (isWhole: boolean) => void): void {
    const closed = (): void => listener(this.#isEnded && !this.stream.aborted);
    if (this.stream.destroyed) closed();
    else this.stream.once('close', closed);
  }

  breakStream(code = constants.NGHTTP2_INTERNAL_ERROR): void {
    // Once a body has begun, `close` would end it first, and the client would take it for whole.
    if (this.stream.headersSent) this.#afterWrites(() => this.stream.destroy(new Error('A fault')));
    else this.stream.close(code);
  }

  closeConnection(): void {
    this.connection.closing = true;
    this.#afterWrites(() => closeAfterWrites(this.connection));
  }

  /** Only Node's framing can write on the connection, so this is what a peer does that has met junk. */
  garble(): void {
    this.stream.session?.destroy(new Error('A fault'), constants.NGHTTP2_PROTOCOL_ERROR);
  }

  goAway(): void {
    const { session, id = 1 } = this.stream;
    // Node cannot name 0 as the last stream that was served, so a connection's first stream is refused by itself.
    if (id === 1) this.stream.close(constants.NGHTTP2_REFUSED_STREAM);
    session?.goaway(constants.NGHTTP2_NO_ERROR, Math.max(1, id - 2));
  }

  destroy(): void {
    this.stream.destroy(new Error('The reply was given up'));
  }

  get #isGone(): boolean {
    return this.stream.destroyed || this.stream.closed;
  }

  /** Frames leave at the end of a turn of the event loop, and data only as the client makes room for it. */
  #afterWrites(action: () => void): void {
    const later = (): void => void setImmediate(action);
    if (this.stream.writableLength === 0 || this.stream.writableEnded) later();
    else this.stream.write('', later);
  }
}

function linesOf(lines: string[], headers: HeaderMap): string[] {
  const isJoined = (name: string): boolean => name === 'cookie' || name === 'host';
  return [
    ...Object.keys(headers).flatMap((name) => (isJoined(name) ? [name, String(headers[name])] : [])),
    ...lines.filter((_, index) => !/^(:|cookie$|host$)/.test(lines[index - (index % 2)] ?? '')),
  ];
}

function headOf(status: number, headerList: string[]): { headers: OutgoingHttpHeaders; closes: boolean } {
  const headers: Record<string, number | string | string[]> = { ':status': status };
  let closes = false;
  for (let index = 0; index < headerList.length; index += 2) {
    const name = (headerList[index] as string).toLowerCase();
    const value = headerList[index + 1] as string;
    if (http1Headers.test(name)) closes ||= name === 'connection' && /\bclose\b/i.test(value);
    else headers[name] = Object.hasOwn(headers, name) ? [headers[name] as string | string[], value].flat() : value;
  }
  return { headers, closes };
}
