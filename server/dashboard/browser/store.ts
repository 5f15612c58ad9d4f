import type { Controls, StubRow, TrafficRow, Update } from '../protocol.js';

type Notice = { tone: 'good' | 'bad'; text: string };

/** The page's copy of the server's state, and what the page shows of it. */
export interface Store {
  /** Ids have no gaps, so a row's place follows from its id. */
  rows: TrafficRow[];
  dropped: number;
  stubs: CountedStub[];
  controls: Controls;
  connection?: Notice;
  /** How the latest action went. */
  status?: Notice;
  tab: number;
  /** The row whose details are on show. They are fetched again whenever this is another object. */
  selected?: Row;
  /** The ids of the misses that this page has saved a stub for. */
  saved: number[];
}

/** The latest miss of one method and URL. It is solved once a stub has answered the same, or one was saved for it. */
export type Miss = TrafficRow & { times: number; solved: boolean };

export type CountedStub = StubRow & { hits: number };
export type Row = TrafficRow | CountedStub;

const noControls = { clockOffsetMs: 0, hasIssuer: true, faultChoices: [], intercepts: [] };
export const emptyStore: Store = { rows: [], dropped: 0, stubs: [], controls: noControls, saved: [], tab: 0 };

export const missKey = ({ method, url }: TrafficRow): string => `${method}:${url}`;

const selectedId = ({ selected }: Store): number | undefined =>
  selected && 'id' in selected ? selected.id : undefined;

export function updated(store: Store, update: Update): Store {
  const { fresh, dropped = store.dropped, controls = store.controls } = update;
  const rows = fresh ? [] : store.rows.slice(Math.max(0, dropped - store.dropped));
  for (const row of update.rows ?? []) if (row.id > dropped) rows[row.id - dropped - 1] = row;
  const hits = update.hits ?? store.stubs.map((stub) => stub.hits);
  const stubs = (update.stubs ?? store.stubs).map((stub, index) => ({ ...stub, hits: hits[index] ?? 0 }));
  const changed = update.rows?.find(({ id }) => id === selectedId(store));
  const selected = fresh && selectedId(store) ? undefined : (changed ?? store.selected);
  const connection = { tone: 'good', text: 'live' } as const;
  return { ...store, rows, dropped, stubs, controls, connection, selected, saved: fresh ? [] : store.saved };
}

export function withSaved(store: Store, id: number): Store {
  const selected = selectedId(store) === id ? structuredClone(store.selected) : store.selected;
  return { ...store, selected, saved: [...store.saved, id] };
}

export function missesOf({ rows, saved }: Store): Miss[] {
  const misses = new Map<string, Miss>();
  for (const row of rows) {
    if (!row.miss && misses.size === 0) continue;
    const key = missKey(row);
    const earlier = misses.get(key);
    if (row.miss) misses.set(key, { ...row, times: (earlier?.times ?? 0) + 1, solved: saved.includes(row.id) });
    else if (earlier && row.stub && !row.fault && (row.status ?? 500) < 400) earlier.solved = true;
  }
  return [...misses.values()];
}
