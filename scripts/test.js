// `npm test`, also on a fresh clone. `--full` adds those that need adb or a Grid, and the slow ones in test/full.
// `--only FOLDER` runs one folder under test/.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { testAndroid } from './lib/android.js';
import { buildToRun } from './lib/build.js';
import { main, root, runNode } from './lib/process.js';
import { runStages } from './lib/stages.js';

function mocha(...folders) {
  const present = folders.filter((folder) => existsSync(join(root, 'test', folder)));
  const patterns = present.map((folder) => `test/${folder}/**/*.test.ts`);
  // Mocha's own exit code is the number of failures, which could be mistaken for one of ours.
  return () => runNode('node_modules/mocha/bin/mocha.js', '--posix-exit-codes', '--forbid-only', ...patterns);
}

await main(async () => {
  await buildToRun();
  if (process.argv[2] === '--only') return runStages({ [`test/${process.argv[3]}`]: mocha(process.argv[3]) });
  await runStages({
    'Unit tests': mocha('server', 'harness', 'scripts'),
    'JVM tests': testAndroid,
    'End-to-end tests': mocha('e2e'),
    'Sample app specs': () => runNode('bin/backcourt.js', 'test'),
    ...(process.argv.includes('--full') && {
      'Through adb': mocha('adb'),
      'Through Selenium Grid': mocha('grid'),
      'Slow tests': mocha('full'),
    }),
  });
});
