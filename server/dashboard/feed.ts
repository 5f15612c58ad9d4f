import type { ServerResponse } from 'node:http';
import type { Exchange } from '../../common/exchange/exchange.js';
import type { Core } from '../core.js';
import type { Stub } from '../stubs/stub.js';
import { faultChoices } from './faults.js';
import type { Controls, Update } from './protocol.js';
import { stubRow, trafficRow } from './views.js';

const periodMs = 150;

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

/** Remembers what one page has been told. */
class PageUpdates {
  #newest: Exchange | undefined;
  #unfinished: { exchange: Exchange; sent: string }[] = [];
  #stubs: Stub[] = [];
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
    };
  }

  #traffic(): Update {
    const { journal } = this.core;
    // Ids start again after a reset, so only the entry itself tells whether the page's rows still stand.
    const fresh = this.#newest !== undefined && !isSame(this.#newest, journal.get(this.#newest.id));
    if (fresh) this.#newest = undefined;
    const watched = fresh ? [] : this.#unfinished;
    for (let id = (this.#newest?.id ?? journal.dropped) + 1; id <= journal.lastId; id++) {
      const exchange = journal.get(id) as Exchange;
      this.#newest = exchange;
      watched.push({ exchange, sent: '' });
    }
    const progress = ({ state, respondedAt, fault }: Exchange): string => `${state} ${respondedAt} ${fault}`;
    const changed = watched.filter(({ exchange, sent }) => progress(exchange) !== sent);
    this.#unfinished = watched
      .filter(({ exchange }) => exchange.endedAt === undefined)
      .map(({ exchange }) => ({ exchange, sent: progress(exchange) }));
    const rows = changed.map(({ exchange }) => trafficRow(exchange));
    return { fresh: fresh || undefined, rows: rows.length > 0 ? rows : undefined };
  }

  #controls(): Controls {
    const { clock, issuer, dispatch } = this.core;
    const intercepts = dispatch.intercepts.all().map(({ id, description }) => ({ id, description }));
    return { clockOffsetMs: clock.offsetMs, hasIssuer: issuer.declared, faultChoices, intercepts };
  }

  #ifChanged<Value>(name: keyof Update, value: Value): Value | undefined {
    const text = JSON.stringify(value);
    if (this.#sent.get(name) === text) return undefined;
    this.#sent.set(name, text);
    return value;
  }
}
