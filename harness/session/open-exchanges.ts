import { once } from 'node:events';
import type { Exchange } from '../../common/exchange/exchange.js';
import type { MockServer } from '../../server/index.js';

/** The server's part in deciding whether the app is idle: the exchanges that have not ended. */
export class OpenExchanges {
  readonly #open = new Set<Exchange>();

  constructor(private readonly server: MockServer) {
    server.on('exchange', (exchange) => {
      if (exchange.state === 'open' || exchange.state === 'held') this.#open.add(exchange);
      else this.#open.delete(exchange);
    });
  }

  /** A held request that bypassed Volley has an empty tag. */
  heldTags(): string[] {
    return [...this.#open].filter(({ state }) => state === 'held').map(({ tag }) => tag ?? '');
  }

  /** The probe does not follow other HTTP clients, so for their requests the server's word counts. */
  async busy(heldBefore: string[]): Promise<string | undefined> {
    if (JSON.stringify(this.heldTags()) !== JSON.stringify(heldBefore)) return 'the held replies keep changing';
    const other = [...this.#open].find(({ state, tag }) => state === 'open' && !tag);
    if (!other) return undefined;
    await once(this.server, 'exchange', { signal: AbortSignal.timeout(100) }).catch(() => undefined);
    return `${other.request.method} ${other.request.url} is in flight`;
  }

  clear(): void {
    this.#open.clear();
  }
}
