import type { Exchange } from '../../common/exchange/exchange.js';
import { withoutHandshakes } from '../../common/graphql/replies.js';
import { isGraphqlMatch } from '../match/graphql.js';
import { compileMatch } from '../match/route.js';
import { describeMatch } from '../match/rules.js';
import type { Match } from '../model/types.js';
import { Archive } from './archive.js';

export interface JournalLimits {
  maxEntries?: number;
  /** Counts request and reply bodies, and URLs. */
  maxBytes?: number;
}

export class DroppedEntriesError extends Error {
  override name = 'DroppedEntriesError';
}

/** More than a test makes. Later entries are archived once they end, and are then read back as copies. */
const liveEntries = 1000;

/** The latest exchanges, in order of arrival. The oldest are dropped to stay within the limits. */
export class Journal {
  /** @internal */
  beforeClear?: () => void;
  readonly #maxEntries: number;
  readonly #maxBytes: number;
  /** A ring: the exchange with id N is at N modulo its capacity. */
  #ring: (Exchange | undefined)[] = [];
  #sizes: number[] = [];
  /** Holds the entries whose place in the ring is empty. */
  #archive = new Archive();
  #lastId = 0;
  #dropped = 0;
  #bytes = 0;

  constructor({ maxEntries = 10_000, maxBytes = 128 * 1024 * 1024 }: JournalLimits = {}) {
    this.#maxEntries = Math.max(1, maxEntries);
    this.#maxBytes = maxBytes;
  }

  /** How many of the oldest exchanges are gone since the last reset. */
  get dropped(): number {
    return this.#dropped;
  }

  /** The id of the newest exchange, which is also how many there have been since the last reset. */
  get lastId(): number {
    return this.#lastId;
  }

  /** What is still held, whether or not some were dropped. */
  entries(): Exchange[] {
    const length = this.#lastId - this.#dropped;
    return Array.from({ length }, (_, index) => this.get(this.#dropped + index + 1) as Exchange);
  }

  get(id: number): Exchange | undefined {
    if (!(id > this.#dropped && id <= this.#lastId)) return undefined;
    const slot = (id - 1) % this.#maxEntries;
    return this.#ring[slot] ?? this.#archive.get(slot);
  }

  /** Every exchange that fits. Throws when some were dropped, since the answer could then be wrong. */
  find(match: Match): Exchange[] {
    const fits = compileMatch(match);
    if (this.#dropped > 0) throw this.droppedError(`The requests that fit ${describeMatch(match)} cannot be listed`);
    const entries = isGraphqlMatch(match) ? withoutHandshakes(this.entries()) : this.entries();
    return entries.filter((exchange) => fits(exchange.request));
  }

  /** @internal */
  droppedError(claim: string): Error {
    return new DroppedEntriesError(
      `${claim}: the journal has dropped its oldest ${this.#dropped} entries. ` +
        `Raise journal.maxEntries (${this.#maxEntries}) or journal.maxBytes (${this.#maxBytes}), or reset sooner.`,
    );
  }

  /** @internal Gives the exchange its id. */
  add(exchange: Exchange): void {
    if (this.#lastId - this.#dropped === this.#maxEntries) this.#dropOldest();
    const slot = this.#lastId % this.#maxEntries;
    exchange.id = ++this.#lastId;
    this.#ring[slot] = exchange;
    this.#sizes[slot] = 0;
    this.charge(exchange, exchange.request.body.length + exchange.request.url.length);
  }

  /** @internal Counts bytes that an exchange has come to hold. The newest entry is kept even if it alone is too large. */
  charge(exchange: Exchange, bytes: number): void {
    const slot = (exchange.id - 1) % this.#maxEntries;
    if (this.#ring[slot] !== exchange) return;
    this.#sizes[slot] = (this.#sizes[slot] ?? 0) + bytes;
    this.#bytes += bytes;
    while (this.#bytes > this.#maxBytes && this.#dropped < this.#lastId - 1) this.#dropOldest();
  }

  /** @internal For an exchange that will change no more. */
  settle(exchange: Exchange): void {
    const slot = (exchange.id - 1) % this.#maxEntries;
    if (exchange.id <= liveEntries || this.#ring[slot] !== exchange) return;
    if (this.#archive.put(slot, exchange, this.#dropped)) this.#ring[slot] = undefined;
  }

  /** @internal For an exchange that changed after it had settled. After a reset, its id may be another's. */
  amend(exchange: Exchange): void {
    const kept = this.get(exchange.id);
    if (kept?.connection !== exchange.connection || kept.indexOnConnection !== exchange.indexOnConnection) return;
    this.#ring[(exchange.id - 1) % this.#maxEntries] = exchange;
  }

  #dropOldest(): void {
    const slot = this.#dropped++ % this.#maxEntries;
    this.#bytes -= this.#sizes[slot] ?? 0;
    this.#ring[slot] = undefined;
    if (this.#dropped > liveEntries) this.#archive.forget(slot);
  }

  clear(): void {
    this.beforeClear?.();
    this.#ring = [];
    this.#sizes = [];
    this.#archive = new Archive();
    this.#lastId = this.#dropped = this.#bytes = 0;
  }
}
