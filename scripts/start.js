// `npm start`: from a fresh clone to the sample app's specs. Arguments go on to `backcourt test`.
import { buildToRun } from './lib/build.js';
import { main, runNode } from './lib/process.js';

await main(async () => {
  await buildToRun();
  await runNode('bin/backcourt.js', 'test', ...process.argv.slice(2));
});
