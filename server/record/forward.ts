import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { grouped } from '../fixtures/recorded.js';
import { decodeBody } from '../model/codings.js';
import { inMiB, limits } from '../model/limits.js';
import type { MockRequest } from '../model/request.js';
import type { Reply } from '../model/types.js';

/** Marks our own requests, so that one that comes back to this server is not passed on again. */
export const loopHeader = 'via';

const silenceLimitMs = 60_000;
const hopByHop = /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect|host)$/i;
/** A 304 has no body to record, so the upstream is always asked for the whole. */
const conditional = /^(if-none-match|if-modified-since)$/;

/** Passes a request on, and gives the reply with its compression undone. Redirects are not followed. */
export async function forward(request: MockRequest, origin: string, via: string, signal: AbortSignal): Promise<Reply> {
  const { method, target: path, rawBody: body } = request;
  const reads = method === 'GET' || method === 'HEAD';
  const named = (request.header('connection') ?? '').toLowerCase().split(/\s*,\s*/);
  const headers = Object.fromEntries(
    Object.entries(request.headers).filter(
      ([name]) => !hopByHop.test(name) && !named.includes(name) && !(reads && conditional.test(name)),
    ),
  );
  headers[loopHeader] = [request.header(loopHeader), via].filter(Boolean).join(', ');
  if (headers['accept-encoding']) headers['accept-encoding'] = 'gzip';
  if (body.length > 0) headers['content-length'] = String(body.length);

  const send = origin.startsWith('https:') ? httpsRequest : httpRequest;
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    // A fresh connection each time: a pooled one that the upstream has just closed would fail a request for nothing.
    const outgoing = send(origin, { method, path, headers, signal, agent: false, timeout: silenceLimitMs }, resolve);
    outgoing.on('timeout', () => outgoing.destroy(new Error(`it was silent for ${silenceLimitMs / 1000} s`)));
    outgoing.on('error', reject).end(body);
  });
  const sent = await readAll(response);
  const decoded = decodeBody(sent, response.headers['content-encoding'] ?? '', limits.recordedBodyBytes);
  // What cannot be decoded is passed on as it came, with the header that says so.
  const plain = typeof decoded === 'string' ? undefined : decoded;
  const dropped = (name: string): boolean =>
    hopByHop.test(name) ||
    (/^content-length$/i.test(name) && method !== 'HEAD') ||
    (/^content-encoding$/i.test(name) && plain !== undefined);
  const lines = response.rawHeaders.flatMap((name, index, all): [string, string][] =>
    index % 2 === 0 && !dropped(name) ? [[name, all[index + 1] ?? '']] : [],
  );
  return { status: response.statusCode, headers: grouped(lines), bytes: plain ?? sent, contentType: false };
}

async function readAll(response: IncomingMessage): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of response as AsyncIterable<Buffer>) {
    bytes += piece.length;
    if (bytes > limits.recordedBodyBytes)
      throw new Error(`its reply is over the limit of ${inMiB(limits.recordedBodyBytes)}`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}
