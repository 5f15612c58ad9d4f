import { fork, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { loadHttp2 } from './framed-load.js';
import { indexes, kinds } from './stubs.js';

const here = import.meta.dirname;
const cli = join(here, '..', '..', 'bin', 'backcourt.js');
const wireMockJar = join(here, 'target', 'wiremock-standalone-3.13.2.jar');
const startLimitMs = 180_000;

export const isPeer = (name) => ['wiremock', 'mockttp', 'express'].includes(name);

/** Fetches a peer on first use, so that installing the project does not. */
function install(name) {
  const run = (command, ...args) => {
    const { status } = spawnSync(command, args, {
      cwd: here,
      stdio: ['ignore', 2, 2],
      shell: process.platform === 'win32',
    });
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed.`);
  };
  // Not `npm ci`, which refuses a lock file that lacks mockttp's optional add-on for newer versions of Node.
  if (name === 'mockttp' && !existsSync(join(here, 'node_modules', 'mockttp'))) {
    run('npm', 'install', '--no-save', '--omit=optional');
  }
  if (name === 'wiremock' && !existsSync(wireMockJar)) {
    run(
      'mvn',
      '-q',
      'dependency:copy',
      '-Dartifact=org.wiremock:wiremock-standalone:3.13.2',
      '-DoutputDirectory=target',
    );
  }
}

/** backcourt and WireMock both read their stubs from one JSON file, as their users would have them do. */
function writeStubs(name, folder, count, { native, mapping }) {
  if (name.startsWith('backcourt')) {
    writeFileSync(join(folder, 'stubs.json'), JSON.stringify({ backcourt: 1, stubs: indexes(count).map(native) }));
  }
  if (name === 'wiremock' || name === 'serve') {
    mkdirSync(join(folder, 'mappings'));
    writeFileSync(join(folder, 'mappings', 'stubs.json'), JSON.stringify({ mappings: indexes(count).map(mapping) }));
  }
}

function launch(name, port, count, folder) {
  const stdio = ['ignore', 'ignore', 'inherit'];
  const inNode = { stdio: [...stdio, 'ipc'], execArgv: ['--import', import.meta.resolve('./parent-line.js')] };
  if (name === 'serve') return fork(cli, ['serve', folder, '--quiet', '--port', port], inNode);
  if (name !== 'wiremock') return fork(join(here, 'node-server.js'), [name, port, count, folder], inNode);
  // Its journal is left unbounded, as by default: a bound costs it time on every request.
  const options = ['--use-chunked-encoding', 'never', '--disable-banner'];
  return spawn(
    'java',
    ['-jar', wireMockJar, '--bind-address', '127.0.0.1', '--port', port, '--root-dir', folder, ...options],
    { stdio },
  );
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** `startMs` runs from the spawn to the first right answer from the last stub. */
export async function start(name, count, kindName = 'plain') {
  install(name);
  const kind = kinds[kindName];
  const folder = mkdtempSync(join(tmpdir(), 'backcourt-bench-'));
  writeStubs(name, folder, count, kind);
  const port = await freePort();
  const began = performance.now();
  const child = launch(name, port, count, folder);
  const exited = once(child, 'exit');
  const end = () => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  };
  process.on('exit', end);
  const { path, ...request } = kind.request(count - 1);
  const answers = async () =>
    (await (await fetch(`http://127.0.0.1:${port}${path}`, request)).text()) === kind.answer(count - 1);
  const isUp = name.endsWith('http2') ? () => loadHttp2({ port, count }, { requests: 1 }) : answers;
  while (!(await isUp().catch(() => false))) {
    if (child.exitCode !== null || performance.now() - began > startLimitMs) throw new Error(`${name} did not start.`);
    await setTimeout(name === 'mockttp' ? 250 : 20);
  }
  return {
    port,
    count,
    kind,
    startMs: performance.now() - began,
    async rssBytes() {
      child.send('rss');
      return (await once(child, 'message'))[0];
    },
    async stop() {
      process.off('exit', end);
      end();
      await exited;
    },
  };
}
