import { connect } from 'node:net';
import { gunzipSync } from 'node:zlib';

export interface Ask {
  method?: string;
  /** As it goes on the wire. An absolute URL makes a proxy request. */
  url: string;
  headers?: Record<string, string | string[]>;
  body?: string | Buffer;
}

export interface Heard {
  /** 0 when no HTTP reply came. */
  status: number;
  statusText: string;
  headers: Record<string, string[]>;
  body: Buffer;
  /** `fin`, or the code of the socket's error. */
  ended: string;
}

/** One request on a socket of its own, so that no client library tidies the URL or joins header lines. */
export function ask(port: number, { method = 'GET', url, headers = {}, body }: Ask) {
  const others = Object.entries(headers).filter(([name]) => name.toLowerCase() !== 'connection');
  const all = { Host: 'mock.test', ...Object.fromEntries(others), Connection: 'close' };
  const lines = Object.entries(all).flatMap(([name, values]) => [values].flat().map((value) => `${name}: ${value}`));
  if (body !== undefined) lines.push(`Content-Length: ${Buffer.byteLength(body)}`);
  const socket = connect(port, '127.0.0.1');
  socket.write(
    Buffer.concat([Buffer.from([`${method} ${url} HTTP/1.1`, ...lines, '', ''].join('\r\n')), Buffer.from(body ?? '')]),
  );
  socket.setTimeout(10_000, () => socket.destroy(Object.assign(new Error('No reply'), { code: 'ETIMEDOUT' })));
  const pieces: Buffer[] = [];
  return new Promise<Heard>((resolve) => {
    const end = (ended: string) => resolve({ ...parse(Buffer.concat(pieces)), ended });
    socket.on('data', (piece) => pieces.push(piece)).on('end', () => end('fin'));
    // A stub's own `Connection: keep-alive` keeps the socket open after a whole reply.
    socket.on('data', () => isWhole(Buffer.concat(pieces).toString('latin1')) && (end('fin'), socket.destroy()));
    socket.on('error', (error: NodeJS.ErrnoException) => end(String(error.code)));
  });
}

function isWhole(text: string) {
  const bodyStart = text.indexOf('\r\n\r\n') + 4;
  const head = text.slice(0, bodyStart);
  if (!/^connection: keep-alive/im.test(head)) return false;
  if (/^transfer-encoding/im.test(head)) return text.endsWith('\r\n0\r\n\r\n');
  return text.length - bodyStart >= Number(/^content-length: (\d+)/im.exec(head)?.[1] ?? 0);
}

function parse(bytes: Buffer) {
  const headEnd = bytes.indexOf('\r\n\r\n');
  const [first = '', ...lines] = bytes.toString('latin1', 0, Math.max(0, headEnd)).split('\r\n');
  const [, status = 0, statusText = ''] = /^HTTP\/1\.1 (\d+) ?(.*)/.exec(first) ?? [];
  const headers: Record<string, string[]> = {};
  for (const line of status ? lines : []) {
    (headers[line.slice(0, line.indexOf(':')).toLowerCase()] ??= []).push(line.slice(line.indexOf(':') + 1).trim());
  }
  let body = status ? bytes.subarray(headEnd + 4) : Buffer.alloc(0);
  if (headers['transfer-encoding']) body = unchunked(body);
  if (headers['content-encoding']?.[0] === 'gzip' && body.length > 0) body = gunzipSync(body);
  return { status: Number(status), statusText, headers, body };
}

function unchunked(rest: Buffer) {
  const chunks: Buffer[] = [];
  for (let size; (size = parseInt(rest.toString('latin1', 0, 10), 16)) > 0;) {
    const start = rest.indexOf('\r\n') + 2;
    chunks.push(rest.subarray(start, start + size));
    rest = rest.subarray(start + size + 2);
  }
  return Buffer.concat(chunks);
}

const transport = /^(date|connection|keep-alive|content-length|transfer-encoding|matched-stub-(id|name))$/;

/** What two servers must agree on. Each words its own misses and failures. */
export function essence({ status, headers, body, ended }: Heard) {
  if (status === 0) return { status, ended };
  const isOwnText =
    status === 404 &&
    !headers['matched-stub-id'] &&
    /^(No stub answers|\s*Request was not matched|No response could|$)/.test(`${body}`);
  if (isOwnText || status === 500) return { status };
  const kept = Object.entries(headers).filter(([name]) => !transport.test(name));
  return { status, headers: Object.fromEntries(kept.sort()), body: body.toString('latin1') };
}
