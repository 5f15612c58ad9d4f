import { call } from '../../../server/dashboard/browser/api.js';
import { report } from '../../../server/dashboard/browser/status.js';
import type { Action } from '../protocol.js';

let last: Promise<unknown> = Promise.resolve();
let waiting = 0;
let gathering: { flush: () => void; timer: number } | undefined;

export const isQuiet = (): boolean => waiting === 0 && !gathering;

function flush(): void {
  const gathered = gathering;
  gathering = undefined;
  clearTimeout(gathered?.timer);
  gathered?.flush();
}

/** Keys and turns of the wheel come in bursts. `send` is called after a pause, or before anything else is sent. */
export function gather(send: () => void, pauseMs: number): void {
  if (gathering?.flush !== send) flush();
  clearTimeout(gathering?.timer);
  gathering = { flush: send, timer: window.setTimeout(flush, pauseMs) };
}

/** Requests could overtake each other, so each job begins when all that the user did earlier has been answered. */
export function inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
  flush();
  waiting++;
  const result = last.then(job).finally(() => waiting--);
  last = result.catch(() => undefined);
  return result;
}

export const post = (action: Action): Promise<void> => call('POST', '/open/actions', action);

/** The screen shows how an action went, so the status line has only its error. */
export const quietly = (job: Promise<unknown>): void => void job.catch((error: Error) => report(Promise.reject(error)));
