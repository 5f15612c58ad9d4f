// Sends the requests of requests.yaml over a bare socket, so that framing and faults are seen as they are.
import assert from 'node:assert/strict';
import { connect } from 'node:net';
import { gunzipSync } from 'node:zlib';
import { importExport, type Release } from './checkout.js';

interface Request {
  send: string;
  headers?: Record<string, string>;
  body?: string;
  /** The least time that the answer takes. */
  atLeastMs?: number;
  /** How far the server's clock is moved first. */
  advanceSeconds?: number;
  /** The tokens in its answer are not used later. */
  forget?: boolean;
}

const jwt = /eyJ[\w-]+\.[\w-]+\.[\w-]+/g;
const refreshToken = /(?<="renew":")[^"]+/g;
const variables = { $ACCESS: jwt, $REFRESH: refreshToken, $ETAG: /(?<=^etag: ).*/gim };

export function requestsFor(release: Release, folder: string): Request[] {
  return release.read('requests.yaml')[folder].map((entry) => (typeof entry === 'string' ? { send: entry } : entry));
}

/** What a server that is started on this folder of the release answers. */
export async function answersOf(release: Release, folder: string) {
  const { startServer } = await importExport('./server');
  const server = await startServer({ fixtures: [release.path(folder)] });
  try {
    return await sendAll(server.port, requestsFor(release, folder), (ms) => server.clock.advance(ms));
  } finally {
    await server.stop();
  }
}

export async function sendAll(port: number, requests: Request[], advance?: (ms: number) => void) {
  const values: Record<string, string> = {};
  const fill = (text: string) => text.replace(/\$[A-Z]+/g, (name) => values[name]);
  const answers = [];
  for (const request of requests) {
    const { send, headers = {}, body = '', atLeastMs = 0 } = request;
    if (request.advanceSeconds) advance!(request.advanceSeconds * 1000);
    const host = /:\/\/([^/]+)/.exec(send)?.[1] ?? 'api.example.test';
    const fields = { Host: host, Connection: 'close', 'Content-Length': fill(body).length, ...headers };
    const head = [`${send} HTTP/1.1`, ...Object.entries(fields).map(([name, value]) => `${name}: ${value}`)];

    const startedAt = performance.now();
    const { bytes, ending } = await exchange(port, fill(`${head.join('\r\n')}\r\n\r\n${body}`));
    assert.ok(performance.now() - startedAt >= atLeastMs, `${send} was answered in under ${atLeastMs} ms.`);

    for (const [name, pattern] of Object.entries(request.forget ? {} : variables)) {
      values[name] = bytes.match(pattern)?.[0] ?? values[name];
    }
    answers.push({ request: send, ...describe(bytes), ending });
  }
  return answers;
}

function exchange(port: number, request: string): Promise<{ bytes: string; ending: string }> {
  return new Promise((done) => {
    let bytes = '';
    const socket = connect(port, '127.0.0.1').setEncoding('latin1');
    socket.on('data', (more) => (bytes += more));
    socket.on('error', (error: NodeJS.ErrnoException) => done({ bytes, ending: String(error.code) }));
    socket.on('end', () => done({ bytes, ending: 'closed' }));
    socket.write(request, 'latin1');
  });
}

/** Leaves out what differs from run to run: dates, tokens, and the bytes that zlib chose. */
function describe(bytes: string) {
  const [head, ...rest] = bytes.split('\r\n\r\n');
  const sent = rest.join('\r\n\r\n');
  const plain = /^content-encoding: gzip/im.test(head) ? gunzipSync(Buffer.from(sent, 'latin1')).toString() : sent;
  const date = Date.parse(/^date: (.*)/im.exec(head)?.[1] ?? '');
  const [status, ...headers] = head
    .replace(/(?<=^expires: ).*/im, (expires) => `in ${Math.round((Date.parse(expires) - date) / 60_000)} minutes`)
    .split('\r\n')
    .map((line) => line.replace(/^[^:]+:/, (name) => name.toLowerCase()));
  const body = plain.replace(jwt, describeToken).replace(refreshToken, 'REFRESH');
  const lasting = headers.filter((line) => body === sent || !line.startsWith('content-length:'));
  const undated = (text: string) => text.replace(/\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT/g, 'DATE');
  return { status, headers: lasting.map(undated).sort(), body: undated(body) };
}

function describeToken(token: string): string {
  const [header, claims] = token.split('.', 2).map((part) => JSON.parse(Buffer.from(part, 'base64url').toString()));
  const lasting = Object.entries(claims).filter(([name]) => !['iat', 'exp', 'jti', 'sid'].includes(name));
  return `JWT ${header.alg} for ${claims.exp - claims.iat} s, ${lasting.sort().join(' ')}`;
}
