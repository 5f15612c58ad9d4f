import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeTotals } from '../../harness/report/job-summary.js';
import type { Project } from './cli.js';
import { readReport } from './report.js';

/** For a project's environment. */
export const withSummary = { GITHUB_STEP_SUMMARY: 'summary.md' };

/** Checks that JUnit, the report and the job's summary tell the same of each test, and returns the report's tests. */
export function agreedTests(project: Project, passed: boolean) {
  const { tests } = readReport(join(project.folder, 'backcourt-results', 'report.html'));
  const inJunit = { passed: 'passed', failed: 'failure', 'timed-out': 'failure', interrupted: 'error' };
  assert.deepEqual(
    project
      .junit()
      .map((test) => `${test.name}: ${kindOf(test)}`)
      .sort(),
    tests.map(({ title, outcome }) => `${title}: ${inJunit[outcome] ?? 'skipped'}`).sort(),
  );
  const [, sign, totals] = [
    ...readFileSync(join(project.folder, 'summary.md'), 'utf8').matchAll(/^## (\S+) backcourt: (.*)/gm),
  ].at(-1)!;
  assert.equal(totals, describeTotals(tests));
  assert.equal(sign !== '❌', passed);
  return tests;
}

function kindOf({ failure, error, skipped }: ReturnType<Project['junit']>[number]): string {
  if (failure !== undefined) return 'failure';
  return error !== undefined ? 'error' : skipped ? 'skipped' : 'passed';
}
