import { once } from 'node:events';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConfigParser } from '@wdio/config/node';
import chokidar from 'chokidar';
import { checkFixtures, loadFixtures } from '../../../server/fixtures/index.js';
import { supply } from '../../wdio/workers/supply.js';
import type { SpecRunner } from '../devices.js';
import type { RunPlan } from './plan.js';

/** An editor saves in several writes, and a formatter may add one more. */
const settleMs = 50;

async function specFilesOf({ configFile, wdio }: RunPlan): Promise<string[]> {
  const parser = new ConfigParser(configFile, wdio);
  await parser.initialize({ ...wdio });
  return parser
    .getSpecs()
    .flat()
    .map((spec) => (spec.startsWith('file:') ? fileURLToPath(spec) : spec));
}

/** Runs until it is interrupted, with the devices kept warm. A saved spec runs again; any other change runs them all. */
export async function watch(plan: RunPlan, runSpecs: SpecRunner): Promise<never> {
  const fixtures = [plan.backcourt.fixtures ?? []].flat();
  let specs = await specFilesOf(plan);
  const changed = new Set<string>();
  const { parts } = await loadFixtures(fixtures, 'base');
  const inputs = [fixtures, parts, plan.backcourt.contract ?? []].flat();
  const folders = [...new Set(specs.map((spec) => dirname(spec))), ...inputs];
  const ignored = /node_modules[\\/].*node_modules|backcourt-results|[\\/]\.[^\\/]+$|~$/;
  const watcher = chokidar.watch(folders, { ignoreInitial: true, ignored }).on('all', (_, path) => changed.add(path));
  await once(watcher, 'ready');

  await runSpecs(plan.configFile, plan.wdio);
  for (;;) {
    supply.startSpare();
    console.error('Watching the specs and fixtures. Press Ctrl-C to stop.');
    if (changed.size === 0) await once(watcher, 'all');
    void supply.prepare();
    while (await once(watcher, 'all', { signal: AbortSignal.timeout(settleMs) }).catch(() => false));
    const paths = [...changed];
    changed.clear();
    try {
      specs = await specFilesOf(plan);
      const onlySpecs = paths.every((path) => specs.includes(path));
      if (!onlySpecs) watcher.add((await checkFixtures(fixtures)).parts);
      await runSpecs(plan.configFile, onlySpecs ? { ...plan.wdio, spec: paths } : plan.wdio);
    } catch (error) {
      console.error((error as Error).message);
      // The run may not have begun, and its check of the pack would be stale by the next.
      await supply.endRun();
    }
  }
}
