import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import { InputError } from '../../common/errors.js';
import { drawDelayMs } from '../model/delay.js';
import { faultScopes, type FaultKind } from '../model/fault-kinds.js';
import type { Random } from '../model/random.js';
import { scriptOf } from '../model/stream-fields.js';
import type { Reply } from '../model/types.js';
import type { Rendered } from '../reply/render.js';
import { faultKind } from '../reply/validate.js';
import type { Pipe } from '../streams/pipe.js';
import type { Channel } from './channel.js';
import { EventPipe } from './event-stream.js';
import { HandshakeChannel } from './http1.js';
import { cut } from './pace.js';
import { acceptWebSocket } from './websocket.js';

export interface ReplyContext {
  channel: Channel;
  /** Fires when the client has gone or the server was reset. */
  signal: AbortSignal;
  random: Random;
  /** Rejects when the signal fires. */
  pause: (ms: number) => Promise<void>;
  onHead(): void;
  stopServer(): void;
}

const junk = '\x00\xff\xfe not HTTP \x07\x1b\x80\r\n\r\n';
const refusedStream = 7;

function refuseFault(fault: FaultKind, { protocol }: Channel): never {
  const way =
    protocol === 'h2'
      ? 'has no meaning on HTTP/2. Use "truncate" or "close-at-end", or turn off the option http2'
      : 'needs HTTP/2, but the request came by HTTP/1.1. It takes the option http2, HTTPS and a client that offers it, as docs/clients.md lists';
  throw new InputError(`The fault ${fault} ${way}.`);
}

/**
 * Plays one reply: its delays, its bytes and its fault. Of a stream it sends only the head, and gives the pipe.
 * Rejects when the signal fires first, or with an InputError, before anything is sent, if the channel cannot carry it.
 */
export async function writeReply(context: ReplyContext, reply: Reply, rendered: Rendered): Promise<Pipe | void> {
  const { channel, signal, random, pause } = context;
  const { connection } = channel;
  const fault = faultKind(reply);
  const scope = fault && (faultScopes[fault][channel.protocol] ?? refuseFault(fault, channel));
  await pause(drawDelayMs(reply.delayMs, random));
  switch (fault) {
    case 'close':
    case 'close-during-upload':
    case 'close-at-start':
    case 'fail-handshake':
      return channel.closeConnection();
    case 'reset':
      return void connection.tcp.resetAndDestroy();
    case 'junk':
      return channel.garble(junk);
    case 'stall':
    case 'stall-at-start':
      return pause(Infinity);
    case 'reset-stream':
      return channel.breakStream(typeof reply.fault === 'object' ? reply.fault.code : undefined);
    case 'refuse-stream':
      return channel.breakStream(refusedStream);
    case 'goaway':
      return channel.goAway();
  }
  if (reply.webSocket) {
    const pipe = acceptWebSocket(channel, scriptOf(reply)?.protocol, rendered);
    context.onHead();
    return pipe;
  }
  if (reply.eventStream && channel instanceof HandshakeChannel) {
    throw new InputError('Its reply is an event stream, but the request is for a WebSocket. Use "webSocket".');
  }

  channel.writeHead(rendered.response.status, reply.statusText, rendered.headerList);
  context.onHead();
  if (fault ?? reply.bodyDelayMs ?? reply.dribble ?? reply.eventStream) channel.flushHead();
  if (reply.eventStream && channel.method !== 'HEAD') return new EventPipe(channel, rendered.response);
  await pause(drawDelayMs(reply.bodyDelayMs, random));
  if (fault === 'bad-chunk') return channel.garble('not-a-size\r\n\r\n');
  await writeBody(context, reply, rendered);
  if (fault === 'stall-body') return pause(Infinity);
  if (fault === 'truncate') return channel.breakStream();
  if (fault === 'false-length' && scope === 'connection') return channel.closeConnection();

  if (fault === 'shutdown-input') connection.inputClosed = true;
  channel.end();
  if (scope !== 'connection' || fault === 'shutdown-input') return;
  if (fault !== 'shutdown-output') connection.closing = true;
  await new Promise((resolve) => channel.onClose(resolve));
  signal.throwIfAborted();
  if (fault === 'shutdown-output') connection.socket.end();
  else channel.closeConnection();
  if (fault === 'shutdown-server') connection.socket.once('close', () => context.stopServer());
}

async function writeBody({ channel, signal, pause }: ReplyContext, reply: Reply, rendered: Rendered): Promise<void> {
  const { file, bytes } = rendered.body;
  const length = file?.sizeBytes ?? bytes.length;
  const { throttle, dribble, chunkBytes = Infinity, fault } = reply;
  const cutShort = faultKind(reply) === 'truncate' || faultKind(reply) === 'stall-body';
  const afterBytes = typeof fault === 'object' ? fault.afterBytes : undefined;
  let leftBytes = cutShort ? (afterBytes ?? Math.floor(length / 2)) : Infinity;
  const pieces = Math.max(1, Math.min(dribble?.pieces ?? 1, length));
  const stepBytes = dribble ? Math.floor(length / pieces) : (throttle?.bytes ?? Infinity);

  for await (const { piece, offset, begins } of cut(source(rendered), stepBytes)) {
    if (leftBytes <= 0) return;
    if (begins && dribble && offset < stepBytes * pieces) await pause(dribble.totalMs / pieces);
    else if (begins && throttle && offset > 0) await pause(throttle.periodMs);
    for await (const chunk of cut([piece.subarray(0, Math.min(piece.length, leftBytes))], chunkBytes)) {
      signal.throwIfAborted();
      if (!channel.body.write(chunk.piece)) await once(channel.body, 'drain', { signal });
    }
    leftBytes -= piece.length;
  }
}

function source({ body: { file, bytes }, gzip }: Rendered): AsyncIterable<Buffer> | Buffer[] {
  if (!file) return [bytes];
  const stream = createReadStream(file.path);
  // A failure reaches the loop that reads the result.
  return gzip ? pipeline(stream, createGzip(), () => {}) : stream;
}
