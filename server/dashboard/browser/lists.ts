import { h, type Child } from '../../../common/page/browser/dom.js';
import { endingBadges } from '../../../common/page/browser/exchange.js';
import { count, duration, size, timeOfDay } from '../../../common/page/browser/format.js';
import { List } from '../../../common/page/browser/list.js';
import { badge, requestLine } from '../../../common/page/browser/parts.js';
import type { TrafficRow } from '../protocol.js';
import type { Detail } from './detail.js';
import type { CountedStub, Miss } from './store.js';

const faint = (text: Child): HTMLElement => h('span', 'faint', text);

/** The server's own address on every row would only be noise. */
const requestOf = ({ method, url }: TrafficRow): HTMLElement =>
  requestLine(method, url.startsWith(`${location.origin}/`) ? url.slice(location.origin.length) : url);

export function trafficList(detail: Detail): List<TrafficRow> {
  return new List({
    label: 'Traffic',
    class: 'traffic',
    columns: ['Time', 'Request', 'Reply', 'Stub', 'Size', 'Took'],
    rowHeight: 30,
    follows: true,
    key: ({ id }) => id,
    cells: (row) => [
      faint(timeOfDay(row.receivedAt)),
      requestOf(row),
      endingBadges(row),
      row.miss ? [badge('warn', 'miss'), row.miss.closest && faint(` closest: ${row.miss.closest}`)] : faint(row.stub),
      faint(row.bytes !== undefined && size(row.bytes)),
      faint(row.endedAt !== undefined && duration(row.endedAt - row.receivedAt)),
    ],
    onSelect: ({ id }) => detail.showRequest(id),
  });
}

export function missList(detail: Detail, save: (key: string) => void): List<Miss> {
  return new List({
    label: 'Misses',
    class: 'misses',
    columns: ['Request', 'Closest stub, and how it differs', ''],
    rowHeight: 52,
    key: ({ key }) => key,
    cells: ({ key, latest, times, solved }) => [
      [
        h('div', 'line', requestOf(latest)),
        faint(`${times === 1 ? 'once,' : `${count(times)} times, last`} at ${timeOfDay(latest.receivedAt)}`),
      ],
      [
        h('div', 'line request', latest.miss?.closest ?? faint('There were no stubs.')),
        faint(latest.miss?.differences.join('; ')),
      ],
      solved
        ? badge('good', 'answered now')
        : h('button', { tabindex: -1, onclick: () => save(key) }, 'Save as fixture'),
    ],
    onSelect: ({ latest }) => detail.showRequest(latest.id),
  });
}

export function stubList(detail: Detail): List<CountedStub> {
  return new List({
    label: 'Stubs',
    class: 'stubs',
    columns: ['Hits', 'Stub', 'Reply', 'File'],
    rowHeight: 30,
    key: ({ serial }) => serial,
    cells: ({ hits, description, reply, file }) => [
      badge(hits > 0 ? 'good' : 'plain', count(hits)),
      h('span', 'request', description),
      faint(reply),
      h('span', { class: 'faint', title: file }, file?.split(/[\\/]/).at(-1)),
    ],
    onSelect: ({ serial }) => detail.showStub(serial),
  });
}
