import { errorsIn, loadFixtures } from '../../server/fixtures/load.js';
import { FixtureError } from '../../server/fixtures/problem.js';
import { startRigEarly } from '../wdio/launcher.js';
import { list } from '../wdio/options.js';
import { onInterrupt } from './interrupt.js';
import { planRun, type TestOptions } from './test-plan.js';

export async function run(specs: string[], options: TestOptions): Promise<number> {
  const plan = await planRun(specs, options);
  // The devices take longest, so they boot while WebdriverIO is loaded.
  const starting = startRigEarly(plan.backcourt);
  const stoppable = starting.catch(() => undefined);
  const stop = async (): Promise<void> => (await stoppable)?.stop();
  onInterrupt(stop);
  try {
    // Each worker loads them again; a mistake is better reported once than by every test.
    const mistakes = errorsIn((await loadFixtures(list(plan.backcourt.fixtures), 'base')).problems);
    if (mistakes.length > 0) throw new FixtureError(mistakes);
    const { Launcher } = await import('@wdio/cli');
    await starting;
    return (await new Launcher(plan.configFile, plan.wdio).run()) ? 1 : 0;
  } finally {
    await stop();
  }
}
