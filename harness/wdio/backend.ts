import type { MockServer } from '../../server/index.js';
import { currentTest } from './state.js';

/** This worker's mock server. It stands in for the server because specs are loaded before the server starts. */
export const backend = new Proxy({} as MockServer, {
  get(_, name) {
    // Loaders and printers probe any import for these, and must not set off the error of using it too early.
    if (typeof name === 'symbol' || name === 'then') return undefined;
    const { server } = currentTest().session;
    const value: unknown = Reflect.get(server, name, server);
    return typeof value === 'function' ? (value.bind(server) as unknown) : value;
  },
});
