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
