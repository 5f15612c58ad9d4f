import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Clock } from './clock.js';
import { Dispatch } from './dispatch.js';
import type { Exchange } from './exchange.js';
import { Holds, type Hold } from './holds.js';
import { Journal, type JournalLimits } from './journal.js';
import { Random } from './random.js';
import { findPayload, type PayloadFolder } from './reply/payload.js';
import { Renderer } from './reply/render.js';
import type { StubSet } from './stubs/stub-set.js';
import { Stub } from './stubs/stub.js';
import type { Interceptor, Match, Reply, Responder, StubDefinition, StubOptions } from './types.js';
import { Listener } from './wire/listener.js';
import { Traffic } from './wire/traffic.js';

export interface ServerOptions {
  port?: number;
  host?: string;
  fixtures?: string[];
  payloadDir?: string;
  journal?: JournalLimits;
  seed?: number;
}

export class MockServer extends EventEmitter<{ exchange: [Exchange] }> {
  readonly clock = new Clock();
  readonly journal: Journal;
  readonly #dispatch = new Dispatch(() => undefined);
  readonly #holds = new Holds();
  readonly #random: Random;
  readonly #renderer: Renderer;
  readonly #traffic: Traffic;
  readonly #listener: Listener;
  readonly #folders: PayloadFolder[];
  #port = 0;

  constructor(private readonly options: ServerOptions) {
    super();
    const folderOf = (path: string): string => (statSync(path).isFile() ? dirname(path) : path);
    const folders = options.payloadDir ? [options.payloadDir] : (options.fixtures ?? []).map(folderOf);
    this.#folders = folders.map((folder) => ({ base: resolve(folder), root: resolve(folder) }));
    this.journal = new Journal(options.journal);
    this.#random = new Random(options.seed);
    this.#renderer = new Renderer(this.clock, this.#random, this.#folders);
    this.#traffic = new Traffic({
      ...{ clock: this.clock, random: this.#random, journal: this.journal, holds: this.#holds },
      dispatch: this.#dispatch,
      renderer: this.#renderer,
      changed: (exchange) => void this.emit('exchange', exchange),
      stopServer: () => void this.stop(),
    });
    this.#listener = new Listener({
      request: (incoming, outgoing, connection) => this.#traffic.handle(incoming, outgoing, connection),
      fault: (kinds, connection, host) => this.#traffic.connectionFault(kinds, connection, host),
    });
  }

  async start(): Promise<this> {
    this.#port = await this.#listener.listen(this.options.port ?? 0, this.options.host ?? '127.0.0.1');
    return this;
  }

  get port(): number {
    return this.#port;
  }

  url(path = ''): string {
    return `http://127.0.0.1:${this.#port}${path}`;
  }

  async caCertificate(): Promise<string> {
    return (await this.#listener.authority()).pem;
  }

  stub(match: Match, reply: Responder, options?: StubOptions): void {
    this.#add(this.#dispatch.stubs, { ...options, request: match, reply });
  }

  intercept(match: Match, reply: Reply | Reply[] | Interceptor): void {
    this.#add(this.#dispatch.intercepts, { request: match, reply: reply as Responder });
  }

  hold(match: Match): Hold {
    return this.#holds.add(match);
  }

  #add(set: StubSet, definition: StubDefinition): void {
    const stub = new Stub(definition, { layer: 'added' });
    for (const { reply } of stub.steps) if (reply.fixture && !reply.template) findPayload(reply.fixture, this.#folders);
    set.add(stub);
  }

  setOffline(offline: boolean): void {
    this.#listener.offline = offline;
    if (!offline) return;
    this.#traffic.abortAll();
    this.#listener.closeConnections();
  }

  reset(): void {
    this.setOffline(true);
    this.setOffline(false);
    for (const part of [this.#dispatch, this.#holds, this.#renderer, this.#random, this.clock]) part.reset();
    this.journal.clear();
  }

  async stop(): Promise<void> {
    this.#traffic.abortAll();
    await this.#listener.close();
  }
}

export function startServer(options: ServerOptions = {}): Promise<MockServer> {
  return new MockServer(options).start();
}
