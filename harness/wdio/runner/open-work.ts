// A spec can leave out an await. So its turn is told of each claim, wait and command that it starts.
import { refuseIfOver, state, tracked } from '../state.js';

type Call = (this: unknown, ...args: unknown[]) => unknown;

/** Call once the config's hooks have added their own matchers. */
export async function trackMatchers(): Promise<void> {
  const { expect, wdioCustomMatchers } = await import('expect-webdriverio');
  const wrapped = Object.entries(wdioCustomMatchers as Record<string, Call>).map(([name, matcher]) => [
    name,
    function (this: unknown, ...args: unknown[]): unknown {
      refuseIfOver();
      return tracked(`The claim ${name}`, matcher.apply(this, args));
    },
  ]);
  expect.extend(Object.fromEntries(wrapped) as Parameters<typeof expect.extend>[0]);
}

export function trackCommands(browser: WebdriverIO.Browser): void {
  const unanswered: (() => void)[] = [];
  browser.on('command', () => {
    const answered = new Promise<void>((resolve) => unanswered.push(resolve));
    state.body.getStore()?.turn?.waitFor(answered);
  });
  browser.on('result', () => unanswered.shift()?.());
  // Every waitFor command, and the wait of any other for its element, comes down to this one.
  const wait = (original: Call, ...args: unknown[]): unknown => tracked('A wait', original(...args));
  browser.overwriteCommand('waitUntil', wait as never, true);
  // On the browser, overwriteCommand would add a handler of its own, and the rejection would be lost.
  const value = wait.bind(undefined, (browser.waitUntil as Call).bind(browser));
  Object.defineProperty(browser, 'waitUntil', { value, configurable: true });
}
