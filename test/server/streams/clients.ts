import { on, once } from 'node:events';
import { connect as connectHttp2, type ClientHttp2Session, type OutgoingHttpHeaders } from 'node:http2';
import { connect } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { WebSocket, type ClientOptions } from 'ws';
import type { MockServer } from '../../../server/index.js';
import { onCleanUp } from '../support.js';

/** TLS to api.example.test, through the server as a proxy. */
export async function secureTunnel(server: MockServer, ALPNProtocols?: string[]) {
  const ca = await server.caCertificate();
  const socket = connect(server.port, '127.0.0.1');
  socket.write('CONNECT api.example.test:443 HTTP/1.1\r\n\r\n');
  await once(socket, 'data');
  const secure = connectTls({ socket, servername: 'api.example.test', ca, ALPNProtocols });
  await once(secure, 'secureConnect');
  onCleanUp(() => secure.destroy());
  return secure;
}

export function socketTo(url: string, options: ClientOptions = {}, protocols: string[] = []) {
  const socket = new WebSocket(url, protocols, options);
  onCleanUp(() => socket.terminate());
  const messages = on(socket, 'message');
  socket.on('error', () => {});
  const closed = new Promise((resolve) => socket.on('close', (code, reason) => resolve([code, String(reason)])));
  const opened = once(socket, 'open');
  opened.catch(() => {});
  async function next() {
    const [data, isBinary] = (await messages.next()).value;
    return isBinary ? data : String(data);
  }
  return { socket, opened, closed, next };
}

export async function http2To(server: MockServer) {
  const secure = await secureTunnel(server, ['h2']);
  const session = connectHttp2('https://api.example.test', { createConnection: () => secure });
  onCleanUp(() => session.destroy());
  return session.on('error', () => {});
}

/** Gives all that came, and the code with which the stream ended. */
export async function ask(session: ClientHttp2Session, path: string, headers: OutgoingHttpHeaders = {}, body?: string) {
  const stream = session.request({ ':path': path, ':method': body === undefined ? 'GET' : 'POST', ...headers });
  const result = { status: undefined as number | undefined, headers: {} as Record<string, unknown>, text: '', code: 0 };
  stream.on('response', (head) => Object.assign(result, { status: head[':status'], headers: head }));
  stream.on('data', (bytes) => (result.text += bytes)).on('error', () => {});
  if (body !== undefined) stream.end(body);
  await new Promise((resolve) => stream.on('close', resolve));
  return { ...result, code: stream.rstCode };
}
