import type { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { dirname, resolve } from 'node:path';
import { check } from '../common/check.js';
import * as is from '../common/shape.js';
import type { Contract } from './contract/contract.js';
import { checkPayload, checkTemplates, type CompiledFixture } from './fixtures/compile.js';
import { wiremockDialect } from './fixtures/dialect.js';
import { checkFixtures } from './fixtures/load.js';
import { Journal, type JournalLimits } from './journal/journal.js';
import { Waiting } from './journal/waiting.js';
import { Clock } from './model/clock.js';
import { Random } from './model/random.js';
import { Timers } from './model/timers.js';
import type { ServerEvents, StubDefinition } from './model/types.js';
import type { PayloadFolder } from './reply/payload.js';
import { Renderer } from './reply/render.js';
import { Templates } from './reply/template.js';
import { builtInHelpers, onPlainNumbers, type TemplateHelper } from './reply/template-helpers.js';
import { Streams } from './streams/streams.js';
import { Dispatch } from './stubs/dispatch.js';
import { Holds } from './stubs/holds.js';
import { Stub, type Layer, type StubSource } from './stubs/stub.js';
import { trimHeapAfterLoading } from './stubs/trim-heap.js';
import { TokenIssuer } from './tokens/issuer.js';
import type { Channel } from './wire/channel.js';
import { Http1Channel } from './wire/http1.js';
import { Listener } from './wire/listener.js';
import { Traffic } from './wire/traffic.js';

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
  /** An OpenAPI file. Each exchange is checked against it, and gets the verdict as `contract`. */
  contract?: string;
  journal?: JournalLimits;
  /** For random delays and template values. Each reset starts from it again. */
  seed?: number;
  /** More Handlebars helpers for templates. */
  helpers?: Record<string, TemplateHelper>;
  /** Serves the admin API under /__backcourt. Off by default. */
  admin?: boolean | AdminOptions;
  /** Offers HTTP/2 to clients that connect with TLS. Off by default. */
  http2?: boolean;
}

const optionsShape = is.someOf({
  port: is.whole(0, 65_535),
  host: is.matching(/^[\w.:%-]+$/, 'a name or an IP address'),
  fixtures: is.listOf(is.filled),
  payloadDir: is.filled,
  contract: is.filled,
  journal: is.someOf({ maxEntries: is.unbounded(is.whole(0)), maxBytes: is.unbounded(is.number(0)) }),
  seed: is.number(),
  http2: is.flag,
  helpers: is.byName(is.func()),
  admin: is.either(is.flag, is.someOf({ token: is.string, allowedHosts: is.listOf(is.filled) })),
} satisfies Record<keyof ServerOptions, unknown>);

/** Requests under these paths, if not proxied, go to the admin API when it is on, and are not journalled. */
const adminPath = /^\/__(backcourt|admin)([/?]|$)/;

/** HTTP/2's error code for a request that a client should send again by HTTP/1.1, as Express needs it. */
const http1Required = 13;

/** The parts of a server, wired together. MockServer and the admin API are its two faces. */
export class Core {
  readonly clock = new Clock();
  readonly timers = new Timers();
  readonly holds = new Holds();
  readonly dispatch: Dispatch = new Dispatch((request, auth) => this.issuer.guard(request, auth));
  readonly issuer: TokenIssuer = new TokenIssuer(this.clock, this.dispatch.stubs, () => this.origin);
  readonly journal: Journal;
  readonly random: Random;
  readonly renderer: Renderer;
  readonly waiting: Waiting;
  readonly listener: Listener;
  readonly folders: PayloadFolder[];
  readonly streams: Streams;
  readonly traffic: Traffic;
  /** For parts that are loaded later and keep state of their own. */
  readonly afterReset: (() => void)[] = [];
  origin = '';
  /** Set before the server listens. */
  contract: Contract | undefined;
  /** The errors that keep edited fixtures from being served, while they are watched. A reset leaves them. */
  fixtureErrors: string[] = [];
  #admin: RequestListener | undefined;
  #offline = false;

