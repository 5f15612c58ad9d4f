import type { MockServer, WebSocketHandle } from '../../server/index.js';
import { currentTest, state, tracked } from './state.js';

const takeDispatchers = ['stub', 'intercept', 'fallback'];
const openStreams = ['webSocket', 'eventStream'];

/** After one of these the app meets another server than the one of which claims were made. */
const changeAnswers = [
  ...takeDispatchers,
  'enqueue',
  'use',
  'hold',
  ...openStreams,
  'load',
  'issuer',
  'expireTokens',
  'setState',
  'setOffline',
  'reset',
];

/** So it does when a hold is released, a stub removed or a stream driven. */
function watchHandle(handle: unknown): void {
  for (const name of ['release', 'remove', 'send', 'close', 'drop', 'stall']) {
    const own: unknown = (handle as Record<string, unknown> | undefined)?.[name];
    if (typeof own !== 'function') continue;
    Object.assign(handle as object, {
      [name](...args: unknown[]): unknown {
        state.context?.claims.end();
        return own.apply(handle, args);
      },
    });
  }
}

/** A wait on a stream that the test forgot to await must fail it, as a wait for a request does. */
function trackWaits(name: string, handle: Partial<WebSocketHandle>): void {
  const next = handle.next?.bind(handle);
  if (next) handle.next = (options) => tracked(`next() of ${name}`, next(options));
  const connected = (): unknown => Reflect.get(Object.getPrototypeOf(handle) as object, 'connected', handle);
  Object.defineProperty(handle, 'connected', { get: () => tracked(`connected of ${name}`, connected()) });
}

/** A dispatcher can outlast its request, and the test must still hear what it throws. */
function awaited(argument: unknown): unknown {
  if (typeof argument !== 'function') return argument;
  return new Proxy(argument, {
    apply(dispatcher, self, args) {
      const reply: unknown = Reflect.apply(dispatcher, self, args);
      if (reply instanceof Promise) state.turn?.noteDispatch(reply);
      return reply;
    },
  });
}

/** This worker's mock server. It stands in for the server because specs are loaded before the server starts. */
export const backend = new Proxy({} as MockServer, {
  get(_, name) {
    // Loaders and printers probe any import for these, and must not set off the error of using it too early.
    if (typeof name === 'symbol' || name === 'then') return undefined;
    const { session, resetsEachTest, claims } = currentTest();
    const value: unknown = Reflect.get(session.server, name, session.server);
    if (typeof value !== 'function') return value;
    return (...args: unknown[]): unknown => {
      const result: unknown = value.apply(session.server, takeDispatchers.includes(name) ? args.map(awaited) : args);
      if (changeAnswers.includes(name)) {
        claims.end();
        watchHandle(result);
      }
      if (openStreams.includes(name) && resetsEachTest) trackWaits(`backend.${name}`, result as WebSocketHandle);
      // With no reset between them, a wait may be for a later test. If none awaits it, it still fails as a stray.
      return resetsEachTest || name === 'load' ? tracked(`backend.${name}`, result) : result;
    };
  },
});
