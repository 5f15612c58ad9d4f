import { errorsIn, loadFixtures } from '../../server/fixtures/load.js';
import { displayPath, FixtureError, formatProblem, type Problem } from '../../server/fixtures/problem.js';
import { counted } from '../../server/fixtures/summary.js';
import { importFixtures, type ImportOptions } from '../../server/formats/native/import.js';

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
  console.log(`Wrote ${counted(stubs, 'stub')} in ${counted(files, 'fixture file')} to ${displayPath(options.out)}.`);
  return 0;
}
