import { toNockDefinitions, formatProblem, type ExportOptions } from '../../server/fixtures/index.js';

export async function run(
  paths: string[],
  { origin, repeat, skipUnsupported }: ExportOptions & { skipUnsupported?: boolean },
): Promise<number> {
  const onRefused: ExportOptions['onRefused'] = (problem) =>
    console.error(formatProblem({ ...problem, severity: 'warning' }));
  const definitions = await toNockDefinitions(paths, {
    origin,
    repeat,
    onRefused: skipUnsupported ? onRefused : undefined,
  });
  console.log(JSON.stringify(definitions, null, 2));
  return 0;
}
