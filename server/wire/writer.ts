import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import type { Random } from '../model/random.js';
import type { Reply } from '../model/types.js';
import type { Rendered } from '../reply/render.js';
import { faultKind } from '../reply/validate.js';
import type { Connection } from './listener.js';
import { cut, drawDelayMs } from './pace.js';

export interface ReplyContext {
  outgoing: ServerResponse;
  /** What HTTP is spoken on, which may be TLS over the connection's TCP socket. */
  socket: Socket;
  connection: Connection;
  /** Fires when the client has gone or the server was reset. */
  signal: AbortSignal;
  random: Random;
  /** Rejects when the signal fires. */
  pause: (ms: number) => Promise<void>;
  onHead(): void;
  stopServer(): void;
}

const junk = Buffer.from('\x00\xff\xfe not HTTP \x07\x1b\x80\r\n\r\n', 'latin1');

/** Sends FIN after what was written. Reading on keeps the kernel from turning that into a reset. */
function close({ socket, outgoing }: ReplyContext, lastBytes: Buffer | string = ''): void {
  outgoing.req.resume();
  socket.end(lastBytes, () => socket.destroy());
}

/** Plays one reply: its delays, its bytes and its fault. Rejects when the signal fires first. */
export async function writeReply(context: ReplyContext, reply: Reply, rendered: Rendered): Promise<void> {
  const { outgoing, socket, signal, random, pause } = context;
  const fault = faultKind(reply);
  await pause(drawDelayMs(reply.delayMs, random));
  switch (fault) {
    case 'close':
    case 'close-during-upload':
    case 'close-at-start':
    case 'fail-handshake':
      return close(context);
    case 'reset':
      return void context.connection.tcp.resetAndDestroy();
    case 'junk':
      return close(context, junk);
    case 'stall':
    case 'stall-at-start':
      return pause(Infinity);
  }

  outgoing.writeHead(rendered.response.status, reply.statusText, rendered.headerList);
  context.onHead();
  if (fault ?? reply.bodyDelayMs ?? reply.dribble) outgoing.flushHeaders();
  await pause(drawDelayMs(reply.bodyDelayMs, random));
  if (fault === 'bad-chunk') return close(context, 'not-a-size\r\n\r\n');
  await writeBody(context, reply, rendered);
  if (fault === 'stall-body') return pause(Infinity);
  if (fault === 'truncate' || fault === 'false-length') return close(context);

  if (fault === 'shutdown-input') context.connection.inputClosed = true;
  if (!fault || fault === 'continue' || fault === 'shutdown-input') return void outgoing.end();
  await once(outgoing.end(), 'finish', { signal });
  if (fault === 'close-at-end') close(context);
  if (fault === 'shutdown-output') socket.end();
  if (fault === 'shutdown-server') socket.end(() => context.stopServer());
}

async function writeBody({ outgoing, signal, pause }: ReplyContext, reply: Reply, rendered: Rendered): Promise<void> {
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
      if (!outgoing.write(chunk.piece)) await once(outgoing, 'drain', { signal });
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
