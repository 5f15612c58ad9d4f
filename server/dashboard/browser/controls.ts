import { fill, h, type Child } from '../../../common/page/browser/dom.js';
import { duration, timeOfDay } from '../../../common/page/browser/format.js';
import { badge } from '../../../common/page/browser/parts.js';
import type { Controls } from '../protocol.js';
import { act, call } from './api.js';

const clockStepsMs = [60_000, 600_000, 3_600_000, 86_400_000];

const group = (name: string, ...content: Child[]): HTMLElement =>
  h('div', { class: 'group', role: 'group', 'aria-label': name }, h('span', 'faint', name), content);

/** The bar that steps the clock, expires tokens and switches faults. */
export function controlBar(): { element: HTMLElement; show(controls: Controls): void } {
  let offsetMs = 0;
  const time = h('span', 'time');
  const showTime = (): void => {
    const offset = offsetMs !== 0 && badge('special', `${offsetMs > 0 ? '+' : ''}${duration(offsetMs)}`);
    fill(time, `${timeOfDay(Date.now() + offsetMs)} `, offset);
  };
  setInterval(showTime, 1000);
  const steps = clockStepsMs.map((ms) =>
    button(`+${duration(ms)}`, () => call('POST', '/clock/advance', { ms }), `The clock moved on by ${duration(ms)}.`),
  );

  const expireTokens = (kind: string) => (): Promise<void> => call('POST', '/issuer/expire', { kind });
  const expiries = [
    button('Expire access', expireTokens('access'), 'The access tokens given out so far have expired.'),
    button('Expire all', expireTokens('all'), 'The access and refresh tokens given out so far have expired.'),
  ];

  const fault = h('select', { 'aria-label': 'Kind of fault' });
  const route = h('input', { placeholder: 'every request, or GET /feed', 'aria-label': 'Route', size: 24 });
  const submit = h('button', {}, 'Switch on');
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    act(() =>
      call('POST', '/dashboard/faults', { fault: fault.value, route: route.value }).then(() => 'The fault is on.'),
    );
  };
  const active = h('div', 'group');
  const switchOff = (id: string) => (): Promise<void> => {
    // The pressed button is about to go, and the keyboard's place must not go with it.
    submit.focus();
    return call('DELETE', `/stubs/${encodeURIComponent(id)}`);
  };

  const faults = h('form', { onsubmit }, group('Fault', fault, route, submit));
  return {
    element: h('div', 'bar controls', group('Clock', steps, time), group('Tokens', expiries), faults, active),
    show({ clockOffsetMs, hasIssuer, faultChoices, intercepts }) {
      offsetMs = clockOffsetMs;
      showTime();
      const title = hasIssuer ? '' : 'No fixture declares an issuer.';
      for (const expiry of expiries) Object.assign(expiry, { disabled: !hasIssuer, title });
      if (fault.length === 0) fault.append(...faultChoices.map((choice) => h('option', {}, choice)));
      const chips = intercepts.map(({ id, description }) => {
        const chip = button(`${description} ×`, switchOff(id), 'The fault is off.');
        return Object.assign(chip, { className: 'chip bad', ariaLabel: `Switch off ${description}` });
      });
      fill(active, chips).hidden = chips.length === 0;
    },
  };
}

function button(label: string, action: () => Promise<unknown>, done: string): HTMLButtonElement {
  return h('button', { onclick: () => act(() => action().then(() => done)) }, label);
}
