import { join, resolve } from 'node:path';
import { EnvironmentError } from '../../common/errors.js';
import { displayPath } from '../../common/files.js';
import { opener, openInBrowser } from '../../common/processes/browser.js';
import { printable } from '../../common/text.js';
import { MappingFile } from '../mapping/file.js';
import { describeTotals } from '../report/job-summary.js';
import { publish } from '../report/publish.js';
import { findRuns } from '../report/results/find.js';
import { defaultResults } from '../wdio/options.js';

export async function run(
  folders: string[],
  options: { out?: string; open?: boolean; mapping?: string },
): Promise<number> {
  const mapping = options.mapping === undefined ? undefined : new MappingFile(options.mapping);
  const runs = findRuns(folders.length > 0 ? folders : [defaultResults]);
  const file = resolve(options.out ?? join(defaultResults, 'report.html'));
  const { tests, warnings } = await publish(runs, file, { merged: true, mapping }).finally(() => mapping?.close());
  for (const { path } of runs) console.error(printable(`Read ${displayPath(path)}`));
  for (const warning of warnings) console.error(printable(`Warning: ${warning}`));
  console.log(`${displayPath(file)}: ${describeTotals(tests)}`);
  if (options.open && !openInBrowser(file))
    throw new EnvironmentError(`${opener} could not be started. Open ${file} in a browser.`);
  return 0;
}
