import { existsSync } from 'node:fs';
import { InputError } from '../../common/errors.js';
import { displayPath } from '../../common/files.js';
import { plural } from '../../common/text.js';
import {
  errorsIn,
  loadFixtures,
  formatProblem,
  allProblems,
  stubCount,
  summarize,
} from '../../server/fixtures/index.js';

export interface CheckOptions {
  json?: boolean;
  /** Warnings fail the check too. */
  strict?: boolean;
}

export async function run(paths: string[], { json, strict }: CheckOptions): Promise<number> {
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new InputError(`${missing}: there is no such file or folder.`);
  const result = await loadFixtures(paths, 'base');
  const problems = allProblems(paths, result);
  const errors = errorsIn(problems).length;
  if (json) {
    const listed = problems.map((problem) => ({ ...problem, file: displayPath(problem.file) }));
    const report = { v: 1, files: result.fixtures.length, stubs: stubCount(result.fixtures), problems: listed };
    console.log(JSON.stringify(report, null, 2));
  } else {
    const tally = `${plural(errors, 'error')}, ${plural(problems.length - errors, 'warning')}.`;
    for (const problem of problems) console.log(formatProblem(problem));
    console.log(errors > 0 ? tally : `${summarize(result.fixtures)}: ${tally}`);
  }
  return (strict ? problems.length : errors) > 0 ? 1 : 0;
}
