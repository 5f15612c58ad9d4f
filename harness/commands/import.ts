import { displayPath } from '../../common/files.js';
import { plural } from '../../common/text.js';
import { errorsIn, loadFixtures } from '../../server/fixtures/load.js';
import { importFixtures, type ImportOptions } from '../../server/fixtures/native/import.js';
import { FixtureError, formatProblem, type Problem } from '../../server/fixtures/problem.js';

export async function run(paths: string[], options: ImportOptions): Promise<number> {
  const { fixtures, problems } = await loadFixtures(paths, 'base');
  if (errorsIn(problems).length > 0) throw new FixtureError(errorsIn(problems));
  const warn = (problem: Problem): void => console.error(formatProblem(problem));
  problems.forEach(warn);
  const { stubs, files } = await importFixtures(
    fixtures.map(({ fixture }) => fixture),
    options,
    warn,
  );
  console.log(`Wrote ${plural(stubs, 'stub')} in ${plural(files, 'fixture file')} to ${displayPath(options.out)}.`);
  return 0;
}
