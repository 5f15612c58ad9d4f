// Where a run waits for a person: at a failure under `--debug`, and in `browser.debug()`.
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { state } from '../state.js';
import type { TestContext } from '../test-context.js';
import { placeIn } from './strays.js';

/** A Grid or a cloud ends a session that gets no command, whatever its `newCommandTimeout` says. */
const keepAliveMs = 30_000;

async function paused(context: TestContext, wait: () => Promise<unknown>): Promise<void> {
  const keepAlive = setInterval(() => void context.browser.getTimeouts().catch(() => undefined), keepAliveMs);
  context.pauses++;
  try {
    await wait();
  } finally {
    context.pauses--;
    clearInterval(keepAlive);
  }
}

/** Shows the app in the page of `backcourt open` until the user goes on. */
export function pauseInPage(context: TestContext, test: string, error?: Error): Promise<void> {
  const { session, options, findingSettings: findings } = context;
  const place = error && placeIn(error);
  const stopped = { test, error: error && stripVTControlCharacters(`${place ? `At ${place}\n` : ''}${error.message}`) };
  const show = async (): Promise<void> => {
    console.log(`Stopped in "${test}"${stopped.error === undefined ? '.' : `, which has failed:\n${stopped.error}`}`);
    // An Enter from before the stop is dropped while the page starts.
    process.stdin.resume();
    const { openPage } = await import('../../open/host.js');
    const page = await openPage(session, { stopped, findings, browser: options.debug !== 'no-browser' });
    if (!context.resetsEachTest)
      console.log('The later tests of this file get the app and the stubs as you leave them.');
    console.log('To go on, press Resume in the page or Enter here. Ctrl-C ends the run.');
    const over = new AbortController();
    // An input that is closed or broken leaves it to the page.
    const entered = once(process.stdin, 'data', { signal: over.signal }).catch(() => page.ended);
    await Promise.race([page.ended, entered]);
    over.abort();
    await page.close();
  };
  // What the page does is no work of the test's.
  return state.body.exit(() => paused(context, show)).finally(() => process.stdin.pause());
}

/** Takes the time limit off `browser.debug()`, which opens the page under `--debug`, and otherwise WebdriverIO's prompt. */
export function liftLimitInDebug(context: TestContext): void {
  const { browser, options } = context;
  const prompt = browser.debug.bind(browser);
  async function value(commandTimeoutMs?: number): Promise<void> {
    const { turn } = state;
    const limit = turn?.limit;
    limit?.stop();
    try {
      if (options.debug) await pauseInPage(context, turn?.title ?? 'a hook of the config');
      else await paused(context, () => Promise.resolve(prompt(commandTimeoutMs)));
    } finally {
      if (turn?.limit === limit) limit?.restart();
    }
  }
  Object.defineProperty(browser, 'debug', { value, configurable: true });
}
