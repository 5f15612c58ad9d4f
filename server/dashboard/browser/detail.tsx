import type { ComponentChildren, VNode } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Exchange } from '../../../common/page/browser/exchange.js';
import { timeOfDay } from '../../../common/page/browser/format.js';
import { RequestLine } from '../../../common/page/browser/parts.js';
import { Stream } from '../../../common/page/browser/stream.js';
import type { ExchangeDetail, StubDetail, TrafficRow } from '../protocol.js';
import { call } from './api.js';
import { change, SwitchButton } from './controls.js';
import { EditForm, MissForm, Unsent, useHasEditDraft } from './reply-forms.js';
import { missKey, rowById, rowKey, StoreContext } from './store.js';
import { StreamControls } from './stream-controls.js';

/** Fetches again when an input changes. The last answer stays on show, and one that was overtaken is dropped. */
function useFetched<Value>(path: string | undefined, inputs: unknown[]): { value?: Value; error?: string } {
  const [state, setState] = useState<{ value?: Value; error?: string }>({});
  useLayoutEffect(() => {
    if (path === undefined) return;
    const replaced = new AbortController();
    call<Value>('GET', path).then(
      (value) => replaced.signal.aborted || setState({ value }),
      ({ message }: Error) => replaced.signal.aborted || setState(({ value }) => ({ value, error: message })),
    );
    return () => replaced.abort();
  }, [path, ...inputs]);
  return state;
}

export function StubDetails({ serial }: { serial: number }): ComponentChildren {
  const { stubChanges } = useContext(StoreContext);
  const { value: stub, error } = useFetched<StubDetail>(`/dashboard/stubs/${serial}`, [stubChanges]);
  const name = <span class="request">{stub?.description}</span>;
  return [error && <div class="callout warn">{error}</div>, stub && [<h2>{name}</h2>, <Stub {...stub} />]];
}

function Stub({ yaml, file }: StubDetail): ComponentChildren {
  return [<pre tabIndex={0}>{yaml}</pre>, file && <p class="faint">{file}</p>];
}

/** Follows one entry of the journal. With `rowKey`, not another that a reset has given the same id. */
export function ExchangeDetails(props: { id: number; rowKey?: string }): ComponentChildren {
  const store = useContext(StoreContext);
  const found = rowById(store, props.id);
  const live = found && (props.rowKey ?? rowKey(found)) === rowKey(found) ? found : undefined;
  const last = useRef(live);
  const row = (last.current = live ?? last.current);
  const path = live && `/dashboard/requests/${live.id}`;
  const { value, error } = useFetched<ExchangeDetail>(path, [live, store.stubChanges, store.answered.has(props.id)]);
  const isGone = !live && (props.rowKey ?? row) !== undefined;
  const notice = isGone ? 'That request is no longer in the journal.' : error;
  const isLoaded = value && row && rowKey(value.exchange) === rowKey(row);
  return [
    notice && <div class="callout warn">{notice}</div>,
    // A repeated miss is another request, and its form must not lose the focus while that is fetched.
    value && row && (isLoaded || row.miss) && <Request {...value} row={row} isGone={isGone} />,
  ];
}

type RequestProps = ExchangeDetail & { row: TrafficRow; isGone: boolean };

function Request(props: RequestProps): VNode {
  const { exchange, miss, contractLines, row, isGone, flaw } = props;
  const { id, stub, token, stream } = exchange;
  const facts = [
    `Request ${id} at ${timeOfDay(exchange.receivedAt)}`,
    `connection ${exchange.connection}`,
    exchange.protocol && 'HTTP/2',
    stub && `answered by ${stub}`,
    token && `token ${token.action}: ${token.result}${token.subject ? ` (${token.subject})` : ''}`,
  ];
  return (
    <>
      <h2>
        <RequestLine {...exchange.request} />
      </h2>
      <p class="faint">{facts.filter(Boolean).join(' · ')}</p>
      {contractLines.map((line) => (
        <div class="callout warn">{line}</div>
      ))}
      {miss && 'answeredBy' in miss && (
        <div class="callout good">
          <b>A stub answers this now.</b>
          <Stub {...miss.answeredBy} />
          <Unsent draftKey={missKey(row)} name="body" />
        </div>
      )}
      {miss &&
        'differences' in miss && [
          <Closest {...miss} />,
          <MissForm row={row} body={miss.placeholder} isGone={isGone} />,
        ]}
      <Actions {...props} />
      {stream && (
        <Stream stream={stream} since={exchange.receivedAt} endedAt={exchange.endedAt}>
          <StreamControls id={id} draftKey={rowKey(row)} stream={stream} isOver={isGone || !!stream.end} />
        </Stream>
      )}
      <Exchange {...exchange} flaw={flaw} />
    </>
  );
}

/** Edits the reply and holds the route, or takes either off again. */
function Actions({ exchange: { id, stub }, route, edit, isGone }: RequestProps): VNode {
  const { switches } = useContext(StoreContext).controls;
  const start = edit && 'route' in edit ? edit : undefined;
  const [isEditing, setEditing] = useState(useHasEditDraft(start));
  const hold = switches.find((each) => each.waiting && (each.description === route || each.waiting.includes(id)));
  const edits = switches.filter(
    ({ kind, description }) => kind === 'edit' && [stub, start?.name].includes(description),
  );
  const startHold = (): void => change(`/requests/${id}/hold`, {}, `${route} now waits until you release it.`);
  return (
    <>
      <div class="actions group">
        {edit && (
          <button aria-expanded={isEditing} onClick={() => setEditing(!isEditing)}>
            Edit the reply
          </button>
        )}
        {hold ? (
          <SwitchButton {...hold} />
        ) : (
          <button class="line" disabled={isGone} onClick={startHold}>
            Hold {route}
          </button>
        )}
        {edits.map((each) => (
          <SwitchButton key={each.id} {...each} />
        ))}
      </div>
      {isEditing && edit && 'refusal' in edit && <p class="callout plain">{edit.refusal}</p>}
      {isEditing && start && <EditForm id={id} start={start} isGone={isGone} />}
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
