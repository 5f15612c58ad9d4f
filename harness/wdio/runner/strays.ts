// Errors that reach no test's own `await`. Mocha would drop a rejection, and blame an exception on whatever runs just then.
import { fileURLToPath } from 'node:url';
import { displayPath, isInside } from '../../../common/files.js';
import { built } from '../../../common/paths.js';
import { asError, explanationOf, reworded } from '../failure.js';
import { failOutside, state } from '../state.js';
import { withNearest } from './not-found.js';

/** Mocha's `this.skip()` throws, and WebdriverIO tells that from a failure by the same words. */
export const isSkip = (thrown: unknown): boolean =>
  /^a?sync skip; aborting execution$/.test(String((thrown as Error | undefined)?.message));

export const afterTheEnd = (title: string): string => `An error after the end of "${title}"`;

/** Counts an error to the turn whose work threw it. With no `promise`, it ends the body or hook that is running. */
export function blame(error: Error, promise?: Promise<unknown>): void {
  const { abandoned, turn: owner } = state.body.getStore() ?? {};
  if (abandoned || (owner?.isOver && owner.error)) return;
  const { turn } = state;
  if (owner?.isTest && owner.isOver) failOutside(afterTheEnd(owner.title), error);
  else if (!turn) failOutside('An error outside any test', error);
  else if (turn.running && !promise) turn.running.abort(error);
  else turn.strays.set(promise ?? error, error);
}

/** The first line of the user's own that a stack names. */
export function placeIn({ stack = '', message }: Error): string | undefined {
  const frames = stack.replace(message, '').matchAll(/^ +at (?:async )?(?:.*? \()?(.+?)(?:\?[^:]*)?:(\d+):\d+\)?$/gm);
  for (const [, name = '', line] of frames) {
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    if (!/^node:|node_modules/.test(file) && !isInside(built(''), file)) return `${displayPath(file)}:${line}`;
  }
  return undefined;
}

export function catchRejections(): void {
  // Mocha passes each one on to the other listeners, which have heard it already.
  const heard = new WeakSet<Promise<unknown>>();
  process.on('unhandledRejection', (reason, promise) => {
    if (heard.has(promise)) return;
    heard.add(promise);
    if (isSkip(reason)) return blame(reason as Error);
    const error = withNearest(asError(reason));
    const place = placeIn(error);
    const heading = `A promise that nothing awaits was rejected${place ? ` at ${place}` : ''}. Is an await missing?`;
    const { summary, requests } = explanationOf(error);
    const told = reworded(error, (message) => `${heading}\n${message}`);
    blame(Object.assign(told, { explanation: { summary: `${heading}\n${summary}`, requests } }), promise);
  });
  process.on('rejectionHandled', (promise) => state.turn?.strays.delete(promise));
}

/** Call as Mocha's run begins, when its listener is the newest. */
export function catchExceptions(): void {
  const mochas = process.listeners('uncaughtException').at(-1);
  if (mochas) process.off('uncaughtException', mochas);
  process.on('uncaughtException', (thrown) => blame(isSkip(thrown) ? thrown : asError(thrown)));
}

/** WebdriverIO only logs what a hook of the config throws, and its log is off. */
export function counted(name: string, hook: (...args: unknown[]) => unknown): typeof hook {
  return async function (this: unknown, ...args) {
    try {
      return await hook.apply(this, args);
    } catch (thrown) {
      if (!isSkip(thrown)) blame(reworded(asError(thrown), (message) => `${message}\n(In the config's ${name} hook.)`));
      throw thrown;
    }
  };
}
