import type * as Ws from 'ws';
import { InputError } from '../../common/errors.js';
import type { HeaderMap, StreamEnd } from '../../common/exchange/exchange.js';
import { lazyPackage } from '../../common/lazy.js';
import { show } from '../../common/show.js';
import { inMiB, limits } from '../model/limits.js';
import type { Rendered } from '../reply/render.js';
import type { Pipe, PipeListener, StreamData } from '../streams/pipe.js';
import type { Channel } from './channel.js';
import { closeAfterWrites, type Connection } from './connection.js';
import { HandshakeChannel } from './http1.js';

const ws = lazyPackage<typeof Ws>('ws');

/** What `ws` reports in place of a code that the client did not send. */
const noCode = 1005;
const noCloseFrame = 1006;
const handshakeHeaders = /^(connection|upgrade|sec-websocket-(accept|protocol|extensions))$/i;

/** Sends the 101. Throws an InputError, and sends nothing, if the request is no handshake that the reply can accept. */
export function acceptWebSocket(channel: Channel, protocol: string | undefined, rendered: Rendered): Pipe {
  if (!(channel instanceof HandshakeChannel)) {
    throw new InputError('Its reply is a WebSocket, but the request has no "Upgrade: websocket" on HTTP/1.1.');
  }
  const { WebSocketServer } = ws();
  const offered = String(channel.headers['sec-websocket-protocol'] ?? '').split(/\s*,\s*/);
  if (protocol !== undefined && !offered.includes(protocol)) {
    throw new InputError(`The client offers ${offered[0] ? show(offered) : 'no subprotocol'}, not ${show(protocol)}.`);
  }
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: limits.messageBytes,
    handleProtocols: () => protocol ?? offered[0] ?? false,
  });
  server.on('headers', (lines) => addHeaders(lines, rendered));
  server.on('wsClientError', ({ message }) => {
    throw new InputError(`The request is no WebSocket handshake: ${message}.`);
  });
  let pipe: Pipe | undefined;
  server.handleUpgrade(channel.incoming, channel.release(), Buffer.alloc(0), (socket) => {
    pipe = new SocketPipe(socket, channel.connection);
  });
  if (!pipe) throw new Error('The client has gone.');
  return pipe;
}

/** Adds the reply's headers to the handshake's, and leaves in its response just what is sent. */
function addHeaders(lines: string[], { headerList, response }: Rendered): void {
  const own: HeaderMap = {};
  for (const [name = '', value = ''] of lines.slice(1).map((line) => line.split(': '))) own[name.toLowerCase()] = value;
  const given = Object.entries(response.headers).filter(([name]) => !handshakeHeaders.test(name));
  response.headers = { ...own, ...Object.fromEntries(given) };
  headerList.forEach((name, index) => {
    if (index % 2 === 0 && !handshakeHeaders.test(name)) lines.push(`${name}: ${headerList[index + 1]}`);
  });
}

class SocketPipe implements Pipe {
  readonly kind = 'websocket';

  constructor(
    private readonly socket: Ws.WebSocket,
    private readonly connection: Connection,
  ) {}

  get unsentBytes(): number {
    return this.connection.socket.writableLength;
  }

  listen(listener: PipeListener): void {
    this.socket.on('message', (data: Buffer, isBinary) => listener.received(isBinary ? data : data.toString()));
    this.socket.on('close', (code, reason) => listener.ended(endByApp(code, reason.toString())));
    this.socket.on('error', (error: NodeJS.ErrnoException) => listener.ended(endByError(error)));
  }

  write(data: StreamData | undefined): void {
    if (data !== undefined) this.socket.send(data);
  }

  close(code?: number, reason?: string): void {
    this.socket.close(code, reason);
  }

  drop(): void {
    closeAfterWrites(this.connection);
  }

  /** What comes is thrown away, not left unread, so that the client's leaving is still noticed. */
  stall(): void {
    this.connection.socket.removeAllListeners('data').resume();
  }
}

function endByApp(code: number, reason: string): StreamEnd {
  if (code === noCloseFrame) return { by: 'app', how: 'drop' };
  return { by: 'app', how: 'close', ...(code !== noCode && { code }), ...(reason && { reason }) };
}

function endByError({ code, message }: NodeJS.ErrnoException): StreamEnd {
  if (code !== 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') return { by: 'app', how: 'drop', reason: message };
  const reason = `A message from the client is over the limit of ${inMiB(limits.messageBytes)}.`;
  return { by: 'server', how: 'limit', code: 1009, reason };
}
