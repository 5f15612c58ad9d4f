import type { EventEmitter } from 'node:events';
import { check } from '../../common/check.js';
import type { Exchange, JournalRequest } from '../../common/exchange/exchange.js';
import { withoutHandshakes } from '../../common/graphql/replies.js';
import * as is from '../../common/shape.js';
import { isGraphqlMatch } from '../match/graphql.js';
import { compileMatch } from '../match/route.js';
import { describeMatch } from '../match/rules.js';
import type { Match, ServerEvents } from '../model/types.js';
import { DocumentNeededError } from '../model/unjudged.js';
import type { Journal } from './journal.js';

export interface WaitOptions {
  /** 5,000 by default. */
  timeoutMs?: number;
}

/** The longest that a timer can wait. */
export const waitFields = {
  timeoutMs: is.limited(is.number(0), 'a time in ms, of under 24 days', (ms) => ms < 2 ** 31),
};

export class WaitError extends Error {
  override name = 'WaitError';
}

/** Waits for requests, whether they have come already or are still to come. */
export class Waiting {
  readonly #cancels = new Set<(error: Error) => void>();
  #taken = 0;
  /** Exchanges up to this id are of earlier tests. */
  #floor = 0;

  constructor(
    private readonly journal: Journal,
    private readonly events: EventEmitter<ServerEvents>,
  ) {}

  async take(options: WaitOptions = {}): Promise<Exchange> {
    check('The options of takeRequest', is.someOf(waitFields), options);
    const next = (): Exchange | undefined => {
      if (this.journal.dropped > this.#taken) throw this.journal.droppedError('The next request cannot be taken');
      const exchange = this.journal.get(this.#taken + 1);
      if (exchange) this.#taken++;
      return exchange;
    };
    return next() ?? this.until(next, options, () => `No request was left to take after ${this.#taken - this.#floor}`);
  }

  async forRequest(match: Match, options: WaitOptions & { count?: number } = {}): Promise<Exchange> {
    check('The options of waitForRequest', is.someOf({ ...waitFields, count: is.whole(1) }), options);
    const { count = 1 } = options;
    const fits = unlessDocumentIsDue(compileMatch(match));
    const counted = isGraphqlMatch(match) ? withoutHandshakes : (exchanges: Exchange[]): Exchange[] => exchanges;
    let found = counted(this.#entries().filter(({ request }) => fits(request)));
    if (this.journal.dropped > this.#floor && (count > 1 || found.length === 0)) {
      throw this.journal.droppedError(`Whether ${describeMatch(match)} has arrived cannot be told`);
    }
    let { lastId } = this.journal;
    const look = (exchange: Exchange): Exchange | undefined => {
      if (exchange.id > lastId && fits(exchange.request)) {
        found.push(exchange);
        found = counted(found);
      }
      lastId = Math.max(lastId, exchange.id);
      return found[count - 1];
    };
    const claim = (): string => `${found.length} of ${count} requests for ${describeMatch(match)} had arrived`;
    return found[count - 1] ?? this.until(look, options, claim);
  }

  /** Looks again at each such event, until it finds something. A reset ends the wait. */
  until<T>(
    look: (exchange: Exchange) => T | undefined,
    { timeoutMs = 5000 }: WaitOptions,
    claim: () => string,
    event: keyof ServerEvents = 'exchange',
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      const settle = (outcome: T | Error): void => {
        clearTimeout(timer);
        this.events.off(event, listener);
        this.#cancels.delete(settle);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const listener = (exchange: Exchange): void => {
        try {
          const found = look(exchange);
          if (found !== undefined) settle(found);
        } catch (error) {
          settle(error as Error);
        }
      };
      const timer = setTimeout(
        () => settle(new WaitError(`${claim()}, in ${timeoutMs} ms. ${this.#latest()}`)),
        timeoutMs,
      );
      this.events.on(event, listener);
      this.#cancels.add(settle);
    });
  }

  #entries(): Exchange[] {
    return this.journal.entries().filter(({ id }) => id > this.#floor);
  }

  #latest(): string {
    const lines = this.#entries()
      .slice(-5)
      .map(({ request }) => `\n  ${request.method} ${request.url}`);
    return lines.length > 0 ? `The latest requests:${lines.join('')}` : 'The server has had no request.';
  }

  /** For a new test on a server that is not reset: what has come so far no longer ends a wait. */
  startAfresh(): void {
    this.#taken = this.#floor = this.journal.lastId;
  }

  reset(): void {
    this.#taken = this.#floor = 0;
    for (const cancel of this.#cancels)
      cancel(new WaitError('The server was reset or stopped before the request came.'));
  }
}

/** A persisted operation that does not give its name is waited out: it comes again, with its document. */
function unlessDocumentIsDue(fits: (request: JournalRequest) => boolean): typeof fits {
  return (request) => {
    try {
      return fits(request);
    } catch (error) {
      if (error instanceof DocumentNeededError) return false;
      throw error;
    }
  };
}
