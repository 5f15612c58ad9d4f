import { requireWritable } from '../../report/results/writable.js';
import { withSpecRunner } from '../devices.js';
import { planRun, type TestOptions } from './plan.js';

export async function run(specs: string[], options: TestOptions & { watch?: boolean }): Promise<number> {
  const plan = await planRun(specs, options);
  await requireWritable(plan.results);
  return withSpecRunner(plan.backcourt, async (runSpecs) => {
    if (options.watch) return (await import('./watch.js')).watch(plan, runSpecs);
    return (await runSpecs(plan.configFile, plan.wdio)) ? 0 : 1;
  });
}
