// `npm run lint`; with `--fix`, `npm run format`. javac's lints run as part of every build.
import { TSC } from './lib/build.js';
import { installDependencies } from './lib/dependencies.js';
import { maven } from './lib/maven.js';
import { main, runNode } from './lib/process.js';
import { runStages } from './lib/stages.js';
import { checkToolchain } from './lib/toolchain.js';

const fix = process.argv.includes('--fix');

await main(async () => {
  await checkToolchain();
  await installDependencies();
  await runStages({
    ESLint: () => runNode('node_modules/eslint/bin/eslint.js', '--max-warnings=0', ...(fix ? ['--fix'] : [])),
    Imports: () => runNode('node_modules/dependency-cruiser/bin/dependency-cruise.mjs', 'common', 'server', 'harness'),
    Prettier: () =>
      runNode('node_modules/prettier/bin/prettier.cjs', fix ? '--write' : '--check', '--log-level=warn', '.'),
    Types: () => runNode(TSC, '--noEmit'),
    'Types of the specs': () => runNode(TSC, '--project', 'test/tsconfig.specs.json'),
    'Types of the pages': () => runNode(TSC, '-p', 'tsconfig.browser.json'),
    ktlint: () => maven(['--quiet', '--fail-at-end', ...(fix ? ['ktlint:format'] : []), 'ktlint:check']),
  });
});
