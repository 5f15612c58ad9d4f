import { InputError } from '../../../common/errors.js';
import { requireWritable } from '../../report/results/writable.js';
import { withSpecRunner } from '../devices.js';
import { planRun, type TestOptions } from './plan.js';

export async function run(specs: string[], options: TestOptions & { watch?: boolean }): Promise<number> {
  checkDebug(options);
  const plan = await planRun(specs, options);
  await requireWritable(plan.results);
  // Not awaited, so that it goes on beside the start of the devices.
  void import('../../wdio/workers/supply.js').then(({ supply }) => supply.prepare());
  return withSpecRunner(plan.backcourt, async (runSpecs) => {
    if (options.watch) return (await import('./watch.js')).watch(plan, runSpecs);
    return (await runSpecs(plan.configFile, plan.wdio)) ? 0 : 1;
  });
}

function checkDebug({ debug, browser, workers = 1, device = [] }: TestOptions): void {
  if (!debug && browser === false) throw new InputError('--no-browser is about the page of --debug. Add --debug.');
  if (debug && (workers > 1 || device.length > 1))
    throw new InputError('--debug runs one test at a time. Leave out --workers, and give --device at most once.');
}
