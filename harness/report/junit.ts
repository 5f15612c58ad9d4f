import { readdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import junit, { type Builder } from 'junit-report-builder';
import { digest } from '../../common/cache-dir.js';
import { writeFileAtomic } from '../../common/files.js';
import { groupBy } from '../../common/lists.js';
import { printable } from '../../common/text.js';
import type { Verdict } from './results/account.js';
import { describeNotJudged } from './text.js';

/** Ours end in a hash, so no file of the user's is taken for one. */
const reportName = /-[\da-f]{8}\.xml$/;

/** For a failure that is of the whole run. */
const noFile = 'run';

/** XML has no way to write half a surrogate pair, or the last two code points of the first plane. */
const xmlText = (text = ''): string => printable(text).replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');

/**
 * Writes one report for each spec file. Its name is the same in every run, and no other shard has it.
 *
 * @param specs each of these that has no test is left with no report.
 */
export async function writeJunit(results: string, specs: string[], verdicts: Verdict[]): Promise<void> {
  const byFile = new Map<string, Verdict[]>(specs.map((spec) => [spec, []]));
  for (const tests of groupBy(verdicts, ({ file = noFile }) => file)) byFile.set(tests[0].file ?? noFile, tests);
  for (const [file, tests] of byFile) {
    const path = join(results, 'junit', `${basename(file)}-${digest(file).slice(0, 8)}.xml`);
    await (tests.length > 0 ? writeFileAtomic(path, reportOf(file, tests)) : rm(path, { force: true }));
  }
}

function reportOf(file: string, verdicts: Verdict[]): string {
  // Its types describe an ES module, and it is a CommonJS one.
  const builder = (junit as unknown as Builder).newBuilder();
  for (const tests of groupBy(verdicts, ({ suite = [] }) => JSON.stringify(suite))) {
    const name = xmlText(tests[0].suite?.at(-1) ?? basename(file));
    const suite = builder.testSuite().name(name).timestamp(new Date(tests[0].startedAt));
    suite.time(tests.reduce((sum, { durationMs = 0 }) => sum + durationMs, 0) / 1000);
    suite.property('suiteName', name).property('file', xmlText(`./${file}`));
    for (const { title, outcome, durationMs = 0, error, notJudged = [] } of tests) {
      const test = suite
        .testCase()
        .className(xmlText(basename(file)))
        .name(xmlText(title));
      test.time(durationMs / 1000).file(xmlText(`./${file}`));
      if (outcome === 'failed' || outcome === 'timed-out') test.failure(xmlText(error?.message));
      else if (outcome === 'interrupted') test.error(xmlText(error?.message));
      else if (outcome !== 'passed') test.skipped();
      if (error?.stack) test.standardError(xmlText(error.stack));
      const remark = outcome === 'not-run' ? 'This test did not run.' : describeNotJudged(notJudged);
      if (remark) test.standardOutput(remark);
    }
  }
  return builder.build();
}

/** A CI server would count the reports of an earlier run too. */
export async function removeJunitReports(results: string): Promise<void> {
  const folder = join(results, 'junit');
  const names = await readdir(folder).catch(() => []);
  await Promise.all(
    names.filter((name) => reportName.test(name)).map((name) => rm(join(folder, name), { force: true })),
  );
}
