// A wait or a claim that gives up on an element is told what the screen held just then. Its error is left as it is for a
// spec that catches it, and gets the account only when it fails a test.
import { AsyncLocalStorage } from 'node:async_hooks';
import { elementKey, mobile } from '../../devices/driver.js';
import { describeNearest, type LookUp } from '../../journey/nearest.js';
import { visibleViews } from '../../journey/screen.js';
import type { Session } from '../../session/session.js';
import { eventsSinceLaunch } from '../../trace/timeline.js';
import { extended, type Failure } from '../failure.js';
import { patiently } from '../patience.js';
import { ownTurn, state } from '../state.js';

/** Of the wait or claim in progress: its latest look-up, if that found nothing. */
const watch = new AsyncLocalStorage<{ missed?: LookUp }>();
const accounts = new WeakMap<object, string>();

/** Appium's numbers for the state of an app. */
const appStates = { notRunning: 1, inFront: 4 };

type Claim = { pass: boolean; message: () => string };

export function watchLookUps(browser: WebdriverIO.Browser): void {
  browser.on('result', ({ command, endpoint, body, result }) => {
    const current = watch.getStore();
    if (!current || !endpoint || !command.startsWith('findElement')) return;
    const { value, error } = result as { value?: unknown; error?: unknown };
    const isFound = [value].flat().some((found) => (found as Record<string, string> | undefined)?.[elementKey]);
    current.missed = isFound || error ? undefined : (body as LookUp);
  });
}

/** @param subject the element of a `waitFor` command, or the browser. */
export async function explainingWait<Result>(subject: { selector?: unknown }, wait: () => Result): Promise<Result> {
  const own: { missed?: LookUp } = {};
  try {
    return await watch.run(own, wait);
  } catch (thrown) {
    const selector = typeof subject.selector === 'string' ? subject.selector : undefined;
    // A spec's own condition may well want an element to be absent, and have failed for something else.
    const isAboutIt = own.missed && thrown instanceof Error && (selector ?? thrown.message).includes(own.missed.value);
    const account = isAboutIt && (await accountOf(own.missed as LookUp));
    if (account) accounts.set(thrown, account);
    if (account && selector) ownTurn()?.notFound.set(selector, account);
    throw thrown;
  }
}

/** For a matcher, which may answer at once. A failed one adds the account to its message. */
export function explainingClaim(isNot: boolean, received: unknown, judge: () => unknown): unknown {
  const own: { missed?: LookUp } = {};
  const answer = watch.run(own, judge);
  if (!(answer instanceof Promise)) return answer;
  return answer.then(async (result: Claim) => {
    if (result.pass !== isNot) return result;
    const missed = own.missed ?? (await emptyList(received));
    const account = missed && result.message().includes(missed.value) && (await accountOf(missed));
    return account ? { ...result, message: () => `${result.message()}\n\n${account}` } : result;
  });
}

/** Some matchers fail an empty `$$` without looking again. */
async function emptyList(received: unknown): Promise<LookUp | undefined> {
  const list: unknown = await Promise.resolve(received).catch(() => undefined);
  if (!Array.isArray(list) || list.length > 0 || !('selector' in list)) return undefined;
  return { using: 'selector', value: String(list.selector).replace(/^(~|id=|android=)/, '') };
}

/** Adds the account that belongs to this error, if one does. */
export function withNearest(error: Failure): Failure {
  let account: string | undefined;
  for (let cause: unknown = error, depth = 0; cause instanceof Error && depth < 10; cause = cause.cause, depth++)
    account ??= accounts.get(cause);
  // A command waits for its element, and then throws an error of its own, which has no cause and no code.
  const isNamed = ([selector]: [string, string]): boolean =>
    String(error.message).includes(`on element with selector "${selector}"`);
  account ??= [...(ownTurn()?.notFound ?? [])].find(isNamed)?.[1];
  return account && !error.message.includes(account) ? extended(error, account) : error;
}

function accountOf(lookUp: LookUp): Promise<string | undefined> {
  const session = state.context?.session;
  return patiently(async () => session && describeScreen(session, lookUp));
}

async function describeScreen(session: Session, lookUp: LookUp): Promise<string> {
  const appState = Number(await mobile(session.driver, 'queryAppState', { appId: session.device.app.packageName }));
  const nearest = async (): Promise<string> => describeNearest(lookUp, await visibleViews(session));
  if (appState === appStates.inFront) return nearest();
  await session.collect();
  if (eventsSinceLaunch(session.timeline()).some(({ type }) => type === 'crash')) return 'The app has crashed.';
  if (appState <= appStates.notRunning) return 'The app is not running. Start it with app.launch().';
  return `The app is not in front. ${await nearest()}`;
}
