import type { Exchange } from '../common/exchange/exchange.js';
import type { ServerOptions } from './core.js';
import { dashboardPath } from './dashboard/address.js';
import { checkFixtures, errorsIn, loadFixtures, type LoadResult } from './fixtures/load.js';
import { formatProblem } from './fixtures/problem.js';
import { allProblems, summarize } from './fixtures/summary.js';
import { MockServer } from './server.js';
import { listen } from './start.js';
import { trimHeap } from './stubs/trim-heap.js';

export interface Serving {
  server: MockServer;
  /** Such as `3 stubs in 1 file`. */
  summary: string;
  warnings: string[];
  dashboardUrl: string;
  /** Resolves once the server has stopped, and its fixtures are no longer watched. */
  closed: Promise<void>;
}

/** Starts a server that runs by itself. With `onReload`, it follows edits to its fixtures and tells how each went. */
export async function serve(
  paths: string[],
  options: ServerOptions,
  { onExchange, onReload }: { onExchange?: (exchange: Exchange) => void; onReload?: (report: string) => void },
): Promise<Serving> {
  const loaded = await checkFixtures(paths);
  const server = new MockServer({ ...options, fixtures: paths });
  server.core.install(loaded.fixtures, 'base');
  if (onExchange) server.on('exchange', onExchange);
  await listen(server);

  const watcher = onReload && (await followFixtures(server, onReload, loaded));
  // With the process to itself, the pause is short and delays nothing else.
  trimHeap();
  return {
    server,
    summary: summarize(loaded.fixtures),
    // An empty folder is no error here: fixtures may be about to be written into it.
    warnings: allProblems(paths, loaded).map((problem) => formatProblem({ ...problem, severity: 'warning' })),
    dashboardUrl: server.url(dashboardPath),
    closed: server.core.listener.closed.then(() => watcher?.close()),
  };
}

/** Serves each good edit of a server's fixtures, and keeps the errors of a bad one for its page. */
export async function followFixtures(
  { core }: MockServer,
  onReload?: (report: string) => void,
  loaded?: LoadResult,
): Promise<{ close: () => Promise<void> }> {
  const { fixtures: paths = [], helpers } = core.options;
  if (paths.length === 0) return { close: () => Promise.resolve() };
  const { watchFixtures } = await import('./fixtures/watch.js');
  return watchFixtures(paths, loaded ?? (await loadFixtures(paths, 'base')), (result) => {
    core.fixtureErrors = errorsIn(result.problems, helpers).map(formatProblem);
    const broken = core.fixtureErrors.length > 0;
    if (!broken) core.replaceBase(result.fixtures);
    onReload?.(describeReload(paths, result, broken));
  });
}

function describeReload(paths: string[], result: LoadResult, broken: boolean): string {
  const problems = broken || result.fixtures.length === 0 ? result.problems : allProblems(paths, result);
  const outcome = broken ? 'Still serving the last good stubs.' : `Reloaded ${summarize(result.fixtures)}.`;
  return [...problems.map(formatProblem), outcome].join('\n');
}
