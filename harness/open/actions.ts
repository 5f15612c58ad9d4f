import { InputError } from '../../common/errors.js';
import { isSecretName } from '../../common/secrets/names.js';
import type { Redactor } from '../../server/record/index.js';
import { mobile } from '../devices/driver.js';
import { launchSource, literal, runForSource } from '../journey/source.js';
import type { LaunchOptions } from '../session/intent.js';
import type { Session } from '../session/session.js';
import type { Action, Point } from './protocol.js';
import type { Deed } from './recording.js';
import type { LiveScreen } from './screen.js';
import { scrollTarget, tapsAlikeInMiddle, tapTarget, type Target } from './target.js';

export interface Subject {
  session: Session;
  screen: LiveScreen;
  redactor: Redactor;
  /** As the app is launched, and as a spec says it, which leaves out the extras of its config. */
  launch: { given: LaunchOptions; written: LaunchOptions };
}

/** An action that has found its view, and what a spec says for it. It is recorded even if the app then crashes. */
export interface Plan {
  deed: Deed;
  perform: () => Promise<unknown>;
}

const enterKey = 66;
const code = (...lines: string[]): Deed => ({ type: 'code', lines });
const input = (line: string): Deed => ({ type: 'code', lines: [line], wantsIdle: true });
const elementSource = ({ selector }: Target): string => `$(${literal(selector)})`;

/** A `mobile:` command, on a view if there is one. */
function gesture({ session }: Subject, name: string, args: object, on?: { target: Target; element: string }): Plan {
  const fields = [on && `elementId: await ${elementSource(on.target)}.elementId`, literal(args).slice(1, -1).trim()];
  return {
    deed: input(
      `await browser.execute('mobile: ${name}', { ${fields.filter(Boolean).join(', ')} });${'x' in args ? ' // By position.' : ''}`,
    ),
    async perform() {
      await session.act('device', on ? `${name} on ${on.target.selector}` : name);
      await mobile(session.driver, name, { ...args, elementId: on?.element });
    },
  };
}

async function found({ screen }: Subject, target?: Target): Promise<{ target: Target; element: string } | undefined> {
  const element = target && (await screen.elementOf(target));
  return target && element ? { target, element } : undefined;
}

async function press(subject: Subject, type: 'tap' | 'long-press', { x, y }: Point): Promise<Plan> {
  const { session, screen } = subject;
  const targets = await screen.current();
  if (targets.length === 0) throw new InputError('The app is not on screen. Restart it.');
  const on = await found(subject, tapTarget(targets, x, y));
  const name = type === 'tap' ? 'clickGesture' : 'longClickGesture';
  if (!on) return gesture(subject, name, { x, y });
  const { target, element } = on;
  if (!tapsAlikeInMiddle(targets, target, x, y))
    return gesture(subject, name, { x: x - target.bounds.left, y: y - target.bounds.top }, on);
  if (type === 'long-press') return gesture(subject, name, {}, on);
  return {
    deed: {
      type: 'code',
      lines: [`await ${elementSource(target)}.click();`],
      wantsIdle: target.field ? 'traffic' : true,
    },
    async perform() {
      await session.act('tap', `tap ${target.selector}`);
      await session.driver.elementClick(element);
    },
  };
}

async function sweep(subject: Subject, action: Extract<Action, { type: 'scroll' | 'swipe' }>): Promise<Plan> {
  const targets = await subject.screen.current();
  const args = { direction: action.direction, percent: Math.max(0.05, Math.round(action.share * 20) / 20) };
  const on = await found(subject, scrollTarget(targets, action.x, action.y) ?? targets[0]);
  if (!on) throw new InputError(`There is nothing on screen to ${action.type}.`);
  return gesture(subject, `${action.type}Gesture`, args, on);
}

async function typing(subject: Subject, selector: string, text: string): Promise<Plan> {
  const { session, screen } = subject;
  const on = await found(
    subject,
    (await screen.current()).find((target) => target.selector === selector),
  );
  const field = on?.target.field;
  if (!field) throw new InputError(`The field ${selector} is no longer on screen, so nothing was typed.`);
  const isSecret = field.isPassword || isSecretName(field.name, text) || subject.redactor.text(text) !== text;
  return {
    deed: { type: 'typing', selector, text, isSecret },
    async perform() {
      await session.act('type', `type in ${selector}`);
      await session.driver.elementClear(on.element);
      await session.driver.elementSendKeys(on.element, text);
    },
  };
}

async function rotation({ session }: Subject): Promise<Plan> {
  const to = (await session.driver.getOrientation()) === 'PORTRAIT' ? 'LANDSCAPE' : 'PORTRAIT';
  return {
    deed: code(`await app.rotate('${to}');`),
    async perform() {
      session.orientationChanges();
      await session.act('device', `rotate to ${to.toLowerCase()}`);
      await session.driver.setOrientation(to);
    },
  };
}

/** `after` are the lines that go before it. */
export function launching({ session, launch }: Subject, start: { clearsData?: boolean; after?: string[] }): Plan {
  const { clearsData, after = [] } = start;
  return {
    deed: code(...after, ...(clearsData ? ['await app.clearData();'] : []), launchSource(launch.written)),
    async perform() {
      if (clearsData) await session.clearData();
      await session.launch(launch.given);
    },
  };
}

/** Each plan sends the commands that its line of the spec will send, so that both do the same. */
export function planOf(action: Action, subject: Subject): Plan | Promise<Plan> {
  const { session } = subject;
  const key = (line: string, label: string, send: () => Promise<unknown>): Plan => ({
    deed: input(line),
    perform: () => session.act('device', label).then(send),
  });
  switch (action.type) {
    case 'tap':
    case 'long-press':
      return press(subject, action.type, action);
    case 'scroll':
    case 'swipe':
      return sweep(subject, action);
    case 'type':
      return typing(subject, action.selector, action.text);
    case 'enter':
      return key(`await browser.execute('mobile: pressKey', { keycode: ${enterKey} }); // Enter`, 'enter', () =>
        mobile(session.driver, 'pressKey', { keycode: enterKey }),
      );
    case 'back':
      return key('await browser.back();', 'back', () => session.driver.back());
    case 'rotate':
      return rotation(subject);
    case 'offline':
      return { deed: code('await app.goOffline();'), perform: () => session.setOffline(true) };
    case 'online':
      return { deed: code('await app.goOnline();'), perform: () => session.setOffline(false) };
    case 'restart':
    case 'clear-data':
      return launching(subject, { clearsData: action.type === 'clear-data' });
    case 'run-for':
      return { deed: { type: 'run', lines: [runForSource(action.ms)] }, perform: () => session.runFor(action.ms) };
  }
}
