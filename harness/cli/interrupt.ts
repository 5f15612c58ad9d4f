import { constants } from 'node:os';

const cleanUpLimitMs = 10_000;

/** Ends the process on Ctrl-C or a kill, once `cleanUp` has stopped what it started. A second signal does not wait. */
export function onInterrupt(cleanUp: () => Promise<void>): void {
  let interrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      const code = 128 + constants.signals[signal];
      const exit = (): never => process.exit(code);
      // The interrupted command may come to an end first, and would report a failure of its own.
      process.once('exit', () => (process.exitCode = code));
      if (interrupted) exit();
      interrupted = true;
      setTimeout(exit, cleanUpLimitMs);
      void cleanUp().then(exit, exit);
    });
  }
}
