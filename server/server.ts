import { EventEmitter } from 'node:events';
import type { RequestListener } from 'node:http';
import { isLoopback } from '../common/addresses.js';
import { InputError } from '../common/errors.js';
import type { Exchange } from '../common/exchange/exchange.js';
import { refuseUnknownKeys } from '../common/spelling.js';
import { Core } from './core.js';
import { errorsIn, loadFixtures } from './fixtures/load.js';
import { FixtureError } from './fixtures/problem.js';
import type { Journal, JournalLimits } from './journal/journal.js';
import type { WaitOptions } from './journal/waiting.js';
import type { Clock } from './model/clock.js';
import type { Interceptor, Match, Reply, Responder, StubOptions } from './model/types.js';
import type { TemplateHelper } from './reply/template-helpers.js';
import type { Hold } from './stubs/holds.js';
import { routerDispatcher, type Router } from './stubs/routers.js';
import type { Layer, Stub } from './stubs/stub.js';
import { defaultScenario, type StubSet } from './stubs/stub-set.js';
import type { Issuer } from './tokens/issuer.js';
import type { IssuerOptions } from './tokens/options.js';

export interface AdminOptions {
  /** Callers must send it as a bearer token. Required when the server is not on loopback. */
  token?: string;
  /** Names, beside this machine's own addresses, that the Host header may hold. */
  allowedHosts?: string[];
}

export interface ServerOptions {
  /** 0, the default, takes a free port. */
  port?: number;
  /** 127.0.0.1 by default. */
  host?: string;
  /** Fixture files or folders. Their stubs survive a reset. */
  fixtures?: string[];
  /** Where `fixture` names in code are looked up. The folders of `fixtures` by default. */
  payloadDir?: string;
  journal?: JournalLimits;
  /** For random delays and template values. Each reset starts from it again. */
  seed?: number;
  /** More Handlebars helpers for templates. */
  helpers?: Record<string, TemplateHelper>;
  /** Serves the admin API under /__backcourt. Off by default. */
  admin?: boolean | AdminOptions;
}

export interface StubHandle {
  readonly id: string;
  readonly hits: number;
  remove(): void;
}

const optionNames = ['port', 'host', 'fixtures', 'payloadDir', 'journal', 'seed', 'helpers', 'admin'];
const stubOptionNames = ['id', 'name', 'priority', 'scenario', 'state', 'nextState', 'auth', 'metadata'];

/** Emits `exchange` when one arrives, and on each change of its state. */
export class MockServer extends EventEmitter<{ exchange: [Exchange] }> {
  /** @internal */
  readonly core: Core;
  readonly clock: Clock;
  readonly journal: Journal;

  /** @internal Use `startServer`. */
  constructor(options: ServerOptions) {
    super();
    refuseUnknownKeys('The server option', options, optionNames);
    this.setMaxListeners(0);
    this.core = new Core(options, this);
    ({ clock: this.clock, journal: this.journal } = this.core);
    Object.assign(this.core.renderer.templates.ownHelpers, options.helpers);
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
    refuseUnknownKeys('The stub option', options, stubOptionNames);
    return add(this.core.dispatch.stubs, this.core.compile({ ...options, request: match, reply }));
  }

  /** Answers ahead of the queue and of every stub. */
  intercept(match: Match, reply: Reply | Reply[] | Interceptor): StubHandle {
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
    const stub = this.core.compile({
      name: 'queue',
      request: '*',
      reply: replies.map((reply) => ({ times: 1, ...reply })),
    });
    stub.order = -stub.serial;
    queue.remove(({ usedUp }) => usedUp);
    queue.add(stub);
  }

  /** Answers what nothing else does, in place of the 404. */
  fallback(reply: Responder): StubHandle {
    return add(this.core.dispatch.fallbacks, this.core.compile({ name: 'fallback', request: '*', reply }));
  }

  /** Offers the requests that no stub answers to an Express router. */
  use(...args: [router: Router] | [path: string, router: Router]): StubHandle {
    const reply = args.length === 1 ? routerDispatcher('/', args[0]) : routerDispatcher(...args);
    const stub = this.core.compile({ name: 'Express router', request: '*', reply });
    stub.order = -stub.serial;
    return add(this.core.dispatch.routers, stub);
  }

  /** Keeps every matching request waiting until the test releases it. */
  hold(match: Match): Hold {
    return this.core.holds.add(match);
  }

  /** Adds fixture files or folders until the next reset. If any has an error, none is added. */
  load(...paths: string[]): Promise<void> {
    return loadInto(this.core, paths, 'loaded');
  }

  /** The token issuer, started if no fixture has declared one. Options lie over the fixture's until the next reset. */
  issuer(options?: IssuerOptions): Issuer {
    if (options ?? !this.core.issuer.declared) this.core.issuer.configure('added', options ?? {});
    return this.core.issuer;
  }

  state(scenario = defaultScenario): string {
    return this.core.dispatch.stubs.stateOf(scenario);
  }

  setState(state: string, scenario = defaultScenario): void {
    this.core.dispatch.stubs.states.set(scenario, state);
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
    this.core.setOffline(offline);
  }

  /** Back to how the server started. Open connections are closed, so no held or delayed reply outlives it. */
  reset(): void {
    this.core.reset();
  }

  stop(): Promise<void> {
    return this.core.stop();
  }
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

async function loadInto(core: Core, paths: string[], layer: Layer): Promise<void> {
  const { fixtures, problems } = await loadFixtures(paths, layer);
  const errors = errorsIn(problems, core.options.helpers);
  if (errors.length > 0) throw new FixtureError(errors);
  core.install(fixtures, layer);
}

/** @internal For a caller that has loaded the fixtures itself. */
export async function listen(server: MockServer): Promise<MockServer> {
  const { core } = server;
  const { port = 0, host = '127.0.0.1' } = core.options;
  if (core.options.admin) {
    const options = core.options.admin === true ? {} : core.options.admin;
    if (!options.token && !isLoopback(host)) {
      throw new InputError(`On ${host}, other machines could reach the admin API. Give it a token: admin: { token }.`);
    }
    // Express is loaded by the first admin call, which many servers never get.
    let app: Promise<RequestListener> | undefined;
    core.mountAdmin((incoming, outgoing) => {
      app ??= import('./admin/app.js').then(({ adminApp }) => adminApp(server, options));
      void app.then((handle) => handle(incoming, outgoing));
    });
  }
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  core.origin = `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${await core.listener.listen(port, host)}`;
  return server;
}

export async function startServer(options: ServerOptions = {}): Promise<MockServer> {
  const server = new MockServer(options);
  await loadInto(server.core, options.fixtures ?? [], 'base');
  return listen(server);
}
