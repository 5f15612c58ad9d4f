import { createContext } from 'preact';
import type { Controls, StubRow, TrafficRow, Update } from '../protocol.js';
import type { Notice } from './status.js';

/** The page's copy of the server's state. */
export interface Store {
  /** Ids have no gaps, so a row's place follows from its id. */
  rows: TrafficRow[];
  dropped: number;
  stubs: CountedStub[];
  /** Goes up when stubs come or go. */
  stubChanges: number;
  controls: Controls;
  answered: Set<number>;
  problems: string[];
  connection?: Notice;
}

/** The misses of one method, URL and body, as the latest that is unsolved. All are solved if a stub would answer each now. */
export type Miss = TrafficRow & { times: number; solved: boolean };

export type CountedStub = StubRow & { hits: number };

export const emptyStore: Store = {
  rows: [],
  dropped: 0,
  stubs: [],
  stubChanges: 0,
  controls: { clockOffsetMs: 0, hasIssuer: true, faultChoices: [], switches: [] },
  answered: new Set(),
  problems: [],
};

export const StoreContext = createContext(emptyStore);

/** An id alone is used again after a reset. */
export const rowKey = ({ id, receivedAt }: Pick<TrafficRow, 'id' | 'receivedAt'>): string => `${id}-${receivedAt}`;

export const missKey = ({ method, miss }: TrafficRow): string => `${method}-${miss?.digest}`;

export const rowById = ({ rows, dropped }: Store, id: number): TrafficRow | undefined => rows[id - dropped - 1];

export function updated(latest: Store, update: Update, isFirst: boolean): Store {
  const store = isFirst ? { ...emptyStore, stubChanges: latest.stubChanges } : latest;
  const { fresh, dropped = store.dropped, controls = store.controls, problems = store.problems } = update;
  const isSame = !fresh && !update.rows && dropped === store.dropped;
  const rows = fresh ? [] : isSame ? store.rows : store.rows.slice(Math.max(0, dropped - store.dropped));
  for (const row of update.rows ?? []) if (row.id > dropped) rows[row.id - dropped - 1] = row;
  const hits = update.hits ?? store.stubs.map((stub) => stub.hits);
  const stubs = (update.stubs ?? store.stubs).map((stub, index) => ({ ...stub, hits: hits[index] ?? 0 }));
  const stubChanges = store.stubChanges + Number(update.stubs !== undefined);
  const answered = update.answered ? new Set(update.answered) : store.answered;
  return {
    rows,
    dropped,
    stubs,
    stubChanges,
    controls,
    answered,
    problems,
    connection: { tone: 'good', text: 'live' },
  };
}

export function missesOf({ rows, answered }: Store): Miss[] {
  const misses = new Map<string, Miss>();
  for (const row of rows) {
    if (!row.miss) continue;
    const earlier = misses.get(missKey(row));
    const solved = answered.has(row.id);
    const shown = solved && earlier?.solved === false ? earlier : { ...row, solved };
    misses.set(missKey(row), { ...shown, times: (earlier?.times ?? 0) + 1 });
  }
  return [...misses.values()];
}
