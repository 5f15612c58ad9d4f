import { constants } from 'node:os';

/** The signals on which WebdriverIO's launcher ends the process. */
export const interruptions = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const limitMs = 20_000;

/**
 * After a signal, WebdriverIO ends the process as soon as its workers have gone, which could leave a phone in airplane
 * mode. This puts off any `process.exit` until `cleanUp` is over. Returns an exit that does not wait.
 */
export function holdExitFor(cleanUp: Promise<unknown>): (code?: number) => never {
  const exit = process.exit.bind(process);
  const over = new Promise((resolve) => {
    setTimeout(resolve, limitMs).unref();
    cleanUp.then(resolve, resolve);
  });
  process.exit = (code) => void over.then(() => exit(code)) as never;
  return exit;
}

/** Ends the process on Ctrl-C or a kill, once `cleanUp` has stopped what it started. A second signal does not wait. */
export function onInterrupt(cleanUp: () => Promise<void>): void {
  let exitNow: ((code: number) => never) | undefined;
  for (const signal of interruptions) {
    process.prependListener(signal, () => {
      const code = 128 + constants.signals[signal];
      // The interrupted command may come to an end first, and would report a failure of its own.
      process.once('exit', () => (process.exitCode = code));
      exitNow?.(code);
      exitNow = holdExitFor(cleanUp());
      process.exit(code);
    });
  }
}
