import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Badge } from '../../../common/page/browser/parts.js';
import { plural } from '../../../common/text.js';
import { call } from '../../../server/dashboard/browser/api.js';
import { report } from '../../../server/dashboard/browser/status.js';
import type { SpecView } from '../protocol.js';
import { gather, inTurn, quietly } from './actions.js';
import { copy } from './copy.js';
import { Source } from './source.js';

type Settings = Pick<SpecView, 'title' | 'keepsPauses'>;

const pauseMs = 300;
const checks = {
  running: { tone: 'info', text: 'It is being run, to check it.' },
  passed: { tone: 'good', text: 'It was run, and it passed.' },
  failed: { tone: 'bad', text: 'It was run, and it failed.' },
  'not run': { tone: 'warn', text: 'It has not been run.' },
} as const;

let settings: Settings;
function sendSettings(): void {
  const own = settings;
  quietly(inTurn(() => call('PUT', '/open/spec', own)));
}

const remove = (id: number): void =>
  report(inTurn(() => call('DELETE', `/open/steps/${id}`)).then(() => 'The claim is removed.'));

function Saved({ file, isCurrent, command, check, output }: NonNullable<SpecView['saved']>): VNode {
  const { tone, text } = checks[check];
  return (
    <div class={`callout ${isCurrent || check === 'failed' ? tone : 'plain'}`} aria-live="polite">
      Saved <code>{file}</code>. <span class="strong">{text}</span>
      {!isCurrent && ' The spec above has changed since, and is not saved.'}
      {output && check !== 'passed' && <pre tabIndex={0}>{output}</pre>}
      <div class="command">
        <code class="line faint" title={command}>
          {command}
        </code>
        <button aria-label="Copy the command" onClick={() => copy(command, 'the command.')}>
          Copy
        </button>
      </div>
    </div>
  );
}

function Save({ suggestedFile }: { suggestedFile: string }): VNode {
  const [typed, setTyped] = useState<string>();
  const [error, setError] = useState<string>();
  const [isSaving, setSaving] = useState(false);
  function onSubmit(event: Event): void {
    event.preventDefault();
    if (isSaving) return;
    setSaving(true);
    setError(undefined);
    // The suggestion follows the title, which may be on its way.
    const file = typed ?? suggestedFile;
    inTurn(() => call('POST', '/open/spec', { file }))
      .then(() => setTyped(undefined))
      .catch((refusal: Error) => setError(refusal.message))
      .finally(() => setSaving(false));
  }
  return (
    <form class="save" onSubmit={onSubmit}>
      <input
        aria-label="File"
        required
        spellcheck={false}
        value={typed ?? suggestedFile}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      />
      <button class="primary">Save spec</button>
      {error && (
        <p class="strong bad" role="alert">
          {error}
        </p>
      )}
    </form>
  );
}

/** The spec that is being recorded. */
export function Spec({ spec, isLive }: { spec: SpecView; isLive: boolean }): VNode {
  const [edited, setEdited] = useState<Settings>();
  const { title, keepsPauses } = edited ?? spec;
  if (edited?.title === spec.title && edited.keepsPauses === spec.keepsPauses) setEdited(undefined);
  function set(change: Partial<Settings>): void {
    setEdited((settings = { title, keepsPauses, ...change }));
    gather(sendSettings, pauseMs);
  }
  const claims = spec.steps.filter(({ isClaim }) => isClaim).length;
  return (
    <section class="spec" aria-label="Spec">
      <div class="bar">
        <b>Spec</b>
        {isLive && <span class="recording faint small">recording</span>}
        <Badge tone={claims > 0 ? 'special' : 'plain'} text={plural(claims, 'claim')} />
        <button aria-label="Copy the spec" onClick={() => copy(spec.source, 'the spec.')}>
          Copy
        </button>
      </div>
      <fieldset class="bar" disabled={!isLive}>
        <input
          aria-label="Title"
          placeholder="What the test shows"
          value={title}
          onInput={({ currentTarget }) => set({ title: currentTarget.value })}
        />
        <label class="group faint small" title="Write each pause between two steps as a run of the clock">
          <input type="checkbox" checked={keepsPauses} onChange={() => set({ keepsPauses: !keepsPauses })} />
          Keep pauses
        </label>
      </fieldset>
      <Source spec={spec} onRemove={remove} />
      <div class="outcome small">
        {spec.notes.map((note) => (
          <div class="callout warn">{note}</div>
        ))}
        {spec.saved && <Saved {...spec.saved} />}
      </div>
      {spec.suggestedFile !== undefined && isLive && <Save suggestedFile={spec.suggestedFile} />}
    </section>
  );
}
