import { EventEmitter } from 'node:events';
import { check } from '../common/check.js';
import { InputError } from '../common/errors.js';
import type { Exchange } from '../common/exchange/exchange.js';
import { expiredTokenStub } from '../common/secrets/tokens.js';
import * as is from '../common/shape.js';
import { requireKnown } from '../common/spelling.js';
import { Core, type ServerOptions } from './core.js';
import type { Journal } from './journal/journal.js';
import type { WaitOptions } from './journal/waiting.js';
import { checkMatch } from './match/check.js';
import { compileRoute, describeMatch } from './match/route.js';
import type { Clock } from './model/clock.js';
import {
  eventScriptShape,
  socketScriptShape,
  type EventScript,
  type SocketScript,
  type StreamScript,
} from './model/stream-fields.js';
import {
  stubOptionFields,
  type Interceptor,
  type Match,
  type Reply,
  type Responder,
  type ServerEvents,
  type StubOptions,
} from './model/types.js';
import { validateReply } from './reply/validate.js';
import {
  EventsHandle,
  SocketHandle,
  type EventStreamHandle,
  type StreamRoute,
  type WebSocketHandle,
} from './streams/handles.js';
import type { Hold } from './stubs/holds.js';
import { routerDispatcher, type Router } from './stubs/routers.js';
import type { Stub } from './stubs/stub.js';
import { defaultScenario, type StubSet } from './stubs/stub-set.js';
import { Expiry, expiryFields, type ExpiryOptions } from './tokens/expiry.js';
import type { Issuer } from './tokens/issuer.js';
import { issuerShape, type IssuerOptions } from './tokens/options.js';

export interface StubHandle {
  readonly id: string;
  readonly hits: number;
  remove(): void;
}

const mountPath = is.either(is.matching(/^(\/|$)/, 'a path that starts with "/"'), is.regExp);
const stubOptions = is.someOf(stubOptionFields);

/** Emits `exchange` when one arrives, and on each change of its state. Emits `message` for each on a stream. */
export class MockServer extends EventEmitter<ServerEvents> {
  /** @internal */
  readonly core: Core;
  readonly clock: Clock;
  readonly journal: Journal;

  /** @internal Use `startServer`. */
  constructor(options: ServerOptions) {
    super();
    this.setMaxListeners(0);
    (this as EventEmitter).on('newListener', (event: string | symbol) => {
      // Node's own helpers listen for these.
      if (typeof event === 'string' && !/^(error|(new|remove)Listener)$/.test(event))
        requireKnown('The event', event, ['exchange', 'message']);
    });
    this.core = new Core(options, this);
    this.clock = this.core.clock;
    this.journal = this.core.journal;
  }

  get port(): number {
    return Number(this.core.origin.split(':').at(-1));
  }

  url(path = ''): string {
    return this.core.origin + (path === '' || path.startsWith('/') ? path : `/${path}`);
  }

  /** The PEM certificate that a client must trust for HTTPS. It is made once per user. */
  async caCertificate(): Promise<string> {
    return (await this.core.listener.authority()).pem;
  }

  stub(match: Match, reply: Responder, options: StubOptions = {}): StubHandle {
    checkMatch(match);
    check('The stub options', stubOptions, options);
    return add(this.core.dispatch.stubs, this.core.compile({ ...options, request: match, reply }));
  }

  /** Answers ahead of the queue and of every stub. */
  intercept(match: Match, reply: Reply | Reply[] | Interceptor): StubHandle {
    takesNoOptions('intercept(match, reply)', arguments.length > 2);
    checkMatch(match);
    const stub = this.core.compile(
      { request: match, reply: reply as Responder },
      { layer: 'added', precedence: 'newest' },
    );
    return add(this.core.dispatch.intercepts, stub);
  }

  /** Each reply answers the next request, whatever it asks for, ahead of the stubs. */
  enqueue(...replies: Reply[]): void {
    const { queue } = this.core.dispatch;
    if (replies.length === 0) return;
    replies.forEach(validateReply);
    const stub = this.core.compile({
      name: 'queue',
      request: '*',
      reply: replies.map((reply) => ({ ...reply, times: reply.times ?? 1 })),
    });
    stub.order = -stub.serial;
    queue.remove(({ usedUp }) => usedUp);
    queue.add(stub);
  }

  /** Answers what nothing else does, in place of the 404. */
  fallback(reply: Responder): StubHandle {
    takesNoOptions('fallback(reply)', arguments.length > 1);
    return add(this.core.dispatch.fallbacks, this.core.compile({ name: 'fallback', request: '*', reply }));
  }

