// A test or hook ends only through its guard, which knows what it has left open. So Mocha's timer runs just while the
// spec's own code does, and reports to the guard. WebdriverIO's timer, which `this.timeout` cannot move, is set while
// Mocha's is stopped, and so never fires.

/** Mocha's way to say so is 0, which WebdriverIO takes for no time at all. A timer can count 24 days. */
export const noTimeoutMs = 24 * 24 * 60 * 60 * 1000;

/** By function, since a retried test is a copy that shares only that. */
const limits = new WeakMap<object, number>();

/** Mocha's timer calls `callback`, and then sets `timedOut` so that it hears no more of this run. */
type Timed = Mocha.Runnable & { callback: (error?: Error) => void };

export function stopTimer(runnable: Mocha.Runnable): void {
  if (runnable.timeout() !== noTimeoutMs) limits.set(runnable.fn as object, runnable.timeout());
  runnable.timeout(noTimeoutMs).timedOut = false;
}

export function startTimer(runnable: Mocha.Runnable, onTimeout: (error?: Error) => void): void {
  stopTimer(runnable);
  (runnable as Timed).callback = onTimeout;
  runnable.timeout(limits.get(runnable.fn as object) ?? 0).resetTimeout();
}
