import type { VNode } from 'preact';
import type { PlainStream } from '../../../common/exchange/json.js';
import { call } from './api.js';
import { change } from './controls.js';
import { sendDraft, useDraft } from './drafts.js';
import { Unsent } from './reply-forms.js';
import { report } from './status.js';

type Props = { id: number; draftKey: string; stream: PlainStream; isOver: boolean };

/** Plays one step at a time on an open stream. */
export function StreamControls({ id, draftKey, stream, isOver }: Props): VNode {
  const { field } = useDraft(draftKey);
  const settings = useDraft('streams');
  if (isOver) return <Unsent draftKey={draftKey} name="text" />;
  const isSocket = stream.kind === 'websocket';
  const isStalled = stream.stalledAt !== undefined;
  const [event, code] = [settings.field('event'), settings.field('code', '1000')];
  const play = (step: object, done: string): void => change(`/requests/${id}/step`, step, done);
  const submitted = (act: () => void) => (submit: Event) => {
    submit.preventDefault();
    act();
  };
  const send = submitted(() => {
    const name = (!isSocket && event.value) || undefined;
    const post = ({ text = '' }) => call('POST', `/dashboard/requests/${id}/step`, { text, event: name });
    report(sendDraft(draftKey, post).then(() => 'The message was sent.'));
  });
  const sendOnEnter = (key: KeyboardEvent): void => {
    if (key.key === 'Enter' && !key.shiftKey && !key.isComposing) send(key);
  };
  const close = submitted(() => play({ close: isSocket ? Number(code.value) : true }, 'The stream was closed.'));
  return (
    <div class="stream-controls">
      <form class="group" onSubmit={send}>
        {!isSocket && <input {...event} aria-label="Event name" placeholder="event" size={8} />}
        {/* An input would take the line breaks out of pasted text. */}
        <textarea
          {...field('text')}
          class="text"
          rows={1}
          aria-label="Message"
          placeholder="A message for the client"
          onKeyDown={sendOnEnter}
        />
        <button class="primary" disabled={isStalled}>
          Send
        </button>
      </form>
      <form class="group" onSubmit={close}>
        {isSocket && <input {...code} aria-label="Close code" type="number" min={1000} max={4999} required />}
        <button disabled={isStalled}>Close</button>
        <button type="button" onClick={() => play({ fault: 'drop' }, 'The stream was dropped.')}>
          Drop
        </button>
        <button type="button" disabled={isStalled} onClick={() => play({ fault: 'stall' }, 'The stream is stalled.')}>
          Stall
        </button>
      </form>
    </div>
  );
}
