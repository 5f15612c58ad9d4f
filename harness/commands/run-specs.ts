import { errorsIn, loadFixtures } from '../../server/fixtures/load.js';
import { FixtureError } from '../../server/fixtures/problem.js';
import type { RunningDevices } from '../devices/rig.js';
import { startDevicesEarly } from '../wdio/launcher.js';
import { list, type BackcourtOptions } from '../wdio/options.js';
import { onInterrupt } from './interrupt.js';

/** Each worker loads them again, but a mistake is better reported once than by every test. */
export async function checkFixtures({ fixtures }: Pick<BackcourtOptions, 'fixtures'>): Promise<void> {
  const mistakes = errorsIn((await loadFixtures(list(fixtures), 'base')).problems);
  if (mistakes.length > 0) throw new FixtureError(mistakes);
}

/** Starts the devices for one or more runs of WebdriverIO, and stops them whatever happens. */
export async function withRig<T>(options: BackcourtOptions, work: (rig: RunningDevices) => Promise<T>): Promise<T> {
  // The devices take longest, so they boot while the rest is loaded.
  const starting = startDevicesEarly(options);
  const stoppable = starting.catch(() => undefined);
  const stop = async (): Promise<void> => (await stoppable)?.stop();
  onInterrupt(stop);
  // WebdriverIO's launcher hooks this event to end the process with 0, whatever the command's exit code is.
  process.prependOnceListener('beforeExit', () => process.exitCode && process.exit());
  try {
    await checkFixtures(options);
    await import('@wdio/cli');
    return await work(await starting);
  } finally {
    await stop();
  }
}
