import type express from 'express';
import type * as LightMyRequest from 'light-my-request';
import type { Exchange } from '../../common/exchange/exchange.js';
import { lazyPackage } from '../../common/lazy.js';
import type { Dispatcher, Reply } from '../model/types.js';

const loadExpress = lazyPackage<typeof express>('express');
const lightMyRequest = lazyPackage<typeof LightMyRequest>('light-my-request');

/** An Express router, app or middleware. Typed loosely, so that users need not install Express's types. */
export type Router = (request: never, response: never, next: never) => unknown;

/** Runs a router with no socket and collects what it sends, so that holds, intercepts and the journal apply to it. */
export function routerDispatcher(
  path: string,
  router: Router,
  failLate: (exchange: Exchange, error: unknown) => void,
): Dispatcher {
  // Express would otherwise add ETags, and then answer 304s that nobody asked for.
  const app = loadExpress()().set('etag', false).disable('x-powered-by');
  app.use(path, router as express.RequestHandler);
  return ({ method, target, headers, rawBody, scheme, exchange }) =>
    new Promise<Reply | undefined>((resolve, reject) => {
      let answered = false;
      const passedOn = (error?: Error & { status?: number; expose?: boolean }): void => {
        if (error && answered && exchange) failLate(exchange, error);
        else if (error && !error.expose) reject(error);
        else resolve(error && { status: error.status, text: error.message });
      };
      // Given the app itself, the library would change the prototypes of every Express app in the process.
      const handle: LightMyRequest.DispatchFunc = (incoming, outgoing) => {
        // Set here, since the library would tidy the URL and add headers.
        Object.assign(incoming, { method, url: target, headers: { ...headers } });
        Object.assign(incoming.socket, { encrypted: scheme === 'https' });
        // Express replaces both prototypes, and would take the library's methods away with them.
        for (const message of [incoming, outgoing]) Object.assign(message, Object.getPrototypeOf(message));
        app(incoming as express.Request, outgoing as express.Response, passedOn as express.NextFunction);
      };
      lightMyRequest()
        .inject(handle, { url: '/', payload: rawBody })
        .then(({ statusCode: status, rawPayload: bytes, raw }) => {
          answered = true;
          resolve({ status, headers: { ...raw.res.getHeaders() } as Reply['headers'], bytes, contentType: false });
        }, reject);
    });
}
