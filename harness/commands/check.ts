import { existsSync } from 'node:fs';
import { InputError } from '../../common/errors.js';
import { displayPath } from '../../common/files.js';
import { plural } from '../../common/text.js';
import { readContract, type Drift } from '../../server/contract/index.js';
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
  contract?: string;
  /** Warnings fail the check too. */
  strict?: boolean;
}

export async function run(paths: string[], { json, strict, contract }: CheckOptions): Promise<number> {
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new InputError(`${missing}: there is no such file or folder.`);
  const result = await loadFixtures(paths, 'base');
  const drift = contract === undefined ? undefined : (await readContract(contract)).driftIn(result.fixtures);
  const problems = [...allProblems(paths, result), ...(drift?.problems ?? [])];
  const errors = errorsIn(problems).length;
  if (json) {
    const listed = problems.map((problem) => ({ ...problem, file: displayPath(problem.file) }));
    const report = { v: 1, files: result.fixtures.length, stubs: stubCount(result.fixtures), problems: listed };
    console.log(JSON.stringify({ ...report, contract: drift?.stubs }, null, 2));
  } else {
    const tally = `${plural(errors, 'error')}, ${plural(problems.length - errors, 'warning')}.`;
    for (const problem of problems) console.log(formatProblem(problem));
    if (drift) console.log(`Against the contract: ${describeCounts(drift.stubs)}.`);
    console.log(errors > 0 ? tally : `${summarize(result.fixtures)}: ${tally}`);
  }
  return (strict ? problems.length : errors) > 0 ? 1 : 0;
}

function describeCounts({ fit, drifted, unchecked, faults, elsewhere }: Drift['stubs']): string {
  const others = { drifted, 'not checked': unchecked, 'with only faults': faults, 'for other servers': elsewhere };
  const counts = Object.entries(others).flatMap(([words, count]) => (count > 0 ? `${count} ${words}` : []));
  return [plural(fit, 'stub fits', 'stubs fit'), ...counts].join(', ');
}
