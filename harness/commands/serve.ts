import { randomBytes } from 'node:crypto';
import { isLoopback } from '../../common/addresses.js';
import type { Exchange } from '../../common/exchange/exchange.js';
import { exchangeLine } from '../../common/exchange/line.js';
import { printable } from '../../common/text.js';
import { serve } from '../../server/serve.js';

export interface ServeOptions {
  port?: number;
  host?: string;
  allowHost?: string[];
  seed?: number;
  watch?: boolean;
  quiet?: boolean;
}

export async function run(paths: string[], options: ServeOptions): Promise<number> {
  const { port, seed, host = '127.0.0.1', watch = true } = options;
  const givenToken = process.env.BACKCOURT_ADMIN_TOKEN || undefined;
  const token = givenToken ?? (isLoopback(host) ? undefined : randomBytes(18).toString('base64url'));
  const serving = await serve(
    paths,
    { port, host, seed, admin: { token, allowedHosts: options.allowHost } },
    { onExchange: options.quiet ? undefined : logExchange, onReload: watch ? console.error : undefined },
  );
  const { server } = serving;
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
  const line = `${exchangeLine(exchange, request.url)} (${endedAt - receivedAt} ms)`;
  const detail = (unmatched ?? error)?.replace(/^/gm, '  ');
  console.error(printable(detail ? `${line}\n${detail}` : line));
}
