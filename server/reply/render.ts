import { gzipSync } from 'node:zlib';
import type { JournalResponse } from '../../common/exchange/exchange.js';
import type { Clock } from '../model/clock.js';
import { noBytes, type MockRequest } from '../model/request.js';
import type { Reply } from '../model/types.js';
import { isBodiless, isCompressed, readBody, type Body } from './body.js';
import { addCacheHeaders, httpDate, Validators } from './caching.js';
import { ReplyHeaders } from './headers.js';
import type { PayloadFolder } from './payload.js';
import type { Templates } from './template.js';
import { faultKind, validateHeaders } from './validate.js';

/** A reply with where its payload file is to be found, if not in the server's own folders. */
export interface Answer {
  reply: Reply;
  folders?: readonly PayloadFolder[];
}

export interface Rendered {
  headerList: string[];
  /** As it goes on the wire, but for a streamed file, which is compressed on its way. */
  body: Body;
  gzip: boolean;
  response: JournalResponse;
}

const framingHeaders = ['Content-Length', 'Transfer-Encoding'];

/** Turns a reply into a status, headers and a body. Timing and faults are the writer's. */
export class Renderer {
  readonly #validators = new Validators();

  constructor(
    private readonly clock: Clock,
    private readonly templates: Templates,
    private readonly folders: readonly PayloadFolder[],
  ) {}

  /** Without `dated`, the result can be used again, and Node adds the Date. */
  render({ reply: given, folders = this.folders }: Answer, request: MockRequest, dated = true): Rendered {
    const reply = given.template ? this.templates.fill(given, request, folders) : given;
    // A template may have put any text of the request into one.
    if (reply !== given) validateHeaders(reply);
    const nowMs = this.clock.now();
    const headers = new ReplyHeaders(reply.headers);
    let status = reply.status ?? (reply.webSocket ? 101 : 200);
    let body = readBody(reply, folders);
    if (dated) headers.setIfAbsent('Date', httpDate(nowMs));
    addCacheHeaders(reply, headers, nowMs);
    if (reply.revalidate && status === 200 && this.#validators.revalidate(reply, body, headers, request, nowMs)) {
      status = 304;
    }
    const bodiless = isBodiless(status);
    if (bodiless) body = { bytes: noBytes };
    const type = reply.contentType ?? (reply.eventStream ? 'text/event-stream; charset=utf-8' : body.type);
    if (type) headers.setIfAbsent('Content-Type', type);

    const plain = body.bytes;
    const gzip = wantsGzip(reply, request) && !bodiless && !isCompressed(plain, headers);
    if (gzip) headers.set('Content-Encoding', 'gzip');
    if (gzip && !body.file) body = { bytes: gzipSync(plain) };
    if (reply.eventStream) headers.setIfAbsent('Cache-Control', 'no-store');
    if (reply.eventStream ?? reply.webSocket) for (const name of framingHeaders) headers.delete(name);
    else if (!bodiless) frame(reply, headers, body, gzip, request.method);

    const sent = request.method !== 'HEAD';
    const bodyBytes = sent ? (body.file?.sizeBytes ?? plain.length) : 0;
    const response = { status, headers: headers.toMap(), body: sent ? plain : noBytes, bodyBytes };
    return { headerList: headers.toList(), body: sent ? body : { bytes: noBytes }, gzip, response };
  }

  reset(): void {
    this.#validators.reset();
    this.templates.reset();
  }
}

const acceptsGzip = /\bgzip\b(?!;\s*q=0(\.0*)?(,|$))/;

export const wantsGzip = ({ gzip }: Reply, request: MockRequest): boolean =>
  gzip === 'always' || (gzip === true && acceptsGzip.test(request.header('accept-encoding') ?? ''));

function frame(reply: Reply, headers: ReplyHeaders, body: Body, gzip: boolean, method: string): void {
  const length = body.file?.sizeBytes ?? body.bytes.length;
  const fault = faultKind(reply);
  const declared = /chunked/i.test(headers.get('Transfer-Encoding') ?? '');
  headers.delete('Transfer-Encoding');
  if (fault === 'false-length') {
    const claimed = typeof reply.fault === 'object' ? reply.fault.lengthBytes : undefined;
    headers.set('Content-Length', String(claimed ?? length + 100));
  } else if (declared || reply.chunkBytes || fault === 'bad-chunk' || (gzip && body.file)) {
    headers.delete('Content-Length');
    headers.set('Transfer-Encoding', 'chunked');
  } else if (method === 'HEAD') {
    headers.setIfAbsent('Content-Length', String(length));
  } else {
    headers.set('Content-Length', String(length));
  }
}
