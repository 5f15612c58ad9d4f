import { withRig } from '../run-specs.js';
import { planRun, type RunPlan, type TestOptions } from './plan.js';

async function runOnce({ configFile, wdio }: RunPlan): Promise<number> {
  const { Launcher } = await import('@wdio/cli');
  return (await new Launcher(configFile, { ...wdio }).run()) ? 1 : 0;
}

export async function run(specs: string[], options: TestOptions & { watch?: boolean }): Promise<number> {
  const plan = await planRun(specs, options);
  return withRig(plan.backcourt, async () =>
    options.watch ? (await import('./watch.js')).watch(plan, runOnce) : runOnce(plan),
  );
}
