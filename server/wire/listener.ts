import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { EnvironmentError } from '../../common/errors.js';
import type { FaultKind } from '../model/types.js';
import type { Authority } from './authority.js';
import type { Channel } from './channel.js';
import type { Connection } from './connection.js';
import { createHttp1, HandshakeChannel, Http1Channel } from './http1.js';
import { keepTickShape } from './tick-shape.js';

export interface ListenerHooks {
  request(channel: Channel): void;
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
  readonly #http = createHttp1();
  readonly #open = new Set<Connection>();
  readonly #connections = new WeakMap<object, Connection>();
  readonly closed = new Promise<void>((resolve) => this.#tcp.once('close', resolve));
  #accepted = 0;
  #authority: Promise<Authority> | undefined;

  constructor(
    private readonly hooks: ListenerHooks,
    private readonly offersHttp2 = false,
  ) {
    keepTickShape();
    const connectionOf = (socket: object): Connection => this.#connections.get(socket) as Connection;
    this.#http.on('request', (incoming, outgoing) => {
      this.#request(new Http1Channel(incoming, outgoing, connectionOf(incoming.socket)));
    });
    this.#http.on('upgrade', (incoming: IncomingMessage, socket: Socket, head: Buffer) => {
      this.#request(new HandshakeChannel(incoming, connectionOf(socket), head));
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

  get connections(): Connection[] {
    return [...this.#open];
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

  #request(channel: Channel): void {
    if (channel.connection.inputClosed) channel.connection.tcp.resetAndDestroy();
    else if (!channel.connection.closing) this.hooks.request(channel);
  }

  #accept(tcp: Socket): void {
    tcp.on('error', ignoreError);
    if (this.refusing) return void tcp.destroy();
    const connection: Connection = {
      id: ++this.#accepted,
      tcp,
      socket: tcp,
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
    const http2 = this.offersHttp2 ? await import('./http2.js') : undefined;
    if (socket.destroyed) return;
    const secure = new TLSSocket(socket, {
      isServer: true,
      secureContext,
      ALPNProtocols: http2 ? ['h2', 'http/1.1'] : ['http/1.1'],
      SNICallback: (name, done) => void authority.contextFor(name).then((context) => done(null, context), done),
    });
    connection.secure = true;
    secure.on('error', ignoreError);
    // TLS is not told of a FIN that came before it took the socket.
    socket.once('end', () => secure.destroy());
    if (!http2) return this.#serve(secure, connection);
    // HTTP/1.1 minds a client's FIN by itself. Nothing else would close a socket that may be half open.
    const leave = (): void => void secure.destroy();
    secure.once('end', leave).once('secure', () => {
      if (secure.alpnProtocol !== 'h2') return this.#serve(secure.off('end', leave), connection);
      Object.assign(connection, { socket: secure, host: undefined });
      http2.serveHttp2(connection, (channel) => this.#request(channel));
    });
  }

  #serve(socket: Socket, connection: Connection): void {
    connection.socket = socket;
    connection.host = undefined;
    this.#connections.set(socket, connection);
    this.#http.emit('connection', socket);
    socket.resume();
  }
}
