import { once } from 'node:events';
import { createServer as createHttpServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { EnvironmentError } from '../../common/errors.js';
import type { Arrival } from '../model/request.js';
import type { FaultKind } from '../model/types.js';
import type { Authority } from './authority.js';
import { keepTickShape } from './tick-shape.js';

export interface Connection {
  readonly id: number;
  /** The TCP socket, under any tunnel and TLS. */
  readonly tcp: Socket;
  /** Shared by its requests. */
  readonly arrival: Arrival;
  requests: number;
  secure?: boolean;
  /** Its input was shut down, so a further request is met with a reset. */
  inputClosed?: boolean;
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

export interface ListenerHooks {
  request(incoming: IncomingMessage, outgoing: ServerResponse, connection: Connection): void;
  /** Returns, and journals, a fault of one of these kinds if one is due. */
  fault(kinds: readonly FaultKind[], connection: Connection, host?: string): FaultKind | undefined;
}

const tlsHandshakeRecord = 0x16;
const fatalHandshakeFailureAlert = Buffer.from([0x15, 0x03, 0x03, 0x00, 0x02, 0x02, 0x28]);
const ignoreError = (): void => {};

/** One port for plain HTTP, proxy requests, CONNECT tunnels and direct TLS, told apart by their first byte. */
export class Listener {
  /** Destroys new connections as they come. */
  refusing = false;
  /** When set, faults at the start of a connection wait for its first bytes, and spare those that pass this test. */
  exempt: ((first: Buffer) => boolean) | undefined;
  readonly #tcp = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => this.#accept(socket));
  // No timeouts: a held reply or an idle connection must last for as long as the test wants.
  readonly #http = createHttpServer({
    keepAliveTimeout: 0,
    requestTimeout: 0,
    requireHostHeader: false,
    maxHeaderSize: 65_536,
  });
  readonly #open = new Set<Connection>();
  readonly #connections = new WeakMap<object, Connection>();
  readonly closed = new Promise<void>((resolve) => this.#tcp.once('close', resolve));
  #accepted = 0;
  #authority: Promise<Authority> | undefined;

  constructor(private readonly hooks: ListenerHooks) {
    keepTickShape();
    const connectionOf = (socket: object): Connection => this.#connections.get(socket) as Connection;
    this.#http.on('request', (incoming, outgoing) => {
      const connection = connectionOf(incoming.socket);
      if (connection.inputClosed) connection.tcp.resetAndDestroy();
      else hooks.request(incoming, outgoing, connection);
    });
    this.#http.on('connect', (incoming: IncomingMessage, socket: Socket, head: Buffer) => {
      const connection = connectionOf(socket);
      connection.tunnel = incoming.url;
      // The probe opens a tunnel in this way on a socket whose client believes that it has no proxy.
      if (incoming.headers['x-backcourt-answer'] !== 'none')
        socket.write('HTTP/1.1 200 Connection Established\r\n\r\n');
      if (head.length > 0) socket.unshift(head);
      this.#sniff(socket, connection);
    });
  }

  async listen(port: number, host: string): Promise<number> {
    try {
      await once(this.#tcp.listen(port, host), 'listening');
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      const reason = code === 'EADDRINUSE' ? 'it is in use. Stop what holds it, or choose another port' : message;
      throw new EnvironmentError(`The server cannot listen on ${host}:${port}: ${reason}.`, { cause });
    }
    return (this.#tcp.address() as AddressInfo).port;
  }

  authority(): Promise<Authority> {
    return (this.#authority ??= import('./authority.js').then(({ Authority }) => Authority.open()));
  }

  get stalledCount(): number {
    return [...this.#open].filter(({ stalled }) => stalled).length;
  }

  closeConnections(): void {
    for (const { tcp, admin } of this.#open) if (!admin) tcp.destroy();
  }

  async close(): Promise<void> {
    if (this.#tcp.listening) this.#tcp.close();
    for (const { tcp } of this.#open) tcp.destroy();
    await this.closed;
  }

  #accept(tcp: Socket): void {
    tcp.on('error', ignoreError);
    if (this.refusing) return void tcp.destroy();
    const connection: Connection = {
      id: ++this.#accepted,
      tcp,
      arrival: { clientIp: tcp.remoteAddress },
      requests: 0,
      origin: '',
    };
    this.#open.add(connection);
    tcp.once('close', () => this.#open.delete(connection));
    if (this.exempt) this.#sniff(tcp, connection, (first) => this.exempt?.(first) || !this.#faultAtStart(connection));
    else if (!this.#faultAtStart(connection)) this.#sniff(tcp, connection);
  }

  #faultAtStart(connection: Connection): boolean {
    const fault = this.hooks.fault(['close-at-start', 'stall-at-start'], connection);
    if (fault === 'close-at-start') connection.tcp.resume().end();
    connection.stalled = fault === 'stall-at-start';
    return fault !== undefined;
  }

  #sniff(socket: Socket, connection: Connection, admit?: (first: Buffer) => boolean): void {
    socket.once('readable', () => {
      const first = socket.read() as Buffer | null;
      if (!first) return void socket.destroy();
      if (admit && !admit(first)) return;
      socket.unshift(first);
      if (first[0] !== tlsHandshakeRecord) return this.#serve(socket, connection);
      this.#secure(socket, connection).catch((error: Error) => {
        process.emitWarning(error);
        socket.destroy();
      });
    });
  }

  async #secure(socket: Socket, connection: Connection): Promise<void> {
    const host = connection.tunnel?.replace(/:\d+$|[[\]]/g, '') ?? connection.tcp.localAddress ?? 'localhost';
    if (this.hooks.fault(['fail-handshake'], connection, host)) {
      return void socket.resume().end(fatalHandshakeFailureAlert);
    }
    const [authority, { TLSSocket }] = await Promise.all([this.authority(), import('node:tls')]);
    const secureContext = await authority.contextFor(host);
    if (socket.destroyed) return;
    const secure = new TLSSocket(socket, {
      isServer: true,
      secureContext,
      ALPNProtocols: ['http/1.1'],
      SNICallback: (name, done) => void authority.contextFor(name).then((context) => done(null, context), done),
    });
    connection.secure = true;
    this.#serve(secure.on('error', ignoreError), connection);
  }

  #serve(socket: Socket, connection: Connection): void {
    connection.host = undefined;
    this.#connections.set(socket, connection);
    this.#http.emit('connection', socket);
    socket.resume();
  }
}
