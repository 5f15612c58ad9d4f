import { readdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { digest } from '../../common/cache-dir.js';
import { specPath } from './test-results.js';

/** Ours end in a hash, so no file of the user's is taken for one. */
const reportName = /-[\da-f]{8}\.xml$/;

/** Gives this worker's spec file a JUnit report. Its name is the same in every run, and no other shard has it. */
export async function addJunitReporter(
  config: WebdriverIO.Config,
  [spec = '']: string[],
  results: string,
): Promise<void> {
  const { default: JunitReporter } = await import('@wdio/junit-reporter');
  class Reporter extends JunitReporter {
    // The list of WebDriver commands would put whatever was typed, passwords too, into a CI server's pages.
    override onTestEnd(test: { output: unknown[] }): void {
      test.output = [];
    }
  }
  const path = specPath(config.rootDir ?? '.', spec);
  const name = `${basename(path)}-${digest(path).slice(0, 8)}.xml`;
  const options = {
    outputDir: join(results, 'junit'),
    outputFileFormat: () => name,
    addFileAttribute: true,
    // By default the reporter takes every sign out of a title, so that "GET /feed" could not be searched for.
    suiteNameFormat: /\s+/,
    classNameFormat: () => basename(path),
  };
  config.reporters = [...(config.reporters ?? []), [Reporter, options]];
}

/** A CI server would count the reports of an earlier run too. */
export async function removeJunitReports(results: string): Promise<void> {
  const folder = join(results, 'junit');
  const names = await readdir(folder).catch(() => []);
  await Promise.all(
    names.filter((name) => reportName.test(name)).map((name) => rm(join(folder, name), { force: true })),
  );
}
