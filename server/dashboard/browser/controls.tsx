import type { RenderableProps, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { duration, timeOfDay } from '../../../common/page/browser/format.js';
import { Badge } from '../../../common/page/browser/parts.js';
import type { Controls } from '../protocol.js';
import { call } from './api.js';

const clockStepsMs = [60_000, 600_000, 3_600_000, 86_400_000];
const expiredTokens = { access: 'access', all: 'access and refresh' };

const Group = ({ name, children }: RenderableProps<{ name: string }>): VNode => (
  <div class="group" role="group" aria-label={name}>
    <span class="faint">{name}</span>
    {children}
  </div>
);

function Time({ offsetMs }: { offsetMs: number }): VNode {
  const [now, setNow] = useState(Date.now());
  useEffect(() => void setInterval(() => setNow(Date.now()), 1000), []);
  const offset = <Badge tone="special" text={`${offsetMs > 0 ? '+' : ''}${duration(offsetMs)}`} />;
  return <span class="time">{[`${timeOfDay(now + offsetMs)} `, offsetMs !== 0 && offset]}</span>;
}

/** The bar that steps the clock, expires tokens and switches faults. */
export function ControlBar(props: Controls & { report: (action: Promise<string>) => void }): VNode {
  const post = (path: string, body: object, done: string) => props.report(call('POST', path, body).then(() => done));
  const step = (ms: number) => post('/clock/advance', { ms }, `The clock moved on by ${duration(ms)}.`);
  const steps = clockStepsMs.map((ms) => <button onClick={() => step(ms)}>+{duration(ms)}</button>);
  const expiries = Object.entries(expiredTokens).map(([kind, tokens]) => (
    <button
      disabled={!props.hasIssuer}
      title={props.hasIssuer ? '' : 'No fixture declares an issuer.'}
      onClick={() => post('/issuer/expire', { kind }, `The ${tokens} tokens given out so far have expired.`)}
    >
      Expire {kind}
    </button>
  ));

  const fault = useRef<HTMLSelectElement>(null!);
  const route = useRef<HTMLInputElement>(null!);
  const submit = useRef<HTMLButtonElement>(null!);
  function switchOn(event: Event): void {
    event.preventDefault();
    post('/dashboard/faults', { fault: fault.current.value, route: route.current.value }, 'The fault is on.');
  }
  function switchOff(id: string): void {
    // The pressed button is about to go, and the keyboard's place must not go with it.
    submit.current.focus();
    props.report(call('DELETE', `/stubs/${encodeURIComponent(id)}`).then(() => 'The fault is off.'));
  }
  const options = props.faultChoices.map((choice) => <option>{choice}</option>);
  const chips = props.intercepts.map(({ id, description }) => (
    <button key={id} class="chip strong bad" aria-label={`Switch off ${description}`} onClick={() => switchOff(id)}>
      {description} ×
    </button>
  ));
  return (
    <div class="bar controls">
      <Group name="Clock">
        {steps}
        <Time offsetMs={props.clockOffsetMs} />
      </Group>
      <Group name="Tokens">{expiries}</Group>
      <form onSubmit={switchOn}>
        <Group name="Fault">
          <select ref={fault} aria-label="Kind of fault">
            {options}
          </select>
          <input ref={route} placeholder="every request, or GET /feed" aria-label="Route" size={24} />
          <button ref={submit}>Switch on</button>
        </Group>
      </form>
      {chips.length > 0 && <div class="group">{chips}</div>}
    </div>
  );
}
