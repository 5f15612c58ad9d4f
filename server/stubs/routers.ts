import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import type express from 'express';
import { lazyPackage } from '../../common/lazy.js';
import type { MockRequest } from '../model/request.js';
import type { Dispatcher, Reply } from '../model/types.js';

const loadExpress = lazyPackage<typeof express>('express');

/** An Express router, app or middleware. Typed loosely, so that users need not install Express's types. */
export type Router = (request: never, response: never, next: never) => unknown;

/** Runs a router with no socket and collects what it sends, so that holds, intercepts and the journal apply to it. */
export function routerDispatcher(path: string, router: Router): Dispatcher {
  // Express would otherwise add ETags, and then answer 304s that nobody asked for.
  const app = loadExpress()()
    .set('etag', false)
    .disable('x-powered-by')
    .use(path, router as express.RequestHandler);
  return (request) =>
    new Promise<Reply | undefined>((resolve, reject) => {
      const incoming = replay(request);
      const handle = app as unknown as (incoming: object, outgoing: object, done: (error?: Error) => void) => void;
      handle(incoming, collector(incoming, resolve), (error) => {
        const { status, expose } = (error ?? {}) as { status?: number; expose?: boolean };
        if (error && !expose) reject(error);
        else resolve(error && { status, text: error.message });
      });
    });
}

function replay({ method, target, headers, body, scheme }: MockRequest): IncomingMessage {
  const incoming = new IncomingMessage(Object.assign(new Socket(), { encrypted: scheme === 'https' }));
  Object.assign(incoming, { method, url: target, headers: { ...headers }, complete: true });
  Object.assign(incoming, { httpVersion: '1.1', httpVersionMajor: 1, httpVersionMinor: 1 });
  incoming.push(body);
  incoming.push(null);
  return incoming;
}

function collector(incoming: IncomingMessage, done: (reply: Reply) => void): ServerResponse {
  const outgoing = new ServerResponse(incoming);
  const pieces: Uint8Array[] = [];
  const write = (...args: unknown[]): boolean => {
    const [piece, encoding] = args;
    if (typeof piece === 'string')
      pieces.push(Buffer.from(piece, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8'));
    if (piece instanceof Uint8Array) pieces.push(piece);
    if (typeof args.at(-1) === 'function') queueMicrotask(args.at(-1) as () => void);
    return true;
  };
  const end = (...args: unknown[]): ServerResponse => {
    write(...args);
    const headers = outgoing.getHeaders() as Reply['headers'];
    done({ status: outgoing.statusCode, headers: { ...headers }, bytes: Buffer.concat(pieces), contentType: false });
    outgoing.emit('finish');
    return outgoing;
  };
  // Node keeps the headers that are given to writeHead only if one was set before.
  outgoing.setHeader('X-Unused', '').removeHeader('X-Unused');
  return Object.assign(outgoing, { write, end });
}
