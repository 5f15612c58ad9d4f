import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { startServer, type MockServer, type ServerOptions } from '../../server/index.js';

const cleanUps: (() => unknown)[] = [];

/** Call inside a `describe`: whatever its tests start through this file is ended after each. */
export function cleanUpAfterEach() {
  afterEach(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  });
}

export const onCleanUp = (cleanUp: () => unknown) => void cleanUps.push(cleanUp);

export async function serve(options?: ServerOptions) {
  const server = await startServer(options);
  onCleanUp(() => server.stop());
  return server;
}

export function folderWith(files: Record<string, string | Buffer>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'backcourt-test-')));
  onCleanUp(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function call(server: MockServer, path: string, init?: RequestInit) {
  const response = await fetch(server.url(path), init);
  const text = await response.text();
  return { status: response.status, headers: response.headers, text, json: () => JSON.parse(text) };
}

export const textOf = async (...args: Parameters<typeof call>) => (await call(...args)).text;

/** Resolves when an exchange comes to be in a state. */
export function reaches(server: MockServer, state: string) {
  return new Promise((resolve) => server.on('exchange', (exchange) => exchange.state === state && resolve(exchange)));
}

/** A client that shows the bytes as they come, and how the connection ended. */
export class RawClient {
  received = '';
  /** `fin`, or the code of the socket's error. */
  readonly ended: Promise<string>;

  constructor(readonly socket: Socket) {
    onCleanUp(() => socket.destroy());
    socket.on('data', (bytes) => (this.received += bytes.toString('latin1')));
    this.ended = new Promise((resolve) => {
      socket.on('end', () => resolve('fin')).on('error', (error: NodeJS.ErrnoException) => resolve(String(error.code)));
    });
  }

  static to({ port }: { port: number }) {
    return new RawClient(connect({ port, host: '127.0.0.1', allowHalfOpen: true }));
  }

  send(line: string, headers: string[] = [], body = '') {
    const host = headers.some((header) => header.startsWith('Host:')) ? [] : ['Host: mock.test'];
    this.socket.write([`${line} HTTP/1.1`, ...host, ...headers, '', body].join('\r\n'));
    return this;
  }

  async until(pattern: RegExp) {
    while (!pattern.test(this.received)) await once(this.socket, 'data');
    return this.received;
  }

  /** Sends a last request, and gives everything that the server sent. */
  async last(line: string, headers: string[] = [], body = '') {
    await this.send(line, [...headers, 'Connection: close'], body).ended;
    return this.received;
  }

  get body() {
    return this.received.slice(this.received.indexOf('\r\n\r\n') + 4);
  }
}

export async function tunnel(server: MockServer, host: string) {
  const ca = await server.caCertificate();
  const socket = connect(server.port, '127.0.0.1');
  socket.write(`CONNECT ${host}:443 HTTP/1.1\r\nHost: ${host}:443\r\n\r\n`);
  await once(socket, 'data');
  return new RawClient(connectTls({ socket, host, servername: /^[\d.]+$/.test(host) ? undefined : host, ca }));
}
