import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Exchange } from '../../../common/page/browser/exchange.js';
import { timeOfDay } from '../../../common/page/browser/format.js';
import { useKeys } from '../../../common/page/browser/keys.js';
import { RequestLine } from '../../../common/page/browser/parts.js';
import type { ExchangeDetail, StubDetail } from '../protocol.js';
import { call } from './api.js';
import type { Row } from './store.js';

export const placeholderReply = { status: 200, body: '{}' };

export type DraftReply = typeof placeholderReply;
type Save = (id: number, reply: DraftReply) => void;

/** Fetches all of a row, for the pane beside the lists. */
export async function loadDetail(row: Row | undefined, save: Save): Promise<ComponentChildren> {
  if (!row) return <p class="empty faint">Select a row to see all of it.</p>;
  if ('id' in row) {
    const detail = await call<ExchangeDetail>('GET', `/dashboard/requests/${row.id}`);
    return <Request {...detail} save={save} />;
  }
  const stub = await call<StubDetail>('GET', `/dashboard/stubs/${row.serial}`);
  const name = <span class="request">{stub.description}</span>;
  return [<h2>{name}</h2>, <Stub {...stub} />];
}

function Stub({ yaml, file }: StubDetail): ComponentChildren {
  return [<pre tabIndex={0}>{yaml}</pre>, file && <p class="faint">{file}</p>];
}

function Request({ exchange, miss, save }: ExchangeDetail & { save: Save }): VNode {
  const { id, stub, token } = exchange;
  const facts = [
    `Request ${id} at ${timeOfDay(exchange.receivedAt)}`,
    `connection ${exchange.connection}`,
    stub && `answered by ${stub}`,
    token && `token ${token.action}: ${token.result}${token.subject ? ` (${token.subject})` : ''}`,
  ];
  return (
    <>
      <h2>
        <RequestLine {...exchange.request} />
      </h2>
      <p class="faint">{facts.filter(Boolean).join(' · ')}</p>
      {miss && 'answeredBy' in miss && (
        <div class="callout good">
          <b>A stub answers this now.</b>
          <Stub {...miss.answeredBy} />
        </div>
      )}
      {miss && 'differences' in miss && [<Closest {...miss} />, <h3>Answer it</h3>, <Draft id={id} save={save} />]}
      <Exchange {...exchange} />
    </>
  );
}

const Closest = ({ closest, differences }: { closest?: StubDetail; differences: string[] }): VNode => (
  <div class="callout warn">
    <b>No stub answered. </b>
    {closest ? ['The closest is ', <code>{closest.description}</code>, '.'] : 'There are no stubs.'}
    {differences.map((difference) => (
      <div>
        <code>{difference}</code>
      </div>
    ))}
    {closest && <Stub {...closest} />}
  </div>
);

function Draft({ id, save }: { id: number; save: Save }): VNode {
  const status = useRef<HTMLInputElement>(null!);
  const body = useRef<HTMLTextAreaElement>(null!);
  useKeys({ s: () => status.current.form?.requestSubmit() });
  function onSubmit(event: Event): void {
    event.preventDefault();
    save(id, { status: status.current.valueAsNumber, body: body.current.value });
  }
  return (
    <form class="draft" onSubmit={onSubmit}>
      <label class="faint">
        Status <input ref={status} type="number" min={200} max={999} required defaultValue={placeholderReply.status} />
      </label>
      <label class="faint">
        Body <textarea ref={body} rows={3} spellcheck={false} defaultValue={placeholderReply.body} />
      </label>
      <button class="primary">Save as fixture</button>
    </form>
  );
}
