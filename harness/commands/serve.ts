import { randomBytes } from 'node:crypto';
import { isLoopback } from '../../common/addresses.js';
import type { Exchange } from '../../common/exchange/exchange.js';
import { contractLines, exchangeLine } from '../../common/exchange/line.js';
import { printable } from '../../common/text.js';
import { serve } from '../../server/serve.js';
import { logStreams } from '../report/stream-log.js';

export interface ServeOptions {
  port?: number;
  host?: string;
  allowHost?: string[];
  seed?: number;
  contract?: string;
  http2?: boolean;
  watch?: boolean;
  quiet?: boolean;
}

export async function run(paths: string[], options: ServeOptions): Promise<number> {
  const { port, seed, contract, http2, host = '127.0.0.1', watch = true } = options;
  const givenToken = process.env.BACKCOURT_ADMIN_TOKEN || undefined;
  const token = givenToken ?? (isLoopback(host) ? undefined : randomBytes(18).toString('base64url'));
  const serving = await serve(
    paths,
    { port, host, seed, contract, http2, admin: { token, allowedHosts: options.allowHost } },
    { onExchange: options.quiet ? undefined : logExchange, onReload: watch ? console.error : undefined },
  );
  const { server } = serving;
  if (!options.quiet) logStreams(server, console.error);
  const stop = (): void => void server.stop();
  process.once('SIGINT', stop).once('SIGTERM', stop);

  // A token that the user gave stays out of the output, which may be a CI log.
  const access = token ? `?token=${token === givenToken ? '$BACKCOURT_ADMIN_TOKEN' : token}` : '';
  const lines = [
    `Serving ${serving.summary} at ${server.url()}`,
    `Dashboard: ${serving.dashboardUrl}${access}`,
    `Admin API: ${server.url('/__backcourt/openapi.json')}`,
  ];
  if (token !== givenToken) lines.push(`Admin token: ${token}`);
  console.log(lines.join('\n'));
  for (const warning of serving.warnings) console.error(warning);
  await serving.closed;
  return 0;
}

function logExchange(exchange: Exchange): void {
  const { request, unmatched, error, receivedAt, endedAt } = exchange;
  if (endedAt === undefined) return;
  const label = exchange.stream ? `[stream ${exchange.id}] ` : '';
  const line = `${label}${exchangeLine(exchange, request.url)} (${endedAt - receivedAt} ms)`;
  const details = [unmatched ?? error ?? [], contractLines(exchange)].flat();
  console.error(printable([line, ...details.map((detail) => detail.replace(/^/gm, '  '))].join('\n')));
}
