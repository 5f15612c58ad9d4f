import type { ComponentChildren, VNode } from 'preact';
import type { PlainBody, PlainExchange } from '../../exchange/json.js';
import { statusTone, streamLabel } from '../tone.js';
import { size } from './format.js';
import { indentJson } from '../indent-json.js';
import { Badge } from './parts.js';

/** `flaw` is what only the server can tell, such as that a 200 holds GraphQL errors. */
type EndingProps = Pick<PlainExchange, 'state' | 'fault' | 'stream' | 'error'> & { status?: number; flaw?: string };

/** How an exchange ended, or that it has not. A status is green only for a reply that went out whole and sound. */
export function Ending({ status, state, fault, stream, error, flaw }: EndingProps): ComponentChildren {
  const progress = { open: 'waiting', held: 'held', aborted: fault ? '' : 'closed early', done: '' }[state];
  const labels = [
    stream && streamLabel(stream),
    fault && { tone: 'bad' as const, text: fault },
    !stream && progress && { tone: state === 'aborted' ? ('bad' as const) : ('plain' as const), text: progress },
    error && { tone: 'bad' as const, text: 'error' },
    flaw && { tone: 'warn' as const, text: flaw },
  ].filter((label) => typeof label === 'object');
  const isSound = labels.every(({ tone }) => tone === 'info');
  const tone = status !== undefined && (isSound || status >= 400 ? statusTone(status) : 'plain');
  return [tone && <Badge tone={tone} text={String(status)} />, labels.map((label) => <Badge {...label} />)];
}

const cuttingFaults: unknown[] = ['truncate', 'stall-body', 'bad-chunk'];

/** The headers and bodies of a request and of its reply. `Stream` shows what a stream has for a body. */
export const Exchange = ({
  request,
  response,
  state,
  fault,
  error,
  stream,
  flaw,
}: PlainExchange & { flaw?: string }): VNode => (
  <div class="messages">
    <section>
      <h3>Request</h3>
      {request.bodyError && <div class="callout bad">{request.bodyError}</div>}
      <Message {...request} />
    </section>
    <section>
      <h3>
        Reply
        <Ending status={response?.status} state={state} fault={fault} stream={stream} error={error} flaw={flaw} />
      </h3>
      {error && <div class="callout bad">{error}</div>}
      {response && !stream && (state === 'aborted' || cuttingFaults.includes(fault)) && (
        <div class="callout bad">This is the reply that was due. It was not sent whole.</div>
      )}
      {response ? (
        <Message {...response} {...(stream && { body: { bytes: 0 } })} />
      ) : (
        <p class="faint">No reply was sent.</p>
      )}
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
