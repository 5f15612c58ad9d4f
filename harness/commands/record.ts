import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheDir } from '../../common/cache-dir.js';
import { InputError } from '../../common/errors.js';
import type { Exchange } from '../../common/exchange/exchange.js';
import { exchangeLine } from '../../common/exchange/line.js';
import { writeFileAtomic, displayPath } from '../../common/files.js';
import { printable, plural } from '../../common/text.js';
import { startServer, record, type MockServer, type RecordOptions } from '../../server/index.js';
import { launchOf, type JourneyOptions } from './options.js';

export interface RecordCommandOptions extends Omit<RecordOptions, 'upstreams'>, JourneyOptions {
  port?: number;
  host?: string;
  app?: string;
}

export async function run(upstreams: string[], options: RecordCommandOptions): Promise<number> {
  const { app, port, host } = options;
  const { fixtures = [], steps = [], missing } = options;
  if (fixtures.length > 0 && !missing) throw new InputError('--fixtures has no effect without --missing.');
  if (!app && (steps.length > 0 || options.extra || options.deepLink || options.device))
    throw new InputError('Steps and devices need an app. Add --app APK.');
  if (!app && options.mapping) throw new InputError('--mapping has no effect without --app.');
  if (app && (port ?? host) !== undefined) throw new InputError('--port and --host have no effect with --app.');
  const existing = missing && existsSync(options.out) ? [options.out, ...fixtures] : fixtures;

  if (app) {
    const [{ withSession }, { journeyOfSteps }] = await Promise.all([
      import('./devices.js'),
      import('../journey/steps.js'),
    ]);
    const journey = journeyOfSteps(launchOf(options), steps);
    return withSession({ ...options, app, fixtures: existing }, (session) =>
      recordWhile(session.server, upstreams, options, () => journey.run(session)),
    );
  }
  const server = await startServer({ port, host, fixtures: existing, http2: options.http2 });
  return recordWhile(server, upstreams, options, () => untilInterrupted(server, upstreams)).finally(() =>
    server.stop(),
  );
}

async function recordWhile(
  server: MockServer,
  upstreams: string[],
  options: RecordCommandOptions,
  traffic: () => Promise<unknown>,
): Promise<number> {
  const { out } = options;
  const recorder = await record(server, {
    upstreams,
    out,
    missing: options.missing,
    force: options.force,
    ignore: options.ignore,
    redact: options.redact,
    keep: options.keep,
    keepSecrets: options.keepSecrets,
  });
  await mkdir(out, { recursive: true }).catch((cause: Error) => {
    throw new InputError(`--out ${out} cannot be written: ${cause.message}`, { cause });
  });
  server.on('exchange', logExchange);
  await traffic().finally(() => recorder.stop());
  const { files, requests, stubs, secrets } = await recorder.stop();
  const tally = `Recorded ${plural(requests, 'request')} as ${plural(stubs, 'stub')}, with ${plural(secrets, 'secret')} replaced.`;
  console.log(requests > 0 ? [tally, ...files.map(displayPath)].join('\n') : 'Nothing was recorded.');
  return 0;
}

async function untilInterrupted(server: MockServer, upstreams: string[]): Promise<void> {
  const interrupted = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  const caFile = join(cacheDir(), 'ca-certificate.pem');
  await writeFileAtomic(caFile, await server.caCertificate());
  console.log(`Recording ${upstreams.join(', ')} at ${server.url()}`);
  console.error(
    `Use that as the base URL, or as the proxy. For HTTPS by proxy, trust ${caFile}\nPress Ctrl+C to finish.`,
  );
  await interrupted;
}

/** The query is left out, since it may hold a key. */
function logExchange(exchange: Exchange): void {
  if (exchange.endedAt === undefined) return;
  const line = exchangeLine(exchange, exchange.request.url.split('?')[0]);
  const source = exchange.stub === 'recorder' ? 'recorded' : `answered by ${exchange.stub}`;
  const outcome = exchange.error ?? (exchange.unmatched ? 'not passed on: the host was not named' : source);
  console.error(printable(`${line}, ${outcome}`));
}
