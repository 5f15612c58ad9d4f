import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { EnvironmentError } from '../../common/errors.js';
import { displayPath } from '../../common/files.js';
import { printable } from '../../common/text.js';
import { describeTotals } from '../report/job-summary.js';
import { publish } from '../report/publish.js';
import { findRuns } from '../report/results/find.js';
import { defaultResults } from '../wdio/options.js';

export async function run(folders: string[], options: { out?: string; open?: boolean }): Promise<number> {
  const runs = findRuns(folders.length > 0 ? folders : [defaultResults]);
  const file = resolve(options.out ?? join(defaultResults, 'report.html'));
  const { tests, warnings } = await publish(runs, file, { merged: true });
  for (const { path } of runs) console.error(printable(`Read ${displayPath(path)}`));
  for (const warning of warnings) console.error(printable(`Warning: ${warning}`));
  console.log(`${displayPath(file)}: ${describeTotals(tests)}`);
  if (options.open) await openInBrowser(file);
  return 0;
}

async function openInBrowser(file: string): Promise<void> {
  const opener = process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  const child = spawn(opener, [file], { detached: true, stdio: 'ignore' });
  child.unref();
  await once(child, 'spawn').catch((cause: unknown) => {
    throw new EnvironmentError(`${opener} could not be started. Open ${file} in a browser.`, { cause });
  });
}