  constructor(
    readonly options: ServerOptions,
    events: EventEmitter<ServerEvents>,
  ) {
    check('The server options', optionsShape, options);
    const folderOf = (path: string): string =>
      statSync(path, { throwIfNoEntry: false })?.isFile() ? dirname(path) : path;
    const folders = options.payloadDir ? [options.payloadDir] : (options.fixtures ?? []).map(folderOf);
    this.folders = folders.map((folder) => ({ base: resolve(folder), root: resolve(folder) }));
    this.journal = new Journal(options.journal);
    this.random = new Random(options.seed);
    const helpers = onPlainNumbers(options.helpers ?? {});
    const templates = new Templates(
      { ...builtInHelpers(this.clock, this.random), ...helpers },
      () => new (wiremockDialect().WireMockTemplates)(this.clock, this.random, helpers),
    );
    this.renderer = new Renderer(this.clock, templates, this.folders);
    this.waiting = new Waiting(this.journal, events);
    const { timers, random, journal } = this;
    this.streams = new Streams({ timers, random, journal, templates }, (exchange, message) =>
      announce(events, 'message', exchange, message),
    );
    this.traffic = new Traffic(this, (exchange) => {
      if (this.contract?.follow(exchange, this.issuer)) journal.amend(exchange);
      announce(events, 'exchange', exchange);
    });
    this.listener = new Listener(
      {
        request: (channel) => this.#route(channel),
        fault: (kinds, connection, host) => this.traffic.connectionFault(kinds, connection, host),
      },
      options.http2,
    );
  }

  mountAdmin(admin: RequestListener): void {
    this.#admin = admin;
    this.listener.exempt = (first) => adminPath.test(first.toString('latin1', 0, 40).split(' ')[1] ?? '');
  }

  /** A stub that is not from a file. Throws an InputError if it is malformed or its payload file is missing. */
  compile(definition: StubDefinition, source: StubSource = { layer: 'added' }): Stub {
    const stub = new Stub(definition, source);
    for (const { reply, folders = this.folders } of stub.replies) {
      checkPayload(reply, folders);
      if (reply.template) checkTemplates(reply, folders);
    }
    return stub;
  }

  /** Adds fixture files or folders. If any has an error, none is added. */
  async load(paths: string[], layer: Layer): Promise<void> {
    const { fixtures } = await checkFixtures(paths, layer, this.options.helpers);
    this.install(fixtures, layer);
  }

  install(fixtures: CompiledFixture[], layer: Layer): void {
    for (const { fixture, stubs, fallback } of fixtures) {
      if (fixture.issuer) this.issuer.configure(layer, fixture.issuer);
      for (const stub of stubs) this.dispatch.stubs.add(stub);
      if (fallback) this.dispatch.fallbacks.add(fallback);
    }
    trimHeapAfterLoading(fixtures.reduce((sum, { stubs }) => sum + stubs.length, 0));
  }

  /** Swaps the fixtures that the server started with for newer ones, between two requests. */
  replaceBase(fixtures: CompiledFixture[]): void {
    const fromBaseFile = ({ source }: Stub): boolean => source.layer === 'base' && source.file !== undefined;
    this.issuer.withdraw('base');
    for (const set of [this.dispatch.stubs, this.dispatch.fallbacks]) set.remove(fromBaseFile);
    this.install(fixtures, 'base');
  }

  setOffline(offline: boolean): void {
    this.#offline = offline;
    // With the admin API on, a connection must get as far as its request: it may be the call that ends the outage.
    this.listener.refusing = offline && !this.#admin;
    if (offline) this.#dropTraffic();
  }

  clearJournal(): void {
    this.journal.clear();
    this.waiting.reset();
  }

  reset(): void {
    this.#dropTraffic();
    this.setOffline(false);
    for (const part of [this.holds, this.random, this.clock]) part.reset();
    this.resetStubs();
  }

  /** Forgets what was added and what was served. Connections stay open. */
  resetStubs(): void {
    for (const part of [this.dispatch, this.issuer, this.renderer]) part.reset();
    this.streams.followers.clear();
    this.clearJournal();
    this.contract?.places.forget();
    for (const hook of this.afterReset) hook();
  }

  async stop(): Promise<void> {
    this.#dropTraffic();
    this.waiting.reset();
    await this.listener.close();
  }

  #route(channel: Channel): void {
    const { connection } = channel;
    const isAdmin = this.#admin !== undefined && !connection.tunnel && adminPath.test(channel.target);
    connection.admin = isAdmin && channel instanceof Http1Channel;
    if (isAdmin && channel instanceof Http1Channel) this.#admin?.(channel.incoming, channel.outgoing);
    else if (isAdmin) channel.breakStream(http1Required);
    else if (this.#offline) connection.tcp.destroy();
    else this.traffic.handle(channel);
  }

  #dropTraffic(): void {
    this.traffic.abortAll();
    this.listener.closeConnections();
  }
}

/** What a listener throws is the program's uncaught exception. It must not reach the reply, or skip other listeners. */
function announce<Name extends keyof ServerEvents>(
  events: EventEmitter,
  name: Name,
  ...args: ServerEvents[Name]
): void {
  if (events.listenerCount(name) === 0) return;
  for (const listener of events.rawListeners(name)) {
    try {
      listener.apply(events, args);
    } catch (error) {
      process.nextTick(() => {
        throw error;
      });
    }
  }
}
