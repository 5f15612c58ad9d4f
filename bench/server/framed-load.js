// Load generators for HTTP/2 and WebSocket, on bare sockets for the same reason as load.js.
import { once } from 'node:events';
import { connect } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { bodyOf, indexes, pathOf } from './stubs.js';

const inFlight = 16;
const h2 = { data: 0, headers: 1, reset: 3, settings: 4, goAway: 7, windowUpdate: 8, endStream: 1, endHeaders: 4 };

/** `drive` calls `answered` for each answer, and stops asking once that returns false. Returns answers a second. */
async function rateOf(connections, { ms = Infinity, requests = Infinity }, drive) {
  const began = performance.now();
  let count = 0;
  const answered = () => ++count < requests && performance.now() - began < ms;
  await Promise.all(indexes(connections).map(() => new Promise((resolve, reject) => drive(answered, resolve, reject))));
  return count / ((performance.now() - began) / 1000);
}

function frame(type, flags, stream, payload = Buffer.alloc(0)) {
  const head = Buffer.from([0, 0, 0, type, flags, 0, 0, 0, 0]);
  head.writeUIntBE(payload.length, 0, 3);
  head.writeUInt32BE(stream, 5);
  return Buffer.concat([head, payload]);
}

/** Four connections, each with four streams in flight. */
export function loadHttp2({ port, count }, limit) {
  // HPACK by its static table: GET, https, and then the path and the authority as literals.
  const literal = (index, text) => [index, text.length, ...Buffer.from(text)];
  const blocks = indexes(count).map((i) =>
    Buffer.from([0x82, 0x87, ...literal(4, pathOf(i)), ...literal(1, 'localhost')]),
  );
  const statusOk = 0x88;
  return rateOf(4, limit, (answered, resolve, reject) => {
    const options = { port, host: '127.0.0.1', servername: 'localhost', ALPNProtocols: ['h2'] };
    const socket = connectTls({ ...options, rejectUnauthorized: false }).setNoDelay();
    let stream = -1;
    let open = 0;
    let rest = Buffer.alloc(0);
    const ask = () => (
      open++,
      frame(h2.headers, h2.endStream | h2.endHeaders, (stream += 2), blocks[(stream >> 1) % count])
    );
    const widestWindow = frame(h2.windowUpdate, 0, 0, Buffer.from([0x7f, 0, 0, 0]));
    const preface = [Buffer.from('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'), frame(h2.settings, 0, 0), widestWindow];
    socket.write(Buffer.concat([...preface, ...indexes(inFlight / 4).map(ask)]));
    socket.on('error', reject).on('data', (bytes) => {
      const out = [];
      rest = rest.length > 0 ? Buffer.concat([rest, bytes]) : bytes;
      while (rest.length >= 9 && rest.length >= 9 + rest.readUIntBE(0, 3)) {
        const [type, flags] = [rest[3], rest[4]];
        const isWrong = type === h2.reset || type === h2.goAway || (type === h2.headers && rest[9] !== statusOk);
        if (isWrong) return reject(new Error(`The server sent ${rest.toString('hex', 0, 20)}.`));
        if (type === h2.settings && flags === 0) out.push(frame(h2.settings, 1, 0));
        if (type === h2.data && flags & h2.endStream) {
          open--;
          if (answered()) out.push(ask());
        }
        rest = rest.subarray(9 + rest.readUIntBE(0, 3));
      }
      if (open === 0) resolve(socket.destroy());
      else if (out.length > 0) socket.write(Buffer.concat(out));
    });
  });
}

/** Sixteen WebSockets, each with one text message of 1 KiB in flight. */
export function loadWebSocket({ port }, limit) {
  const text = Buffer.from(bodyOf(0));
  const message = Buffer.concat([Buffer.from([0x81, 0xfe, text.length >> 8, text.length & 255, 0, 0, 0, 0]), text]);
  const echoBytes = 4 + text.length;
  const upgrade = ['Connection: Upgrade', 'Upgrade: websocket', 'Sec-WebSocket-Version: 13'];
  const head = ['GET /echo HTTP/1.1', 'Host: 127.0.0.1', ...upgrade, `Sec-WebSocket-Key: ${'A'.repeat(22)}==`, '', ''];
  return rateOf(inFlight, limit, async (answered, resolve, reject) => {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', reject);
    socket.write(head.join('\r\n'));
    const [reply] = await once(socket, 'data');
    if (!reply.includes(' 101 ')) return reject(new Error(String(reply)));
    let received = 0;
    socket.on('data', (bytes) => {
      if ((received += bytes.length) % echoBytes > 0) return;
      if (answered()) socket.write(message);
      else resolve(socket.destroy());
    });
    socket.write(message);
  });
}
