import type { ServerResponse } from 'node:http';
import type { Exchange } from '../../common/exchange/exchange.js';
import { describeStream } from '../../common/exchange/stream.js';
import type { Core } from '../core.js';
import { MockRequest } from '../model/request.js';
import type { Stub } from '../stubs/stub.js';
import { faultChoices } from './faults.js';
import { answeringStub } from './matches.js';
import type { Controls, Update } from './protocol.js';
import { switchesOf } from './switches.js';
import { stubRow, trafficRow } from './views.js';

const periodMs = 150;
/** How many misses a tick may try on stubs that have not changed. More are tried on fewer ticks. */
const missesPerTick = 500;

/**
 * Sends one page a line of JSON whenever something has changed. It looks at the server on a timer instead of listening
 * to it, so an open page adds nothing to the cost of a request, and a slow page only gets fewer, larger lines.
 */
export function streamUpdates(core: Core, response: ServerResponse): void {
  const updates = new PageUpdates(core);
  const send = (): void => {
    if (response.writableNeedDrain) return;
    const line = JSON.stringify(updates.next());
    if (line !== '{}') response.write(`${line}\n`);
  };
  response.setHeader('Content-Type', 'application/x-ndjson');
  const timer = setInterval(send, periodMs).unref();
  response.once('close', () => clearInterval(timer));
  send();
}

/** The journal may give a copy. A connection's number is never used again, not even after a reset. */
const isSame = (one: Exchange, other: Exchange | undefined): boolean =>
  one.connection === other?.connection && one.indexOnConnection === other.indexOnConnection;

const progress = ({ state, respondedAt, fault, error, stub, stream }: Exchange): string =>
  `${state} ${respondedAt} ${fault} ${error} ${stub} ${stream && describeStream(stream)}`;

/** Remembers what one page has been told. */
class PageUpdates {
  #newest: Exchange | undefined;
  #unfinished: { exchange: Exchange; sent: string }[] = [];
  #stubs: Stub[] = [];
  readonly #misses = new Map<number, MockRequest>();
  #ticks = 0;
  #lateErrors = 0;
  readonly #sent = new Map<string, string>();

  constructor(private readonly core: Core) {}

  next(): Update {
    const stubs = this.core.dispatch.stubs.all();
    const same = stubs.length === this.#stubs.length && stubs.every((stub, index) => stub === this.#stubs[index]);
    this.#stubs = stubs;
    const hits = stubs.map((stub) => stub.hits);
    return {
      ...this.#traffic(),
      dropped: this.#ifChanged('dropped', this.core.journal.dropped),
      stubs: same ? undefined : stubs.map(stubRow),
      hits: this.#ifChanged('hits', hits),
      controls: this.#ifChanged('controls', this.#controls()),
      answered: this.#answered(!same),
      problems: this.#ifChanged('problems', this.core.fixtureErrors),
    };
  }

  #traffic(): Update {
    const { journal } = this.core;
    // Ids start again after a reset, so only the entry itself tells whether the page's rows still stand.
    const fresh = this.#newest !== undefined && !isSame(this.#newest, journal.get(this.#newest.id));
    if (fresh) this.#newest = undefined;
    for (const id of this.#misses.keys()) if (fresh || id <= journal.dropped) this.#misses.delete(id);
    const watched = fresh ? [] : this.#unfinished;
    for (let id = (this.#newest?.id ?? journal.dropped) + 1; id <= journal.lastId; id++) {
      const exchange = journal.get(id) as Exchange;
      this.#newest = exchange;
      watched.push({ exchange, sent: '' });
    }
    const changed = watched.filter(({ exchange, sent }) => progress(exchange) !== sent);
    this.#unfinished = watched
      .filter(({ exchange }) => exchange.endedAt === undefined)
      .map(({ exchange }) => ({ exchange, sent: progress(exchange) }));
    for (const { exchange } of changed)
      if (exchange.miss) this.#misses.set(exchange.id, MockRequest.from(exchange.request));
    const { lateErrors } = this.core.traffic;
    const failed = lateErrors === this.#lateErrors ? [] : journal.entries().filter(({ error }) => error);
    this.#lateErrors = lateErrors;
    const rows = [...changed.map(({ exchange }) => exchange), ...failed].map(trafficRow);
    return { fresh: fresh || undefined, rows: rows.length > 0 ? rows : undefined };
  }

  /** A scenario's state and a sequence's place count too, and nothing tells when they move. */
  #answered(stubsChanged: boolean): number[] | undefined {
    if (!stubsChanged && this.#ticks++ % Math.ceil((this.#misses.size + 1) / missesPerTick) > 0) return undefined;
    const ids = [...this.#misses].flatMap(([id, request]) => (answeringStub(this.core, request) ? [id] : []));
    return this.#ifChanged('answered', ids);
  }

  #controls(): Controls {
    const { clock, issuer } = this.core;
    return {
      clockOffsetMs: clock.offsetMs,
      hasIssuer: issuer.declared,
      faultChoices: faultChoices(this.core),
      switches: switchesOf(this.core),
    };
  }

  #ifChanged<Value>(name: keyof Update, value: Value): Value | undefined {
    const text = JSON.stringify(value);
    if (this.#sent.get(name) === text) return undefined;
    this.#sent.set(name, text);
    return value;
  }
}
