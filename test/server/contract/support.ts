import { join } from 'node:path';
import type { Exchange } from '../../../server/index.js';
import { folderWith, RawClient, serve } from '../support.js';

export const json = (schema) => ({ content: { 'application/json': { schema } } });
export const object = (properties, required?) => ({ type: 'object', properties, required });
export const list = (items) => ({ type: 'array', items });
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const [text, integer] = [{ type: 'string' }, { type: 'integer' }];

export function contractFile(paths, { schemas = {}, ...more }: Record<string, unknown> = {}) {
  const description = { ...(!more.swagger && { openapi: '3.0.3' }), paths, components: { schemas }, ...more };
  return join(folderWith({ 'api.json': JSON.stringify(description) }), 'api.json');
}

/** A server under a contract, and a call of it that gives the ended exchange. A whole URL is asked of it as a proxy. */
export async function under(paths, more?) {
  const server = await serve({ contract: contractFile(paths, more) });
  server.intercept('*', (_, next) => (server.core.dispatch.stubs.size > 0 ? next() : { status: 204 }));
  const send = (route: string, { headers = {}, body = undefined } = {}) => {
    const isData = typeof body === 'object' && !Buffer.isBuffer(body);
    const all = { ...(isData && { 'content-type': 'application/json' }), ...headers };
    const ended = new Promise<Exchange>((resolve) => {
      const listener = (exchange) => exchange.endedAt && (server.off('exchange', listener), resolve(exchange));
      server.on('exchange', listener);
    });
    const bytes = Buffer.from(isData ? JSON.stringify(body) : (body ?? ''));
    const lines = Object.entries({ Host: 'localhost', 'Content-Length': bytes.length, ...all }).map((line) =>
      line.join(': '),
    );
    RawClient.to(server).send(route, lines).socket.write(bytes);
    return ended;
  };
  /** The verdict on the request, in one text. */
  const told = async (...args: Parameters<typeof send>) => {
    const { result, breaches = [], unchecked = [] } = (await send(...args)).contract;
    return [result, ...breaches, ...unchecked].join(': ');
  };
  return { server, send, told };
}
