import { randomBytes } from 'node:crypto';
import { isLoopback } from '../../common/addresses.js';
import type { Exchange } from '../../common/exchange/exchange.js';
import { printable } from '../../common/text.js';
import { dashboardPath } from '../../server/dashboard/address.js';
import { errorsIn, loadFixtures, type LoadResult } from '../../server/fixtures/load.js';
import { FixtureError, formatProblem } from '../../server/fixtures/problem.js';
import { allProblems, summarize } from '../../server/fixtures/summary.js';
import { listen, MockServer } from '../../server/server.js';

export interface ServeOptions {
  port?: number;
  host?: string;
  allowHost?: string[];
  seed?: number;
  watch?: boolean;
  quiet?: boolean;
}

export async function run(paths: string[], options: ServeOptions): Promise<number> {
  const { port, host = '127.0.0.1', allowHost: allowedHosts, seed, watch = true, quiet } = options;
  const loaded = await loadFixtures(paths, 'base');
  if (errorsIn(loaded.problems).length > 0) throw new FixtureError(errorsIn(loaded.problems));

  const givenToken = process.env.BACKCOURT_ADMIN_TOKEN || undefined;
  const token = givenToken ?? (isLoopback(host) ? undefined : randomBytes(18).toString('base64url'));
  const server = new MockServer({ port, host, seed, fixtures: paths, admin: { token, allowedHosts } });
  server.core.install(loaded.fixtures, 'base');
  if (!quiet) server.on('exchange', logExchange);
  await listen(server);
  const watcher = watch && paths.length > 0 ? await watchFor(server, loaded, paths) : undefined;
  const stop = (): void => void server.stop();
  process.once('SIGINT', stop).once('SIGTERM', stop);

  // A token that the user gave stays out of the output, which may be a CI log.
  const access = token ? `?token=${token === givenToken ? '$BACKCOURT_ADMIN_TOKEN' : token}` : '';
  const lines = [
    `Serving ${summarize(loaded.fixtures)} at ${server.url()}`,
    `Dashboard: ${server.url(dashboardPath)}${access}`,
    `Admin API: ${server.url('/__backcourt/openapi.json')}`,
  ];
  if (token !== givenToken) lines.push(`Admin token: ${token}`);
  console.log(lines.join('\n'));
  // An empty folder is no error here: fixtures may be about to be written into it.
  for (const problem of allProblems(paths, loaded)) console.error(formatProblem({ ...problem, severity: 'warning' }));

  await server.core.listener.closed;
  await watcher?.close();
  return 0;
}

async function watchFor(
  server: MockServer,
  { fixtures }: LoadResult,
  paths: string[],
): Promise<{ close(): Promise<void> }> {
  const { watchFixtures } = await import('../../server/fixtures/watch.js');
  return watchFixtures(server.core, fixtures, (result) => {
    const broken = errorsIn(result.problems).length > 0;
    const problems = broken || result.fixtures.length === 0 ? result.problems : allProblems(paths, result);
    const outcome = broken ? 'Still serving the last good stubs.' : `Reloaded ${summarize(result.fixtures)}.`;
    console.error([...problems.map(formatProblem), outcome].join('\n'));
  });
}

function logExchange({ request, response, state, fault, unmatched, error, receivedAt, endedAt }: Exchange): void {
  if (endedAt === undefined) return;
  const outcome = [response?.status, fault && `fault ${fault}`, state === 'aborted' && 'aborted']
    .filter(Boolean)
    .join(', ');
  const detail = (unmatched ?? error)?.replace(/^/gm, '  ');
  const line = `${request.method} ${request.url} -> ${outcome} (${endedAt - receivedAt} ms)`;
  console.error(printable(detail ? `${line}\n${detail}` : line));
}
