import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { findJava } from '../../../harness/devices/java.js';
import { maven } from '../../../scripts/lib/maven.js';
import { cacheDir } from '../../../server/cache-dir.js';

const version = '3.13.2';

/** Holds the server and the Java client. Maven fetches it once. */
async function wiremockJar() {
  const jar = join(cacheDir(), `wiremock-standalone-${version}.jar`);
  const args = [
    'dependency:copy',
    `-Dartifact=org.wiremock:wiremock-standalone:${version}`,
    `-DoutputDirectory=${cacheDir()}`,
  ];
  if (!existsSync(jar)) await maven(args, { project: tmpdir() });
  return jar;
}

const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

/** The real WireMock on a free loopback port, with templating on for every stub. It proxies nothing. */
export async function startWireMock(root: string) {
  const options = ['--port', '0', '--bind-address', '127.0.0.1', '--root-dir', root, '--global-response-templating'];
  const args = [...quickStart, '-jar', await wiremockJar(), ...options, '--disable-banner'];
  const child = spawn(await findJava(), args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  for await (const line of createInterface(child.stdout)) {
    const port = /^port:\s+(\d+)/.exec(line)?.[1];
    if (!port) continue;
    child.stdout.resume();
    return { port: Number(port), stop: async () => void (child.kill(), await exited) };
  }
  throw new Error(`WireMock did not start: ${errors}`);
}

/** Runs a Java source file against WireMock's own client library, and gives what it printed. */
export async function runClient(source: string, ...args: string[]) {
  const command = [...quickStart, '-cp', await wiremockJar(), source, ...args];
  return (await promisify(execFile)(await findJava(), command)).stdout;
}