  /** Offers the requests that no stub answers to an Express router. */
  use(...args: [router: Router] | [path: string, router: Router]): StubHandle {
    const [path, router] = args.length === 1 ? ['/', args[0]] : args;
    takesNoOptions('use(path, router)', args.length > 2);
    check('The router', is.func(), router);
    check("The router's path", mountPath, path);
    const reply = routerDispatcher(path, router, (exchange, error) => this.core.traffic.failLate(exchange, error));
    const stub = this.core.compile({ name: 'Express router', request: '*', reply });
    stub.order = -stub.serial;
    return add(this.core.dispatch.routers, stub);
  }

  /** Keeps every matching request waiting until the test releases it. */
  hold(match: Match): Hold {
    takesNoOptions('hold(match)', arguments.length > 1);
    return this.core.holds.add(match);
  }

  /** Accepts a WebSocket on the route, plays the script on it, and lets the test drive it. */
  webSocket(match: Match, script: SocketScript = {}): WebSocketHandle {
    const own = { ...check('The script', socketScriptShape, script) };
    return new SocketHandle(this.#streamRoute(match, { webSocket: own }, own));
  }

  /** As `webSocket`, for server-sent events. */
  eventStream(match: Match, script: EventScript = {}): EventStreamHandle {
    const own = { ...check('The script', eventScriptShape, script) };
    return new EventsHandle(this.#streamRoute(match, { eventStream: own }, own));
  }

  /** Adds fixture files or folders until the next reset. If any has an error, none is added. */
  async load(...paths: string[]): Promise<void> {
    await this.core.load(check('The paths to load', is.listOf(is.filled), paths), 'loaded');
  }

  /** The token issuer, started if no fixture has declared one. Options lie over the fixture's until the next reset. */
  issuer(options?: IssuerOptions): Issuer {
    if (options !== undefined) check('The issuer options', issuerShape, options);
    if (options ?? !this.core.issuer.declared) this.core.issuer.configure('added', options ?? {});
    return this.core.issuer;
  }

  /** Answers 401, on every route, to each token that the app holds, whether the issuer or a stub gave it. */
  expireTokens(options: ExpiryOptions = {}): StubHandle {
    const { after = 0, refreshRoute } = check('The options of expireTokens', is.someOf(expiryFields), options);
    const isRefresh = refreshRoute === undefined ? undefined : compileRoute(refreshRoute);
    const expiry = new Expiry(
      after,
      this.core.timers,
      () => this.journal.entries(),
      (request) => isRefresh?.(request) === true || this.core.issuer.serves(request),
    );
    const stub = this.core.compile(
      { name: expiredTokenStub, request: '*', reply: (request) => expiry.answer(request) },
      { layer: 'added', precedence: 'newest' },
    );
    return add(this.core.dispatch.intercepts, stub);
  }

  state(scenario = defaultScenario): string {
    return this.core.dispatch.stubs.stateOf(check('The scenario', is.string, scenario));
  }

  setState(state: string, scenario = defaultScenario): void {
    this.core.dispatch.stubs.setState(check('The scenario', is.string, scenario), check('The state', is.string, state));
  }

  /** The oldest request that has not been taken yet, waiting for one if need be. */
  takeRequest(options?: WaitOptions): Promise<Exchange> {
    return this.core.waiting.take(options);
  }

  /** The first matching request since the last reset, or with `count` a later one, waiting for it if need be. */
  waitForRequest(match: Match, options?: WaitOptions & { count?: number }): Promise<Exchange> {
    return this.core.waiting.forRequest(match, options);
  }

  /** While offline, open and new connections are destroyed, and nothing is journalled. */
  setOffline(offline: boolean): void {
    this.core.setOffline(check('The argument of setOffline', is.flag, offline));
  }

  /** Back to how the server started. Open connections are closed, so no held or delayed reply outlives it. */
  reset(): void {
    this.core.reset();
  }

  stop(): Promise<void> {
    return this.core.stop();
  }

  #streamRoute(match: Match, reply: Reply, script: StreamScript): StreamRoute {
    const stub = this.stub(match, reply);
    const { streams, waiting } = this.core;
    return { description: describeMatch(match), script, remove: () => stub.remove(), streams, waiting };
  }
}

function takesNoOptions(usage: string, given: boolean): void {
  if (given)
    throw new InputError(`${usage} takes no further argument. A reply may have "times", and stub() has options.`);
}

function add(set: StubSet, stub: Stub): StubHandle {
  set.add(stub);
  return {
    id: stub.id,
    get hits() {
      return stub.hits;
    },
    remove: () => void set.remove((other) => other === stub),
  };
}
