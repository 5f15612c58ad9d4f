import { once } from 'node:events';
import type { Exchange } from '../../common/exchange/exchange.js';
import type { MockServer } from '../../server/index.js';

/** The server's part in deciding whether the app is idle: the exchanges that have not ended. */
export class OpenExchanges {
  readonly #open = new Set<Exchange>();
  #untaggedChanges = 0;

  constructor(private readonly server: MockServer) {
    server.on('exchange', (exchange) => {
      if (!exchange.tag) this.#untaggedChanges++;
      if (exchange.state === 'open' || exchange.state === 'held') this.#open.add(exchange);
      else this.#open.delete(exchange);
    });
  }

  /** A held request that bypassed Volley has an empty tag. */
  heldTags(): string[] {
    return [...this.#open].filter(({ state }) => state === 'held').map(({ tag }) => tag ?? '');
  }

  /**
   * Asks the app what it is doing, and then adds the server's word. That counts for the clients that the probe does not
   * follow, one of which may have got its reply just after the app was looked at.
   */
  async busyAround(askApp: (held: string[]) => Promise<string | undefined>): Promise<string | undefined> {
    const held = this.heldTags();
    const changes = this.#untaggedChanges;
    const busy = await askApp(held);
    if (busy) return busy;
    if (JSON.stringify(this.heldTags()) !== JSON.stringify(held)) return 'the held replies keep changing';
    const other = [...this.#open].find(({ state, tag }) => state === 'open' && !tag);
    if (!other) return changes === this.#untaggedChanges ? undefined : 'its requests keep coming';
    await once(this.server, 'exchange', { signal: AbortSignal.timeout(100) }).catch(() => undefined);
    return `${other.request.method} ${other.request.url} is in flight`;
  }

  clear(): void {
    this.#open.clear();
  }
}
