import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { EnvironmentError } from '../../../common/errors.js';

export interface GatewayOptions {
  host: string;
  port: number;
  /** The harness's loopback ports. */
  ports: { control: number; mock: number };
  apk: string;
}

export interface Gateway {
  port: number;
  token: string;
  /** The path of the APK's URL. */
  apkPath: string;
  close(): Promise<void>;
}

const maxFirstLineBytes = 256;
const firstLineTimeoutMs = 10_000;
const refusal = 'HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\nConnection: close\r\n\r\n';

/**
 * The one port that a remote device and its node can reach. A connection's first line is `TOKEN control` or
 * `TOKEN mock`, and the rest is passed on to that port; or it is an HTTP request for `/TOKEN/app.apk`.
 */
export async function openGateway({ host, port, ports, apk }: GatewayOptions): Promise<Gateway> {
  const token = randomBytes(16).toString('base64url');
  const isToken = (text = ''): boolean =>
    Buffer.byteLength(text) === token.length && timingSafeEqual(Buffer.from(text), Buffer.from(token));
  const sockets = new Set<Socket>();
  const track = (socket: Socket): Socket => {
    sockets.add(socket);
    return socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
  };

  const route = (socket: Socket, line: string): void => {
    const [, method, pathToken] = /^(GET|HEAD) \/([^/]+)\/app\.apk HTTP\//.exec(line) ?? [];
    const [word, channel] = line.split(' ');
    if (isToken(pathToken)) sendApk(socket, apk, method === 'HEAD');
    else if (isToken(word) && (channel === 'control' || channel === 'mock')) {
      join(socket, track(connect({ host: '127.0.0.1', port: ports[channel], noDelay: true, allowHalfOpen: true })));
    } else socket.resume().end(refusal);
  };
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    // A stranger's connection is dropped when this runs out, whatever it sends.
    const timer = setTimeout(() => socket.destroy(), firstLineTimeoutMs);
    track(socket).on('close', () => clearTimeout(timer));
    onFirstLine(socket, (line) => {
      route(socket, line);
      if (!socket.writableEnded) clearTimeout(timer);
    });
  });
  await once(server.listen(port, host), 'listening').catch((cause: Error) => {
    throw new EnvironmentError(`The remote device cannot be served: ${cause.message}. Change --advertise.`, { cause });
  });

  return {
    port: (server.address() as AddressInfo).port,
    token,
    apkPath: `/${token}/app.apk`,
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** Leaves the socket paused, with whatever follows the line still to be read. */
function onFirstLine(socket: Socket, use: (line: string) => void): void {
  let received = Buffer.alloc(0);
  const giveUp = (): void => void socket.end();
  socket.on('end', giveUp);
  socket.on('data', function collect(chunk: Buffer) {
    received = Buffer.concat([received, chunk]);
    const end = received.indexOf('\n');
    if (end < 0 && received.length <= maxFirstLineBytes) return;
    socket.off('data', collect).off('end', giveUp).pause();
    socket.unshift(received.subarray(end + 1));
    use(received.toString('latin1', 0, Math.max(end, 0)));
  });
}

/** A reset is passed on as a reset, because the mock sends one as a fault. */
function join(device: Socket, harness: Socket): void {
  for (const [from, to] of [
    [device, harness],
    [harness, device],
  ] as const) {
    from.on('error', () => (to.destroyed || to.connecting ? to.destroy() : to.resetAndDestroy())).pipe(to);
  }
}

function sendApk(socket: Socket, apk: string, headOnly: boolean): void {
  const size = statSync(apk, { throwIfNoEntry: false })?.size ?? 0;
  const type = 'application/vnd.android.package-archive';
  socket
    .resume()
    .write(`HTTP/1.1 200 OK\r\nContent-Type: ${type}\r\nContent-Length: ${size}\r\nConnection: close\r\n\r\n`);
  if (headOnly) socket.end();
  else pipeline(createReadStream(apk), socket, () => undefined);
}
