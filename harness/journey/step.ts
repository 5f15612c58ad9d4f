import { setTimeout as pass } from 'node:timers/promises';
import { InputError } from '../../common/errors.js';
import { elementKey } from '../devices/driver.js';
import type { Session } from '../session/session.js';
import { byScrolling, selectorOf, type Locator } from './locator.js';
import { describeMissing, locateField, locateView } from './naming.js';
import { visibleViews, type View } from './screen.js';

type ViewStep = { type: 'tap'; target: string } | { type: 'type'; target: string; text: string };
export type JourneyStep = ViewStep | { type: 'wait'; ms: number } | { type: 'run-for'; ms: number };

/** How a step's view was found. The selectors are in WebdriverIO's syntax. */
interface Search {
  selector?: string;
  /** The look-up that brought the view on screen. */
  scrolledBy?: string;
  /** How long the view took to appear. */
  waitedMs?: number;
}

export type DoneStep = JourneyStep & Search;

type Found = Search & { element: string };

/** The view that a step names is not there. */
export class MissingViewError extends InputError {}

const lookAgainMs = 100;

/** Does one step. Its view is waited for up to `patienceMs`, since a splash screen ends on a timer. */
export async function doStep(session: Session, step: JourneyStep, patienceMs = 5000): Promise<DoneStep> {
  if (step.type === 'wait') return pass(step.ms, step);
  if (step.type === 'run-for') return session.runFor(step.ms).then(() => step);
  const { driver } = session;
  const { element, ...search } = await find(session, step, patienceMs);
  await session.act(step.type, `${step.type === 'tap' ? 'tap' : 'type in'} ${step.target}`);
  if (step.type === 'tap') await driver.elementClick(element);
  else {
    await driver.elementClear(element);
    await driver.elementSendKeys(element, step.text);
  }
  return { ...step, ...search };
}

/** Without a selector's mark or the app's package. The whole target is tried first, for a text such as `#1`. */
function bareName({ target }: ViewStep, { device }: Session): string {
  return target.replace(/^[~#](?=.)/, '').replace(`${device.app.packageName}:id/`, '');
}

/** Scrolling is slow, so a list is searched only when it is first seen, and once more before giving up. */
async function find(session: Session, step: ViewStep, patienceMs: number): Promise<Found> {
  const started = performance.now();
  const name = bareName(step, session);
  let hasScrolled = false;
  let unscrolled: View[] = [];
  for (let waitedMs = 0; ; waitedMs = performance.now() - started) {
    const isLastTry = waitedMs >= patienceMs;
    const views = await visibleViews(session);
    if (!hasScrolled) unscrolled = views;
    const scrolls: Locator[] = hasScrolled && !isLastTry ? [] : byScrolling(name, views);
    const found = (await findAmong(views, session, step)) ?? (await findByScrolling(scrolls, session, step));
    if (found) return { ...found, waitedMs };
    if (isLastTry)
      throw new MissingViewError(describeMissing(step.type === 'tap' ? 'view' : 'field', name, unscrolled));
    hasScrolled ||= scrolls.length > 0;
    await pass(lookAgainMs);
  }
}

async function findAmong(views: View[], session: Session, step: ViewStep): Promise<Found | undefined> {
  const locate = step.type === 'tap' ? locateView : locateField;
  const locator = locate(step.target, views) ?? locate(bareName(step, session), views);
  if (!locator) return undefined;
  const [found] = await session.driver.findElements(locator.using, locator.value);
  return found && { element: found[elementKey], selector: selectorOf(locator) };
}

async function findByScrolling(scrolls: Locator[], session: Session, step: ViewStep): Promise<Found | undefined> {
  for (const scroll of scrolls) {
    // UiScrollable reports a list that has gone as an error, not as no match.
    const reached = await session.driver.findElements(scroll.using, scroll.value).catch(() => []);
    const found = reached.length > 0 && (await findAmong(await visibleViews(session), session, step));
    if (found) return { ...found, scrolledBy: selectorOf(scroll) };
  }
  return undefined;
}
