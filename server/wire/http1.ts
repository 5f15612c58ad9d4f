import { createServer, IncomingMessage, ServerResponse, type Server } from 'node:http';
import type { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import type { HeaderMap } from '../../common/exchange/exchange.js';
import type { Channel } from './channel.js';
import { closeAfterWrites, type Connection } from './connection.js';

export class Http1Channel implements Channel {
  constructor(
    readonly incoming: IncomingMessage,
    readonly outgoing: ServerResponse,
    readonly connection: Connection,
  ) {}

  get protocol(): 'http1' {
    return 'http1';
  }

  get method(): string {
    return this.incoming.method ?? 'GET';
  }

  get target(): string {
    return this.incoming.url ?? '/';
  }

  get headers(): HeaderMap {
    return this.incoming.headers as HeaderMap;
  }

  get repeatedHeaders(): string[] | undefined {
    const { rawHeaders, headers } = this.incoming;
    return rawHeaders.length > 2 * Object.keys(headers).length ? rawHeaders : undefined;
  }

  get upload(): Readable | undefined {
    const { headers } = this.incoming;
    return (headers['content-length'] ?? headers['transfer-encoding']) === undefined ? undefined : this.incoming;
  }

  get body(): Writable {
    return this.outgoing;
  }

  writeContinue(): void {
    this.outgoing.writeContinue();
  }

  writeHead(status: number, statusText: string | undefined, headerList: string[]): void {
    this.outgoing.writeHead(status, statusText, headerList);
  }

  flushHead(): void {
    this.outgoing.flushHeaders();
  }

  end(content?: string | Buffer): void {
    this.outgoing.end(content, 'latin1');
  }

  onClose(listener: (isWhole: boolean) => void): void {
    const closed = (): void => listener(this.outgoing.writableFinished);
    if (this.connection.socket.destroyed) closed();
    else this.outgoing.once('close', closed);
  }

  breakStream(): void {
    this.closeConnection();
  }

  closeConnection(): void {
    // Reading on keeps the kernel from turning the FIN into a reset.
    this.incoming.resume();
    closeAfterWrites(this.connection);
  }

  garble(text: string): void {
    this.connection.socket.write(text, 'latin1');
    this.closeConnection();
  }

  goAway(): void {
    this.closeConnection();
  }

  destroy(): void {
    this.connection.tcp.destroy();
  }
}

/** A WebSocket's handshake. Node has let go of its socket, so a plain reply to it is the connection's last. */
export class HandshakeChannel extends Http1Channel {
  readonly #leave = (): void => void this.connection.socket.destroy();

  constructor(incoming: IncomingMessage, connection: Connection, head: Buffer) {
    super(incoming, new ServerResponse(incoming), connection);
    const { socket } = connection;
    if (head.length > 0) socket.unshift(head);
    this.outgoing.shouldKeepAlive = false;
    this.outgoing.assignSocket(socket);
    this.outgoing.once('finish', () => this.closeConnection());
    socket.on('drain', () => this.outgoing.emit('drain')).once('end', this.#leave);
  }

  /** Hands the socket over to the WebSocket. */
  release(): Socket {
    return this.connection.socket.off('end', this.#leave);
  }
}

/**
 * Node takes every request with an Upgrade header out of HTTP, body and all, once anything listens for upgrades.
 * Java's client and curl offer `h2c` on ordinary requests, so only a tunnel and a WebSocket may count.
 */
class Incoming extends IncomingMessage {
  declare private asksUpgrade: boolean;

  get upgrade(): boolean {
    if (!this.asksUpgrade) return false;
    if (this.method === 'CONNECT') return true;
    const { upgrade = '', 'content-length': length = '0', 'transfer-encoding': coding } = this.headers;
    return upgrade.toLowerCase() === 'websocket' && length === '0' && coding === undefined;
  }

  set upgrade(asks: boolean) {
    this.asksUpgrade = asks;
  }
}

/** It never listens: sockets are handed to it. No timeouts, since a held reply must last as long as the test wants. */
export const createHttp1 = (): Server =>
  createServer({
    IncomingMessage: Incoming,
    keepAliveTimeout: 0,
    requestTimeout: 0,
    requireHostHeader: false,
    maxHeaderSize: 65_536,
  });
