import type { RenderableProps, VNode } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { duration, timeOfDay } from '../../../common/page/browser/format.js';
import { Badge } from '../../../common/page/browser/parts.js';
import { number } from '../../../common/text.js';
import type { Switch, TrafficRow } from '../protocol.js';
import { call } from './api.js';
import { useDraft } from './drafts.js';
import { report } from './status.js';
import { rowById, StoreContext } from './store.js';

const clockStepsMs = [60_000, 600_000, 3_600_000, 86_400_000];
const expiredTokens = { access: 'access', all: 'access and refresh' };
const dateFormat = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', year: 'numeric' });

export const change = (path: string, body: object, done: string): void =>
  report(call('POST', `/dashboard${path}`, body).then(() => done));

export const Group = ({ name, children }: RenderableProps<{ name: string }>): VNode => (
  <div class="group" role="group" aria-label={name}>
    <span class="faint">{name}</span>
    {children}
  </div>
);

function Clock({ offsetMs }: { offsetMs: number }): VNode {
  const [now, setNow] = useState(Date.now());
  useEffect(() => void setInterval(() => setNow(Date.now()), 1000), []);
  const step = (ms: number): void => change('/clock/advance', { ms }, `The clock moved on by ${duration(ms)}.`);
  const reset = (): void => change('/clock/reset', {}, 'The clock is back at the real time.');
  return (
    <Group name="Clock">
      {clockStepsMs.map((ms) => (
        <button onClick={() => step(ms)}>+{duration(ms)}</button>
      ))}
      <button aria-label="Reset the clock" disabled={offsetMs === 0} onClick={reset}>
        Reset
      </button>
      <time>{`${dateFormat.format(now + offsetMs)} ${timeOfDay(now + offsetMs)}`}</time>
      {offsetMs !== 0 && <Badge tone="special" text={`${offsetMs > 0 ? '+' : ''}${duration(offsetMs)}`} />}
    </Group>
  );
}

const kinds = {
  fault: { tone: 'bad', verb: 'Switch off', done: 'The fault is off.' },
  edit: { tone: 'special', verb: 'Undo', done: 'The edit is undone.' },
  hold: { tone: 'warn', verb: 'Release', done: 'The hold is released.' },
};

/** Shows something that is on, and takes it off. */
export function SwitchButton({ id, kind, description, waiting }: Switch): VNode {
  const { tone, verb, done } = kinds[kind];
  function switchOff({ currentTarget }: MouseEvent): void {
    // The pressed button is about to go, and the keyboard's place must not go with it.
    (currentTarget as Element).closest<HTMLElement>('[tabindex]')?.focus();
    report(call('DELETE', `/dashboard/switches/${encodeURIComponent(id)}`).then(() => done));
  }
  return (
    <button class={`chip strong ${tone}`} aria-label={`${verb} ${description}`} onClick={switchOff}>
      <span class="line">{waiting ? `Release ${description}` : description}</span>{' '}
      {waiting ? `(${number(waiting.length)} waiting)` : '×'}
    </button>
  );
}

/** The bar that steps the clock, expires tokens, switches faults and holds routes. `onShow` selects a held request. */
export function ControlBar({ children, onShow }: RenderableProps<{ onShow: (row: TrafficRow) => void }>): VNode {
  const store = useContext(StoreContext);
  const { clockOffsetMs, hasIssuer, faultChoices, switches } = store.controls;
  const [isUnfolded, setUnfolded] = useState(false);
  const expiries = Object.entries(expiredTokens).map(([kind, tokens]) => (
    <button
      disabled={!hasIssuer}
      title={hasIssuer ? '' : 'No fixture declares an issuer.'}
      onClick={() => change('/expire', { kind }, `The ${tokens} tokens given out so far have expired.`)}
    >
      Expire {kind}
    </button>
  ));

  const fault = useRef<HTMLSelectElement>(null!);
  const route = useDraft('controls').field('route');
  function switchOn(event: Event): void {
    event.preventDefault();
    change('/faults', { fault: fault.current.value, route: route.value }, 'The fault is on.');
  }
  const hold = (): void => change('/holds', { route: route.value }, 'Such requests now wait until you release them.');
  const chips = switches.map((each) => {
    const first = rowById(store, each.waiting?.[0] ?? 0);
    return [
      <SwitchButton key={each.id} {...each} />,
      first && (
        <button aria-label={`Show what waits for ${each.description}`} onClick={() => onShow(first)}>
          Show
        </button>
      ),
    ];
  });
  return (
    <div class={isUnfolded ? 'bar controls' : 'bar controls folded'} tabIndex={-1}>
      <button class="unfold" aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
        Controls {isUnfolded ? '▴' : '▾'}
      </button>
      {children}
      <Clock offsetMs={clockOffsetMs} />
      <Group name="Tokens">{expiries}</Group>
      <form onSubmit={switchOn}>
        <Group name="Requests">
          <input {...route} placeholder="every request, or GET /feed" aria-label="Route" size={22} />
          <select ref={fault} aria-label="Kind of fault">
            {faultChoices.map((choice) => (
              <option>{choice}</option>
            ))}
          </select>
          <button>Switch on</button>
          <button type="button" onClick={hold}>
            Hold
          </button>
        </Group>
      </form>
      {chips.length > 0 && <div class="switches group">{chips}</div>}
    </div>
  );
}
