import { setTimeout as pass } from 'node:timers/promises';
import type { Client } from 'webdriver';
import { InputError } from '../../../server/errors.js';
import type { Session } from '../session/session.js';
import { visibleViews } from './screen.js';

export type JourneyStep =
  { type: 'tap'; target: string } | { type: 'type'; target: string; text: string } | { type: 'wait'; ms: number };

/** The view that a step names is not there. */
export class MissingViewError extends InputError {}

const elementKey = 'element-6066-11e4-a52e-4f735466cecf';
const lookAgainMs = 100;

/** Does one step and waits for idle. A view is waited for up to `patienceMs`, since a splash screen ends on a timer. */
export async function doStep(client: Client, session: Session, step: JourneyStep, patienceMs = 5000): Promise<void> {
  if (step.type === 'wait') await pass(step.ms);
  else {
    const element = await find(client, session, step.target, patienceMs);
    session.note(step.type, `${step.type === 'tap' ? 'tap' : 'type in'} ${step.target}`);
    if (step.type === 'tap') await client.elementClick(element);
    else {
      await client.elementClear(element);
      await client.elementSendKeys(element, step.text);
    }
  }
  await session.idle();
}

async function find(client: Client, session: Session, target: string, patienceMs: number): Promise<string> {
  const name = target.replace(/^[~#]/, '');
  const quoted = JSON.stringify(name);
  const id = JSON.stringify(name.includes(':id/') ? name : `${session.app.packageName}:id/${name}`);
  const selectors = [`resourceId(${id})`, `description(${quoted})`, `text(${quoted})`].map(
    (part) => `new UiSelector().${part}`,
  );
  const first = async (candidates: string[]): Promise<string | undefined> => {
    for (const selector of candidates) {
      const [found] = await client.findElements('-android uiautomator', selector);
      if (found) return found[elementKey];
    }
    return undefined;
  };

  // Buttons show their text in capitals in many themes.
  const anyCase = `new UiSelector().textMatches(${JSON.stringify(`(?iu)${name.replace(/[^\p{L}\p{N} ]/gu, '.')}`)})`;
  const scrolledTo = selectors.map(
    (selector) => `new UiScrollable(new UiSelector().scrollable(true)).scrollIntoView(${selector})`,
  );
  const deadline = performance.now() + patienceMs;
  let element = (await first([...selectors, anyCase])) ?? (await first(scrolledTo).catch(() => undefined));
  while (!element && performance.now() < deadline) {
    await pass(lookAgainMs);
    element = await first([...selectors, anyCase]);
  }
  if (element) return element;
  const names = new Set((await visibleViews(client)).map(({ id, description, text }) => id || description || text));
  names.delete('');
  throw new MissingViewError(
    `No view has the id, description or text "${name}". On screen: ${[...names].join(', ') || 'nothing'}.`,
  );
}
