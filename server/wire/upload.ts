import type { Readable } from 'node:stream';
import { limits } from '../model/limits.js';
import type { Reply } from '../model/types.js';
import { faultKind } from '../reply/validate.js';
import type { Channel } from './channel.js';
import { cut } from './pace.js';

export interface Upload {
  body: Buffer;
  /** `lost`: the client left before it had sent everything. `cut-short`: the reply's fault ended the reading. */
  result: 'read' | 'cut-short' | 'too-large' | 'lost';
}

/** Reads a request's body, as slowly or as partly as the reply that is due asks. */
export async function readUpload(
  channel: Channel,
  upload: Readable,
  due: Reply | undefined,
  pause: (ms: number, signal: AbortSignal) => Promise<void>,
): Promise<Upload> {
  const { 'content-length': length, expect } = channel.headers;
  const declaredBytes = Number(length ?? 0);
  const fault = due && faultKind(due);
  const pieces: Buffer[] = [];
  const finish = (result: Upload['result'], bytes?: number): Upload => ({ body: Buffer.concat(pieces, bytes), result });
  if (fault === 'continue' && !expect) channel.writeContinue();
  const wantedBytes = fault === 'close-during-upload' ? Math.floor(declaredBytes / 2) : Infinity;
  if (fault === 'ignore-upload' || wantedBytes === 0) {
    return finish(declaredBytes > 0 || length === undefined ? 'cut-short' : 'read');
  }
  if (declaredBytes > limits.requestBodyBytes) return finish('too-large');

  const { bytes = Infinity, periodMs = 0 } = due?.uploadThrottle ?? {};
  const gone = new AbortController();
  if (periodMs > 0) channel.onClose(() => gone.abort());
  try {
    for await (const { piece, offset, begins } of cut(upload.iterator({ destroyOnReturn: false }), bytes)) {
      if (begins && offset > 0) await pause(periodMs, gone.signal);
      if (offset + piece.length > limits.requestBodyBytes) return finish('too-large', 0);
      pieces.push(piece);
      if (offset + piece.length >= wantedBytes) return finish('cut-short', wantedBytes);
    }
    // Node ends an HTTP/2 stream that the client has reset as if it were whole.
    return finish((upload as { aborted?: boolean }).aborted ? 'lost' : 'read');
  } catch {
    return finish('lost');
  }
}
