import { h, type Child } from '../../../common/page/browser/dom.js';
import { exchangeView } from '../../../common/page/browser/exchange.js';
import { count } from '../../../common/page/browser/format.js';
import type { RequestRow, TimedText } from '../view/types.js';

/** What opens under a request: both witnesses in full, and then the headers and bodies. */
export function requestDetail({ summary, accounts, exchanges }: RequestRow): HTMLElement {
  const lines = (events: TimedText[]): Child =>
    events.map(({ ms, text }) => h('div', 'event', h('span', 'faint', `+${count(ms)} ms`), h('span', {}, text)));
  const rows = accounts.map(({ app, server }) => h('tr', {}, h('td', {}, lines(app)), h('td', {}, lines(server))));
  return h(
    'div',
    'opened',
    h('p', 'faint', summary),
    h('table', {}, h('tr', {}, h('th', {}, 'The app'), h('th', {}, 'The server')), rows),
    exchanges.map(({ title, exchange }) => [
      h('p', 'arrival', [title, exchange.stub && `answered by ${exchange.stub}`].filter(Boolean).join(' · ')),
      exchangeView(exchange),
    ]),
  );
}
