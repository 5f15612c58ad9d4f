import type { HeaderMap } from '../../exchange/exchange.js';
import type { PlainBody, PlainExchange } from '../../exchange/json.js';
import { statusTone } from '../tone.js';
import { h, type Child } from './dom.js';
import { size } from './format.js';
import { badge, callout, section } from './parts.js';

type Ending = Pick<PlainExchange, 'state' | 'fault'> & { status?: number };

/** How an exchange ended, or that it has not. */
export function endingBadges({ status, state, fault }: Ending): Child {
  const progress = { open: 'waiting', held: 'held', aborted: fault ? '' : 'closed early', done: '' }[state];
  return [
    status !== undefined && badge(statusTone(status), status),
    fault && badge('bad', fault),
    progress && badge(state === 'aborted' ? 'bad' : 'plain', progress),
  ];
}

/** The headers and bodies of a request and of its reply. */
export function exchangeView({ request, response, state, fault, error }: PlainExchange): HTMLElement {
  const ending = endingBadges({ status: response?.status, state, fault });
  return h(
    'div',
    'messages',
    section('Request', message(request)),
    section(
      ['Reply', ending],
      error && callout('bad', error),
      response ? message(response) : note('No reply was sent.'),
    ),
  );
}

const note = (text: string): HTMLElement => h('p', 'faint', text);

function message({ headers, body }: { headers: HeaderMap; body: PlainBody }): Child {
  const lines = Object.entries(headers).flatMap(([name, values]) =>
    [values].flat().map((value) => [h('dt', {}, name), h('dd', {}, value)]),
  );
  return [h('dl', 'headers', lines), bodyView(body, String(headers['content-type'] ?? ''))];
}

function bodyView({ bytes, text, base64, cut }: PlainBody, type: string): Child {
  if (bytes === 0) return undefined;
  if (base64) {
    const src = `data:${/^image\/\w+/i.exec(type)?.[0] ?? 'image/png'};base64,${base64}`;
    return [h('img', { class: 'body', src, alt: 'The body' }), note(`An image of ${size(bytes)}.`)];
  }
  if (text === undefined) return note(`A body of ${size(bytes)} is not shown.`);
  return [h('pre', { tabindex: 0 }, indented(text)), cut && note(`Only the start of ${size(bytes)} is shown.`)];
}

/** Lays JSON out token by token. Parsing and printing it would round long numbers and hide repeated keys. */
function indented(text: string): string {
  if (!/^\s*[[{]/.test(text)) return text;
  try {
    JSON.parse(text);
  } catch {
    return text;
  }
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(Math.min(depth, 30))}`;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[[{]\s*[\]}]|[[\]{},:]|\s+/g, (token) => {
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
    if (token === '{' || token === '[' || token === ',') return token + newLine();
    if (token === '}' || token === ']') return newLine() + token;
    return token === ':' ? ': ' : token.trim();
  });
}
