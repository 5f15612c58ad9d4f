import { constants } from 'node:os';
import { holdExitFor, interruptions } from '../../common/processes/interrupt.js';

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
