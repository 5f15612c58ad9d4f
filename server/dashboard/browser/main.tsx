import { render, type VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Filter } from '../../../common/page/browser/filter.js';
import { useKeys } from '../../../common/page/browser/keys.js';
import { List, type ListHandle, type ListLayout } from '../../../common/page/browser/list.js';
import { Pane } from '../../../common/page/browser/pane.js';
import { Badge } from '../../../common/page/browser/parts.js';
import { TopBar } from '../../../common/page/browser/top-bar.js';
import { number } from '../../../common/text.js';
import type { SavedFixture } from '../protocol.js';
import { call, follow } from './api.js';
import { ControlBar } from './controls.js';
import { loadDetail, placeholderReply, type DraftReply } from './detail.js';
import { missLayout, stubLayout, trafficLayout } from './lists.js';
import './main.css';
import { emptyStore, missesOf, updated, withSaved, type Row, type Store } from './store.js';

const keys = Object.entries({ '1 2 3': 'lists', '↑ ↓': 'rows', '/': 'filter', s: 'save a miss' });
const hints = keys.map(([key, meaning]) => <span>{[<kbd>{key}</kbd>, ` ${meaning}`]}</span>);

function Dashboard(): VNode {
  const [store, setStore] = useState(emptyStore);
  const { tab, selected, status } = store;
  const change = (fields: Partial<Store>): void => setStore((latest) => ({ ...latest, ...fields }));
  useLayoutEffect(() => {
    const onLost = (reason: string): void => change({ connection: { tone: 'bad', text: `${reason} Trying again.` } });
    void follow((update) => setStore((latest) => updated(latest, update)), onLost);
  }, []);

  const list = useRef<ListHandle>(null!);
  // A list can take the focus only after it has been drawn.
  const [focusRequest, setFocusRequest] = useState<object>();
  useLayoutEffect(() => focusRequest && list.current.focus(), [focusRequest]);
  const [filter, setFilter] = useState('');
  const select = (row: Row): void => change({ selected: row });
  const open = (index: number): void => change(index === tab ? {} : { tab: index, selected: undefined });
  function enter(index: number): void {
    open(index);
    setFocusRequest({});
  }
  useKeys({ 1: () => enter(0), 2: () => enter(1), 3: () => enter(2) });

  function report(action: Promise<string>): void {
    action
      .then((text) => change({ status: { tone: 'good', text } }))
      .catch((error: Error) => change({ status: { tone: 'bad', text: error.message } }));
  }
  async function saveFixture(id: number, reply: DraftReply): Promise<string> {
    const { file, served } = await call<SavedFixture>('POST', `/dashboard/requests/${id}/fixture`, reply);
    setStore((latest) => withSaved(latest, id));
    setFocusRequest({});
    const unserved = 'It is in no served folder, so name it when you next start the server.';
    return `Saved ${file}. ${served ? 'Edit it to change the reply.' : unserved}`;
  }
  const save = (id: number, reply = placeholderReply): void => report(saveFixture(id, reply));

  const misses = missesOf(store);
  const lists: { layout: ListLayout<Row>; items: Row[]; unsolved?: number }[] = [
    { layout: trafficLayout, items: store.rows },
    { layout: missLayout(save), items: misses, unsolved: misses.filter(({ solved }) => !solved).length },
    { layout: stubLayout, items: store.stubs },
  ];
  const tabs = lists.map(({ layout, items, unsolved }, index) => (
    <button class="tab faint" aria-pressed={index === tab} onClick={() => open(index)}>
      {layout.label} <Badge tone={unsolved ? 'warn' : 'plain'} text={number(unsolved ?? items.length)} />
    </button>
  ));
  return (
    <>
      <TopBar name="dashboard">
        <code class="faint">{location.origin}</code>
        {store.connection && <Badge {...store.connection} />}
      </TopBar>
      <ControlBar {...store.controls} report={report} />
      <main class="split">
        <div class="side">
          <nav class="bar">
            {tabs}
            <Filter onChange={setFilter} onLeave={() => list.current.focus()} />
          </nav>
          {lists.map((each, at) => (
            <List {...each} handle={list} filter={filter} hidden={at !== tab} selected={selected} onSelect={select} />
          ))}
        </div>
        <Pane label="Details" subject={selected} load={() => loadDetail(selected, save)} />
      </main>
      <footer class="bar faint small">
        <div class={`status strong ${status?.tone ?? ''}`} role="status">
          {/* The key makes a new element, so that a screen reader says a repeated message again. */}
          <span key={status}>{status?.text}</span>
        </div>
        <span>{store.dropped > 0 && `The oldest ${number(store.dropped)} requests have left the journal.`}</span>
        {hints}
      </footer>
    </>
  );
}

render(<Dashboard />, document.body);
