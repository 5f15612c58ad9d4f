// A load generator on bare sockets. A general one costs more per request than the fastest servers here, and would hide their differences.
import { connect } from 'node:net';
import { indexes, lastByte } from './stubs.js';

const connections = 16;
/** A prime, so that every stub is asked for in turn, but not in the order in which they were added. */
const stride = 7919;
let turn = 0;

function messageOf({ method, path, headers, body = '' }, moreHeaders) {
  const all = { Host: '127.0.0.1', 'User-Agent': 'bench', Accept: '*/*', ...headers, ...moreHeaders };
  if (body) all['Content-Length'] = Buffer.byteLength(body);
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}`);
  return Buffer.from([`${method} ${path} HTTP/1.1`, ...lines, '', body].join('\r\n'));
}

/** Asks as OkHttp and Android's own client do. The bare map takes no notice, and sends plain text. */
export const loadGzip = (server, limit) => load(server, limit, { 'Accept-Encoding': 'gzip' });

/** A gzip stream ends with the highest byte of its text's length. */
const endsReply = (byte) => byte === lastByte.charCodeAt(0) || byte === 0;

/** Keeps one request in flight on each connection, until the time or the count is used up. Returns requests a second. */
export async function load({ port, count, kind }, { ms = Infinity, requests = Infinity }, headers = {}) {
  const messages = indexes(count).map((index) => messageOf(kind.request(index), headers));
  const began = performance.now();
  let answered = 0;
  const drive = (resolve, reject) => {
    let atStart = true;
    const ask = () => socket.write(messages[(turn = (turn + stride) % count)]);
    const callback = (length, bytes) => {
      if (atStart && bytes.toString('latin1', 9, 12) !== '200')
        return reject(new Error(bytes.toString('latin1', 0, length)));
      atStart = endsReply(bytes[length - 1]);
      if (!atStart) return;
      if (++answered < requests && performance.now() - began < ms) return void ask();
      resolve(socket.destroy());
    };
    const socket = connect(
      { port, host: '127.0.0.1', noDelay: true, onread: { buffer: Buffer.alloc(8192), callback } },
      ask,
    );
    socket.on('error', reject).on('end', () => reject(new Error('The server closed a connection.')));
  };
  await Promise.all(indexes(connections).map(() => new Promise(drive)));
  return answered / ((performance.now() - began) / 1000);
}
