import type { ComponentChildren, VNode } from 'preact';
import type { PlainBody, PlainExchange } from '../../exchange/json.js';
import { statusTone } from '../tone.js';
import { size } from './format.js';
import { indentJson } from './indent-json.js';
import { Badge } from './parts.js';

type EndingProps = Pick<PlainExchange, 'state' | 'fault'> & { status?: number };

/** How an exchange ended, or that it has not. */
export function Ending({ status, state, fault }: EndingProps): ComponentChildren {
  const progress = { open: 'waiting', held: 'held', aborted: fault ? '' : 'closed early', done: '' }[state];
  return [
    status !== undefined && <Badge tone={statusTone(status)} text={String(status)} />,
    fault && <Badge tone="bad" text={fault} />,
    progress && <Badge tone={state === 'aborted' ? 'bad' : 'plain'} text={progress} />,
  ];
}

/** The headers and bodies of a request and of its reply. */
export const Exchange = ({ request, response, state, fault, error }: PlainExchange): VNode => (
  <div class="messages">
    <section>
      <h3>Request</h3>
      {request.bodyError && <div class="callout bad">{request.bodyError}</div>}
      <Message {...request} />
    </section>
    <section>
      <h3>
        Reply
        <Ending status={response?.status} state={state} fault={fault} />
      </h3>
      {error && <div class="callout bad">{error}</div>}
      {response ? <Message {...response} /> : <p class="faint">No reply was sent.</p>}
    </section>
  </div>
);

function Message({ headers, body }: Pick<PlainExchange['request'], 'headers' | 'body'>): ComponentChildren {
  const lines = Object.entries(headers).map(([name, values]) =>
    [values].flat().map((value) => [<dt class="faint">{name}</dt>, <dd>{value}</dd>]),
  );
  const type = String(headers['content-type'] ?? '');
  return [<dl class="headers">{lines}</dl>, body.bytes > 0 && <Body {...body} type={type} />];
}

function Body({ bytes, text, base64, cut, type }: PlainBody & { type: string }): ComponentChildren {
  if (base64) {
    const src = `data:${/^image\/\w+/i.exec(type)?.[0] ?? 'image/png'};base64,${base64}`;
    return [<img class="body" src={src} alt="The body" />, <p class="faint">An image of {size(bytes)}.</p>];
  }
  if (text === undefined) return <p class="faint">A body of {size(bytes)} is not shown.</p>;
  const note = cut && <p class="faint">Only the start of {size(bytes)} is shown.</p>;
  return [<pre tabIndex={0}>{indentJson(text)}</pre>, note];
}
