import { formatProblem, toNockDefinitions, type ExportOptions, type Problem } from '../../server/fixtures/index.js';

export async function run(paths: string[], options: ExportOptions & { skipUnsupported?: boolean }): Promise<number> {
  const { origin, repeat, skipUnsupported } = options;
  const warn = (problem: Problem): void => console.error(formatProblem({ ...problem, severity: 'warning' }));
  const definitions = await toNockDefinitions(paths, { origin, repeat, onRefused: skipUnsupported ? warn : undefined });
  console.log(JSON.stringify(definitions, null, 2));
  return 0;
}
