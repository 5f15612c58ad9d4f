import { Fragment, type ComponentChildren, type RefObject, type VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Filter } from '../../../common/page/browser/filter.js';
import { useKeys } from '../../../common/page/browser/keys.js';
import { List, type ListHandle, type ListLayout } from '../../../common/page/browser/list.js';
import { Badge } from '../../../common/page/browser/parts.js';
import { TopBar } from '../../../common/page/browser/top-bar.js';
import type { Tone } from '../../../common/page/tone.js';
import { number } from '../../../common/text.js';
import type { TrafficRow, Update } from '../protocol.js';
import { follow } from './api.js';
import { ControlBar } from './controls.js';
import './dashboard.css';
import { ExchangeDetails, StubDetails } from './detail.js';
import { isFailed } from './filter-words.js';
import { missLayout, stubLayout, trafficLayout } from './lists.js';
import { saveMiss } from './reply-forms.js';
import { StatusLine } from './status.js';
import { emptyStore, missesOf, rowKey, StoreContext, updated, type CountedStub, type Store } from './store.js';

export interface Tab<Item = unknown> {
  layout: ListLayout<Item>;
  items: Item[];
  /** In place of the count of the items. */
  badge?: { tone: Tone; text: string };
  /** Beside the filter, while the list is open. */
  tools?: ComponentChildren;
  /** Over the list, while it is open. */
  above?: ComponentChildren;
  /** Drawn again as the item changes. An item that has left the list stays on show as it last was. */
  detail(item: Item): ComponentChildren;
}

export interface DashboardHandle {
  show(tab: number, key: string | number): void;
}

/** What another page adds to the dashboard. */
interface DashboardProps {
  name?: string;
  /** In the top bar, in place of the server's address. */
  top?: ComponentChildren;
  /** Puts the board, which is the controls, the lists and the details, among the page's own parts. */
  frame?: (board: VNode) => VNode;
  /** Groups that go first in the control bar. */
  controls?: ComponentChildren;
  /** They go first, so the first of them opens. */
  tabs?: Tab[];
  /** What each further key does. */
  hints?: Record<string, string>;
  handle?: RefObject<DashboardHandle | null>;
}

const itemOf = ({ items, layout }: Tab, key: unknown): unknown => items.find((item) => layout.key(item) === key);

function useStore(): Store {
  const [store, setStore] = useState(emptyStore);
  useLayoutEffect(() => {
    void follow<Update>(
      '/dashboard/feed',
      (update, isFirst) => setStore((latest) => updated(latest, update, isFirst)),
      (reason) => setStore((latest) => ({ ...latest, connection: { tone: 'bad', text: `${reason} Trying again.` } })),
    );
  }, []);
  return store;
}

function useServerTabs(store: Store): Tab[] {
  const [onlyFailed, setOnlyFailed] = useState(false);
  const failed = useMemo(() => store.rows.filter(isFailed), [store.rows]);
  const misses = useMemo(() => missesOf(store), [store.rows, store.answered]);
  const unsolved = misses.filter(({ solved }) => !solved).length;
  const detail = (row: TrafficRow): VNode => <ExchangeDetails id={row.id} rowKey={rowKey(row)} />;
  const traffic: Tab<TrafficRow> = {
    layout: onlyFailed ? { ...trafficLayout, whenEmpty: 'No request has failed.' } : trafficLayout,
    items: onlyFailed ? failed : store.rows,
    badge: { tone: 'plain', text: number(store.rows.length) },
    tools: (
      <button class="tab failed faint" aria-pressed={onlyFailed} onClick={() => setOnlyFailed(!onlyFailed)}>
        Failed <Badge tone={failed.length > 0 ? 'bad' : 'plain'} text={number(failed.length)} />
      </button>
    ),
    detail,
  };
  const badge = { tone: unsolved > 0 ? 'warn' : 'plain', text: number(unsolved) } as const;
  return [
    traffic,
    { layout: missLayout(saveMiss), items: misses, badge, detail },
    { layout: stubLayout, items: store.stubs, detail: ({ serial }: CountedStub) => <StubDetails serial={serial} /> },
  ];
}

