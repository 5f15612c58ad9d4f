import type { ComponentChildren, RenderableProps, VNode } from 'preact';
import { useKeys } from '../../../common/page/browser/keys.js';
import type { EditStart, SavedFixture, TrafficRow } from '../protocol.js';
import { call } from './api.js';
import { discard, sendDraft, useDraft } from './drafts.js';
import { report } from './status.js';
import { missKey } from './store.js';

// A draft is kept by what was asked for, so that it is there again when the same request comes after a reset.
const editKey = ({ route }: EditStart): string => `edit ${route}`;
const missStatus = 200;

/** Saves what has been typed for this miss, from wherever it is asked for. */
export function saveMiss(row: TrafficRow): void {
  const saving = sendDraft(missKey(row), async ({ status = missStatus, body }) => {
    const path = `/dashboard/requests/${row.id}/fixture`;
    const { file, served } = await call<SavedFixture>('POST', path, { status: Number(status), body });
    const unserved = 'It is in no served folder, so name it when you next start the server.';
    return `Saved ${file}. ${served ? 'Edit it to change the reply.' : unserved}`;
  });
  report(saving);
}

interface FormProps {
  draftKey: string;
  start: { status: number; body?: string; route?: string };
  action: string;
  /** Absent once the request has left the journal. */
  onSubmit?: () => void;
}

function ReplyForm({ draftKey, start, action, onSubmit, children }: RenderableProps<FormProps>): VNode {
  const { draft, field } = useDraft(draftKey);
  const body = field('body', start.body);
  function submit(event: Event): void {
    event.preventDefault();
    // The form may be about to go, and the keyboard's place must not go with it.
    if (start.route === undefined) document.querySelector<HTMLElement>('.list:not([hidden]) .viewport')?.focus();
    onSubmit?.();
  }
  return (
    <form class="draft" onSubmit={submit}>
      <label class="faint">
        Status <input {...field('status', String(start.status))} inputMode="numeric" pattern="[2-9]\d\d" required />
      </label>
      {start.route !== undefined && (
        <label class="faint">
          For requests to <input {...field('route', start.route)} class="request" required />
        </label>
      )}
      <label class="wide faint">
        Body <textarea {...body} rows={Math.min(14, body.value.split('\n', 14).length + 2)} spellcheck={false} />
      </label>
      {children}
      <div class="wide group">
        <button class="primary" disabled={!onSubmit}>
          {action}
        </button>
        {draft && (
          <button type="button" onClick={() => discard(draftKey)}>
            Discard what I typed
          </button>
        )}
      </div>
    </form>
  );
}

export function MissForm({ row, body, isGone }: { row: TrafficRow; body: string; isGone: boolean }): ComponentChildren {
  const save = isGone ? undefined : () => saveMiss(row);
  useKeys(save ? { s: save } : {});
  return [
    <h3>Answer it</h3>,
    <ReplyForm draftKey={missKey(row)} start={{ status: missStatus, body }} action="Save as fixture" onSubmit={save} />,
  ];
}

/** For text whose form is no longer offered. */
export function Unsent({ draftKey, name }: { draftKey: string; name: string }): ComponentChildren {
  const text = useDraft(draftKey).draft?.[name];
  return text && [<p class="faint">You typed this, and it was not used:</p>, <pre tabIndex={0}>{text}</pre>];
}

export function EditForm({ id, start, isGone }: { id: number; start: EditStart; isGone: boolean }): VNode {
  const key = editKey(start);
  const { draft } = useDraft(key);
  // The draft stays, since an edit is tried, changed and tried again, and undoing it should cost no typing.
  function apply(): void {
    const { status = start.status, body, route } = draft ?? {};
    const ifChanged = (typed?: string, given = ''): string | undefined => (typed === given ? undefined : typed);
    const edit = { status: Number(status), body: ifChanged(body, start.body), route: ifChanged(route, start.route) };
    const done = 'The next such request gets the edited reply. No file was changed.';
    report(call('POST', `/dashboard/requests/${id}/edit`, edit).then(() => done));
  }
  return (
    <ReplyForm draftKey={key} start={start} action="Use this reply" onSubmit={isGone ? undefined : apply}>
      {start.notes.length > 0 && <p class="wide faint">{start.notes.join(' ')}</p>}
    </ReplyForm>
  );
}

export const useHasEditDraft = (start: EditStart | undefined): boolean =>
  useDraft(start ? editKey(start) : '').draft !== undefined;
