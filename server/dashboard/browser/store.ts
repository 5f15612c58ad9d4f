import type { StubRow, TrafficRow, Update } from '../protocol.js';

/** The misses of one method and URL. */
export interface Miss {
  key: string;
  latest: TrafficRow;
  times: number;
  /** Whether a stub has answered the same request since, or one was saved for it. */
  solved: boolean;
}

export type CountedStub = StubRow & { hits: number };

export const missKey = ({ method, url }: TrafficRow): string => `${method} ${url}`;

/** The page's copy of the server's state. */
export class Store {
  /** Ids have no gaps, so a row's place follows from its id. */
  rows: TrafficRow[] = [];
  stubs: CountedStub[] = [];
  misses: Miss[] = [];
  dropped = 0;
  readonly #saved = new Set<number>();

  apply({ fresh, dropped = this.dropped, rows = [], stubs, hits }: Update): void {
    if (fresh) this.#saved.clear();
    this.rows = fresh ? [] : this.rows.slice(Math.max(0, dropped - this.dropped));
    this.dropped = dropped;
    for (const row of rows) if (row.id > dropped) this.rows[row.id - dropped - 1] = row;
    if (stubs ?? hits) {
      const counts = hits ?? this.stubs.map((stub) => stub.hits);
      this.stubs = (stubs ?? this.stubs).map((stub, index) => ({ ...stub, hits: counts[index] ?? 0 }));
    }
    this.#groupMisses();
  }

  markSaved(id: number): void {
    this.#saved.add(id);
    this.#groupMisses();
  }

  #groupMisses(): void {
    const misses = new Map<string, Miss>();
    for (const row of this.rows) {
      if (!row.miss && misses.size === 0) continue;
      const key = missKey(row);
      const earlier = misses.get(key);
      if (row.miss)
        misses.set(key, { key, latest: row, times: (earlier?.times ?? 0) + 1, solved: this.#saved.has(row.id) });
      else if (earlier && row.stub && !row.fault && (row.status ?? 500) < 400) earlier.solved = true;
    }
    this.misses = [...misses.values()];
  }
}