export function Dashboard(props: DashboardProps): VNode {
  const store = useStore();
  const tabs = [...(props.tabs ?? []), ...useServerTabs(store)];
  const [at, setAt] = useState(0);
  const [filter, setFilter] = useState('');
  const [selections, setSelections] = useState<Record<number, unknown>>({});
  const select = (tab: number, item: unknown): void => setSelections((latest) => ({ ...latest, [tab]: item }));
  const tab = tabs[at]!;
  const key = selections[at] === undefined ? undefined : tab.layout.key(selections[at]);
  const selected = key === undefined ? key : (itemOf(tab, key) ?? selections[at]);
  // Kept without a redraw, for when the item leaves the list.
  selections[at] = selected;

  const list = useRef<ListHandle>(null!);
  // A list can take the focus, or scroll, only after it has been drawn.
  const [next, setNext] = useState<{ run: () => void }>();
  useLayoutEffect(() => next?.run(), [next]);
  function enter(index: number): void {
    setAt(index);
    setNext({ run: () => list.current.focus() });
  }
  const digits = tabs.map((_, index) => index + 1);
  useKeys(Object.fromEntries(digits.map((digit) => [digit, () => enter(digit - 1)])));
  function show(index: number, item: unknown): void {
    setAt(index);
    select(index, item);
    setNext({ run: () => list.current.reveal() });
  }
  if (props.handle) props.handle.current = { show: (index, key) => show(index, itemOf(tabs[index]!, key)) };

  const board = (
    <div class="board">
      <ControlBar onShow={(row) => show(props.tabs?.length ?? 0, row)}>{props.controls}</ControlBar>
      {store.problems.length > 0 && (
        <div class="problems callout bad" role="alert">
          <b>A fixture is broken, so the last good stubs are still served.</b>
          {store.problems.map((problem) => (
            <code>{problem}</code>
          ))}
        </div>
      )}
      <main class="split">
        <div class="side">
          <nav class="bar">
            {tabs.map(({ layout, items, badge }, index) => (
              <button class="tab faint" aria-pressed={index === at} onClick={() => setAt(index)}>
                {layout.label} <Badge {...(badge ?? { tone: 'plain', text: number(items.length) })} />
              </button>
            ))}
            <Filter onChange={setFilter} onLeave={() => list.current.focus()} />
            {tab.tools}
          </nav>
          {tab.above}
          {tabs.map(({ layout, items }, index) => (
            <List
              key={layout.label}
              {...{ layout, items, filter }}
              handle={list}
              hidden={index !== at}
              selected={selections[index]}
              onSelect={(item) => select(index, item)}
            />
          ))}
        </div>
        <div class={key === undefined ? 'detail idle' : 'detail'} role="region" aria-label="Details" tabIndex={0}>
          <button class="back" onClick={() => select(at, undefined)}>
            ← {tab.layout.label}
          </button>
          <Fragment key={`${at} ${key}`}>
            {key === undefined ? <p class="empty faint">Select a row to see all of it.</p> : tab.detail(selected)}
          </Fragment>
        </div>
      </main>
    </div>
  );
  const keys = { [digits.join(' ')]: 'lists', '↑ ↓': 'rows', '/': 'filter', s: 'save a miss', ...props.hints };
  return (
    <StoreContext.Provider value={store}>
      <TopBar name={props.name ?? 'dashboard'}>
        {props.top ?? <code class="origin faint">{location.origin}</code>}
        {store.connection && <Badge {...store.connection} />}
      </TopBar>
      {props.frame?.(board) ?? board}
      <footer class="bar faint small">
        <StatusLine />
        {store.dropped > 0 && <span>The oldest {number(store.dropped)} requests have left the journal.</span>}
        {Object.entries(keys).map(([name, meaning]) => (
          <span class="hint">{[<kbd>{name}</kbd>, ` ${meaning}`]}</span>
        ))}
      </footer>
    </StoreContext.Provider>
  );
}
