import { constants } from 'node:os';

const cleanUpLimitMs = 10_000;

/** Ends the process on Ctrl-C or a kill, once `cleanUp` has stopped what it started. A second signal does not wait. */
export function onInterrupt(cleanUp: () => Promise<void>): void {
  let interrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      const exit = (): never => process.exit(128 + constants.signals[signal]);
      if (interrupted) exit();
      interrupted = true;
      setTimeout(exit, cleanUpLimitMs);
      void cleanUp().then(exit, exit);
    });
  }
}
