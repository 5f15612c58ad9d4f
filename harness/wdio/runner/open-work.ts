// A spec can leave out an await. So its turn is told of each claim, wait and command that it starts.
import { ownTurn, refuseIfOver, state, tracked } from '../state.js';
import { explainingClaim, explainingWait, watchLookUps } from './not-found.js';

type Call = (this: unknown, ...args: unknown[]) => unknown;

/** Call once the config's hooks have added their own matchers. */
export async function trackMatchers(): Promise<void> {
  const { expect, wdioCustomMatchers } = await import('expect-webdriverio');
  const wrapped = Object.entries(wdioCustomMatchers as Record<string, Call>).map(([name, matcher]) => [
    name,
    function (this: { isNot?: boolean }, ...args: unknown[]): unknown {
      refuseIfOver();
      const claim = explainingClaim(this.isNot === true, args[0], () => matcher.apply(this, args));
      return tracked(`The claim ${name}`, claim);
    },
  ]);
  expect.extend(Object.fromEntries(wrapped) as Parameters<typeof expect.extend>[0]);
  const { _setGlobal } = await import('@wdio/globals');
  _setGlobal('expect', new Proxy(expect, { apply: expectWatchingPromises }), 'expect' in globalThis);
}

/** Behind `resolves` and `rejects` the matcher is not called until the promise has settled. */
function expectWatchingPromises(expect: (...args: never[]) => unknown, self: unknown, args: unknown[]): unknown {
  const claims = Reflect.apply(expect, self, args) as object;
  const [actual] = args;
  if (!(actual instanceof Promise)) return claims;
  return new Proxy(claims, {
    get(target, name): unknown {
      if (name === 'resolves' || name === 'rejects')
        void tracked(`The claim after .${name}`, Promise.allSettled([actual]));
      return Reflect.get(target, name);
    },
  });
}

export function trackCommands(browser: WebdriverIO.Browser): void {
  // Nothing ties a result to its command but the scope, and within one only the count of open commands matters.
  const unanswered = new WeakMap<object, (() => void)[]>();
  const scope = (): object => state.body.getStore() ?? browser;
  // A custom command has these events too, but no endpoint. It may hold a claim, which must not wait for it.
  browser.on('command', ({ endpoint }) => {
    if (!endpoint) return;
    const answered = new Promise<void>((answer) =>
      unanswered.set(scope(), [...(unanswered.get(scope()) ?? []), answer]),
    );
    ownTurn()?.noteAction(answered);
  });
  browser.on('result', ({ endpoint }) => endpoint && unanswered.get(scope())?.shift()?.());
  watchLookUps(browser);
  // Every waitFor command, and the wait of any other for its element, comes down to this one.
  function wait(this: object, original: Call, ...args: unknown[]): unknown {
    return tracked(
      'A wait',
      explainingWait(this, () => original(...args)),
    );
  }
  browser.overwriteCommand('waitUntil', wait as never, true);
  // On the browser, overwriteCommand would add a handler of its own, and the rejection would be lost.
  const value = wait.bind(browser, (browser.waitUntil as Call).bind(browser));
  Object.defineProperty(browser, 'waitUntil', { value, configurable: true });
}
