// What one more spec file and one more save cost, on the Compose app, timed from outside through the CLI.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pass } from 'node:timers/promises';
import { composeSpec } from './compose-spec.js';
import { courts, testApp } from './in-process.js';
import { backcourt, median, project, timed } from './measure.js';

const spec = composeSpec(1);

async function test(files, ...flags) {
  const cwd = project(Object.fromEntries(Array.from({ length: files }, (_, n) => [`specs/${n}.spec.ts`, spec])));
  const args = ['test', '--app', await testApp('current'), '--fixtures', courts(), ...flags];
  return { cwd, start: () => backcourt(args, { cwd }) };
}

export async function furtherSpecFileMs() {
  const files = 11;
  const [one, many] = [await test(1), await test(files)];
  // This run fills the caches.
  await one.start().succeeds();
  const differences = [];
  for (let round = 0; round < 3; round++)
    differences.push((await timed(() => many.start().succeeds())) - (await timed(() => one.start().succeeds())));
  return median(differences) / (files - 1);
}

export async function watchRerunMs() {
  const { cwd, start } = await test(1, '--watch');
  const run = start();
  const times = [];
  try {
    await run.prints(/^Watching/);
    for (let saves = 1; saves <= 5; saves++) {
      // A person takes longer than this between two saves.
      await pass(3000);
      appendFileSync(join(cwd, 'specs/0.spec.ts'), '\n');
      times.push(await timed(() => run.prints(/^Watching/, saves + 1)));
    }
    if (run.timesOf(/1 passing/).length !== 6) throw new Error(run.output());
  } finally {
    run.child.kill('SIGTERM');
    await run.ended;
  }
  return median(times);
}
