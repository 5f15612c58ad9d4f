import { displayPath } from '../../common/files.js';
import { plural } from '../../common/text.js';
import {
  checkFixtures,
  importFixtures,
  formatProblem,
  type ImportOptions,
  type Problem,
} from '../../server/fixtures/index.js';

export async function run(paths: string[], options: ImportOptions): Promise<number> {
  const { fixtures, problems } = await checkFixtures(paths);
  const warn = (problem: Problem): void => console.error(formatProblem(problem));
  problems.forEach(warn);
  const sources = fixtures.map(({ fixture }) => fixture);
  const { stubs, files } = await importFixtures(sources, options, warn);
  console.log(`Wrote ${plural(stubs, 'stub')} in ${plural(files, 'fixture file')} to ${displayPath(options.out)}.`);
  return 0;
}
