import { fill, h, type Child } from '../../../common/page/browser/dom.js';
import { exchangeView } from '../../../common/page/browser/exchange.js';
import { timeOfDay } from '../../../common/page/browser/format.js';
import { callout, requestLine, section } from '../../../common/page/browser/parts.js';
import type { ExchangeDetail, StubDetail } from '../protocol.js';
import { call } from './api.js';

export interface DraftReply {
  status: number;
  body: string;
}

export const placeholderReply: DraftReply = { status: 200, body: '{}' };

/** The pane beside the lists. */
export class Detail {
  readonly element = h('div', { class: 'detail', role: 'region', 'aria-label': 'Details', tabindex: 0 });
  /** The id of the request on show. */
  requestId: number | undefined;
  #loads = 0;

  constructor(private readonly save: (id: number, reply: DraftReply) => void) {
    this.clear();
  }

  clear(): void {
    this.#load(undefined, Promise.resolve(h('p', 'empty', 'Select a row to see all of it.')));
  }

  showRequest(id: number): void {
    const detail = call<ExchangeDetail>('GET', `/dashboard/requests/${id}`);
    this.#load(id, detail.then(this.#requestView));
  }

  showStub(serial: number): void {
    const view = (stub: StubDetail): Child => [h('h2', {}, h('span', 'request', stub.description)), stubView(stub)];
    this.#load(undefined, call<StubDetail>('GET', `/dashboard/stubs/${serial}`).then(view));
  }

  /** Answers can overtake each other while an arrow key is held, so only the latest is shown. */
  #load(requestId: number | undefined, content: Promise<Child>): void {
    const load = ++this.#loads;
    this.requestId = requestId;
    void content
      .catch((error: Error) => h('p', 'empty', error.message))
      .then((view) => load === this.#loads && fill(this.element, view));
  }

  readonly #requestView = ({ exchange, miss }: ExchangeDetail): Child => {
    const { id, request, receivedAt, connection, stub, token } = exchange;
    const facts = [
      `Request ${id} at ${timeOfDay(receivedAt)}`,
      `connection ${connection}`,
      stub && `answered by ${stub}`,
      token && `token ${token.action}: ${token.result}${token.subject ? ` (${token.subject})` : ''}`,
    ];
    return [
      h('h2', {}, requestLine(request.method, request.url)),
      h('p', 'faint', facts.filter(Boolean).join(' · ')),
      miss && this.#missView(id, miss),
      exchangeView(exchange),
    ];
  };

  #missView(id: number, miss: NonNullable<ExchangeDetail['miss']>): Child {
    if ('answeredBy' in miss) return callout('good', h('b', {}, 'A stub answers this now.'), stubView(miss.answeredBy));
    const { closest, differences } = miss;
    const status = h('input', { type: 'number', min: 200, max: 999, required: true, value: placeholderReply.status });
    const body = h('textarea', { rows: 3, spellcheck: 'false' }, placeholderReply.body);
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      this.save(id, { status: status.valueAsNumber, body: body.value });
    };
    const fields = [h('label', {}, 'Status', status), h('label', {}, 'Body', body)];
    return [
      callout(
        'warn',
        h('b', {}, 'No stub answered. '),
        closest ? ['The closest is ', h('code', {}, closest.description), '.'] : 'There are no stubs.',
        differences.map((difference) => h('div', {}, h('code', {}, difference))),
        closest && stubView(closest),
      ),
      section('Answer it', h('form', { class: 'draft', onsubmit }, fields, h('button', 'primary', 'Save as fixture'))),
    ];
  }
}

function stubView({ yaml, file }: StubDetail): Child {
  return [h('pre', { tabindex: 0 }, yaml), file && h('p', 'faint', file)];
}
