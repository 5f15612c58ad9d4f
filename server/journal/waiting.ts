import type { EventEmitter } from 'node:events';
import type { Exchange } from '../../common/exchange/exchange.js';
import { compileMatch } from '../match/route.js';
import { describeMatch } from '../match/rules.js';
import type { Match } from '../model/types.js';
import type { Journal } from './journal.js';

export interface WaitOptions {
  /** 5,000 by default. */
  timeoutMs?: number;
}

export class WaitError extends Error {
  override name = 'WaitError';
}

/** Waits for requests, whether they have come already or are still to come. */
export class Waiting {
  readonly #cancels = new Set<(error: Error) => void>();
  #taken = 0;

  constructor(
    private readonly journal: Journal,
    private readonly events: EventEmitter<{ exchange: [Exchange] }>,
  ) {}

  async take(options: WaitOptions = {}): Promise<Exchange> {
    const next = (): Exchange | undefined => {
      if (this.journal.dropped > this.#taken) throw this.journal.droppedError('The next request cannot be taken');
      const exchange = this.journal.get(this.#taken + 1);
      if (exchange) this.#taken++;
      return exchange;
    };
    return next() ?? this.#until(next, options, () => `No request was left to take after ${this.#taken}`);
  }

  async forRequest(match: Match, options: WaitOptions & { count?: number } = {}): Promise<Exchange> {
    const { count = 1 } = options;
    const fits = compileMatch(match);
    const found = this.journal.entries().filter(({ request }) => fits(request));
    if (this.journal.dropped > 0 && (count > 1 || found.length === 0)) {
      throw this.journal.droppedError(`Whether ${describeMatch(match)} has arrived cannot be told`);
    }
    let { lastId } = this.journal;
    const look = (exchange: Exchange): Exchange | undefined => {
      if (exchange.id > lastId && fits(exchange.request)) found.push(exchange);
      lastId = Math.max(lastId, exchange.id);
      return found[count - 1];
    };
    const claim = (): string => `${found.length} of ${count} requests for ${describeMatch(match)} had arrived`;
    return found[count - 1] ?? this.#until(look, options, claim);
  }

  #until(
    look: (exchange: Exchange) => Exchange | undefined,
    { timeoutMs = 5000 }: WaitOptions,
    claim: () => string,
  ): Promise<Exchange> {
    return new Promise((resolve, reject) => {
      const settle = (outcome: Exchange | Error): void => {
        clearTimeout(timer);
        this.events.off('exchange', listener);
        this.#cancels.delete(settle);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const listener = (exchange: Exchange): void => {
        try {
          const found = look(exchange);
          if (found) settle(found);
        } catch (error) {
          settle(error as Error);
        }
      };
      const timer = setTimeout(
        () => settle(new WaitError(`${claim()}, in ${timeoutMs} ms. ${this.#latest()}`)),
        timeoutMs,
      );
      this.events.on('exchange', listener);
      this.#cancels.add(settle);
    });
  }

  #latest(): string {
    const lines = this.journal
      .entries()
      .slice(-5)
      .map(({ request }) => `\n  ${request.method} ${request.url}`);
    return lines.length > 0 ? `The latest requests:${lines.join('')}` : 'The server has had no request.';
  }

  reset(): void {
    this.#taken = 0;
    for (const cancel of this.#cancels)
      cancel(new WaitError('The server was reset or stopped before the request came.'));
  }
}
