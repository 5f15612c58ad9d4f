import { fill, h } from '../../../common/page/browser/dom.js';
import { count } from '../../../common/page/browser/format.js';
import { badge, filterField, onKey, topBar } from '../../../common/page/browser/parts.js';
import type { SavedFixture, TrafficRow, Update } from '../protocol.js';
import { act, call, follow, statusLine } from './api.js';
import { controlBar } from './controls.js';
import { Detail, placeholderReply, type DraftReply } from './detail.js';
import { missList, stubList, trafficList } from './lists.js';
import { Store } from './store.js';
import './main.css';

const store = new Store();
const detail = new Detail(save);
const lists = { Traffic: trafficList(detail), Misses: missList(detail, saveLatest), Stubs: stubList(detail) };
type Tab = keyof typeof lists;
let current: Tab = 'Traffic';

const filter = filterField(draw, () => lists[current].focus());
const controls = controlBar();
const connection = h('span');
const droppedNote = h('span');
const tabs = (Object.keys(lists) as Tab[]).map((name, index) => {
  const total = badge('plain', 0);
  onKey(String(index + 1), () => {
    open(name);
    lists[name].focus();
  });
  return { name, total, button: h('button', { class: 'tab', onclick: () => open(name) }, `${name} `, total) };
});

function open(tab: Tab): void {
  if (tab === current) return;
  lists[current].deselect();
  detail.clear();
  current = tab;
  draw();
}

function save(id: number, reply: DraftReply): void {
  act(async () => {
    const { file, served } = await call<SavedFixture>('POST', `/dashboard/requests/${id}/fixture`, reply);
    store.markSaved(id);
    draw();
    if (detail.requestId === id) detail.showRequest(id);
    lists[current].focus();
    return served
      ? `Saved ${file}. Edit it to change the reply.`
      : `Saved ${file}. It is in no served folder, so name it when you next start the server.`;
  });
}

function saveLatest(key: string): void {
  const miss = store.misses.find((candidate) => candidate.key === key);
  if (miss) save(miss.latest.id, placeholderReply);
}

const searchText = ({ method, url, status, stub, fault, miss }: TrafficRow): string =>
  [method, url, status, stub, fault, miss && 'miss'].join(' ');

function draw(): void {
  const unsolved = store.misses.filter(({ solved }) => !solved).length;
  const totals = { Traffic: store.rows.length, Misses: unsolved, Stubs: store.stubs.length };
  for (const { name, total, button } of tabs) {
    total.textContent = count(totals[name]);
    total.className = `badge ${name === 'Misses' && unsolved > 0 ? 'warn' : 'plain'}`;
    button.ariaPressed = String(name === current);
    lists[name].element.hidden = name !== current;
  }
  fill(droppedNote, store.dropped > 0 && `The oldest ${count(store.dropped)} requests have left the journal.`);
  const unless = (none: string): string => (filter.element.value ? 'Nothing fits the filter.' : none);
  if (current === 'Traffic') {
    const rows = store.rows.filter((row) => filter.accepts(() => searchText(row)));
    lists.Traffic.show(rows, unless(`No requests yet. Send some to ${location.origin}, or use it as a proxy.`));
  } else if (current === 'Misses') {
    const misses = store.misses.filter(({ latest }) => filter.accepts(() => searchText(latest)));
    lists.Misses.show(misses, unless('No request has gone unanswered.'));
  } else {
    const stubs = store.stubs.filter((stub) =>
      filter.accepts(() => [stub.description, stub.reply, stub.file].join(' ')),
    );
    lists.Stubs.show(stubs, unless('There are no stubs. Send a request, and save its miss as a fixture.'));
  }
}

function onUpdate(update: Update): void {
  fill(connection, badge('good', 'live'));
  store.apply(update);
  if (update.controls) controls.show(update.controls);
  const shown = detail.requestId;
  if (update.fresh && shown !== undefined) {
    lists[current].deselect();
    detail.clear();
  } else if (shown !== undefined && update.rows?.some(({ id }) => id === shown)) detail.showRequest(shown);
  draw();
}

onKey('s', () => detail.element.querySelector('form')?.requestSubmit());

const keys = Object.entries({ '1 2 3': 'lists', '↑ ↓': 'rows', '/': 'filter', s: 'save a miss' });
const hints = keys.map(([key, meaning]) => h('span', {}, h('kbd', {}, key), ` ${meaning}`));
const toolbar = h('nav', 'bar', [tabs.map(({ button }) => button), filter.element]);
document.body.append(
  topBar('dashboard', h('code', 'faint', location.origin), connection),
  controls.element,
  h('main', 'split', h('div', 'side', [toolbar, Object.values(lists).map(({ element }) => element)]), detail.element),
  h('footer', 'bar faint', statusLine, droppedNote, hints),
);
draw();
void follow(onUpdate, (reason) => fill(connection, badge('bad', `${reason} Trying again.`)));
