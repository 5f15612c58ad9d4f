import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomic } from '../../server/atomic-write.js';
import { cacheDir } from '../../server/cache-dir.js';
import { InputError } from '../../server/errors.js';
import type { Exchange } from '../../server/exchange.js';
import { displayPath, printable } from '../../server/fixtures/problem.js';
import { counted } from '../../server/fixtures/summary.js';
import { record, type RecordOptions } from '../../server/record/index.js';
import { startServer, type MockServer } from '../../server/server.js';

export interface RecordCommandOptions extends Omit<RecordOptions, 'upstreams'> {
  port?: number;
  host?: string;
  fixtures?: string[];
}

export async function run(
  upstreams: string[],
  { port, host, fixtures = [], ...options }: RecordCommandOptions,
): Promise<number> {
  if (fixtures.length > 0 && !options.missing) throw new InputError('--fixtures has no effect without --missing.');
  const existing = options.missing && existsSync(options.out) ? [options.out, ...fixtures] : fixtures;
  const server = await startServer({ port, host, fixtures: existing });
  try {
    const recorder = await record(server, { ...options, upstreams });
    await mkdir(options.out, { recursive: true }).catch((cause: Error) => {
      throw new InputError(`--out ${options.out} cannot be written: ${cause.message}`, { cause });
    });
    server.on('exchange', logExchange);
    await untilInterrupted(server, upstreams);
    const { files, requests, stubs, secrets } = await recorder.stop();
    const tally = `Recorded ${counted(requests, 'request')} as ${counted(stubs, 'stub')}, with ${counted(secrets, 'secret')} replaced.`;
    console.log(requests > 0 ? [tally, ...files.map(displayPath)].join('\n') : 'Nothing was recorded.');
    return 0;
  } finally {
    await server.stop();
  }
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
function logExchange({ request, response, stub, unmatched, error, endedAt }: Exchange): void {
  if (endedAt === undefined) return;
  const source = stub === 'recorder' ? 'recorded' : `answered by ${stub}`;
  const outcome =
    error ?? (unmatched ? 'not passed on: the host was not named' : `${response?.status ?? 'no reply'}, ${source}`);
  console.error(printable(`${request.method} ${request.url.split('?')[0]} -> ${outcome}`));
}
