import { setTimeout as pass } from 'node:timers/promises';
import { InputError } from '../../common/errors.js';
import { elementKey, type Driver } from '../devices/driver.js';
import type { Session } from '../session/session.js';
import { visibleViews } from './screen.js';

export type JourneyStep =
  { type: 'tap'; target: string } | { type: 'type'; target: string; text: string } | { type: 'wait'; ms: number };

/** A step that was done, with how its view was found. */
export type DoneStep = JourneyStep & {
  /** In WebdriverIO's syntax. */
  selector?: string;
  /** How long the view took to appear. */
  waitedMs?: number;
};

/** The view that a step names is not there. */
export class MissingViewError extends InputError {}

const lookAgainMs = 100;

/** Does one step. Its view is waited for up to `patienceMs`, since a splash screen ends on a timer. */
export async function doStep(session: Session, step: JourneyStep, patienceMs = 5000): Promise<DoneStep> {
  if (step.type === 'wait') return pass(step.ms, step);
  const { driver, device } = session;
  const { element, ...found } = await find(driver, device.app.packageName, step.target, patienceMs);
  await session.act(step.type, `${step.type === 'tap' ? 'tap' : 'type in'} ${step.target}`);
  if (step.type === 'tap') await driver.elementClick(element);
  else {
    await driver.elementClear(element);
    await driver.elementSendKeys(element, step.text);
  }
  return { ...step, ...found };
}

interface Candidate {
  query: string;
  /** A shorter way to write it in a spec. */
  short?: string;
}

function candidatesFor(name: string, packageName: string): Candidate[] {
  const select = (method: string, value: string): string => `new UiSelector().${method}(${JSON.stringify(value)})`;
  const exact = [
    { query: select('resourceId', name.includes(':id/') ? name : `${packageName}:id/${name}`), short: `id=${name}` },
    { query: select('description', name), short: `~${name}` },
    { query: select('text', name) },
  ];
  // Many themes show a button's text in capitals.
  const anyCase = { query: select('textMatches', `(?iu)${name.replace(/[^\p{L}\p{N} ]/gu, '.')}`) };
  const scrolledTo = exact.map(({ query }) => ({
    query: `new UiScrollable(new UiSelector().scrollable(true)).scrollIntoView(${query})`,
  }));
  return [...exact, anyCase, ...scrolledTo];
}

async function find(
  driver: Driver,
  packageName: string,
  target: string,
  patienceMs: number,
): Promise<{ element: string; selector: string; waitedMs: number }> {
  const name = target.replace(/^[~#]/, '');
  const started = performance.now();
  for (let waitedMs = 0; waitedMs <= patienceMs; waitedMs = performance.now() - started) {
    for (const { query, short } of candidatesFor(name, packageName)) {
      const [found] = await driver.findElements('-android uiautomator', query).catch((error: Error) => {
        // UiScrollable reports a screen with nothing to scroll as an error, not as no match.
        if (query.includes('UiScrollable')) return [];
        throw error;
      });
      if (found) return { element: found[elementKey], selector: short ?? `android=${query}`, waitedMs };
    }
    if (patienceMs > 0) await pass(lookAgainMs);
  }
  const names = new Set((await visibleViews(driver)).map(({ id, description, text }) => id || description || text));
  names.delete('');
  throw new MissingViewError(
    `No view has the id, description or text "${name}". On screen: ${[...names].join(', ') || 'nothing'}.`,
  );
}
