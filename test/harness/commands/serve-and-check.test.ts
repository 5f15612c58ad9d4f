import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { socketTo } from '../../server/streams/clients.js';
import { cleanUpAfterEach, folderWith, onCleanUp, serve, textOf } from '../../server/support.js';

const bin = join(import.meta.dirname, '..', '..', '..', 'bin', 'backcourt.js');
const fixture = (reply) => `backcourt: 1\nstubs:\n  - request: GET /a\n    reply: ${reply}\n`;

function backcourt(cwd, ...args) {
  const child = spawn(process.execPath, [bin, ...args], { cwd });
  const exitCode = once(child, 'close').then(([code]) => code);
  onCleanUp(() => child.kill() && exitCode);
  const output = { stdout: '', stderr: '' };
  for (const name in output) child[name].on('data', (text) => (output[name] += text));
  const prints = async (name, pattern) => {
    while (!pattern.test(output[name])) await once(child[name], 'data');
    const found = pattern.exec(output[name]);
    output[name] = '';
    return found;
  };
  return { child, output, exitCode, prints };
}

describe('backcourt check', () => {
  cleanUpAfterEach();

  it('prints each error with file, line and column, and exits with 1', async () => {
    const run = backcourt(
      folderWith({ 'api/a.yaml': fixture('{ stauts: 200 }'), 'api/b.json': '{"backcourt":' }),
      'check',
      'api',
    );
    assert.equal(await run.exitCode, 1);
    assert.match(
      run.output.stdout,
      /^api.a\.yaml:4:14: error: .*Did you mean "status"\?\napi.b\.json:1:14: error: .*\n2 errors, 0 warnings/,
    );
  });

  it('passes with warnings unless --strict, and exits with 2 for a missing path', async () => {
    const folder = folderWith({ 'a.yaml': fixture('{}'), 'b.yaml': fixture('{}') });
    const runs = [['.', '--json'], ['.', '--strict'], ['gone']].map((args) => backcourt(folder, 'check', ...args));
    assert.deepEqual(await Promise.all(runs.map(({ exitCode }) => exitCode)), [0, 1, 2]);
    const { stubs, problems } = JSON.parse(runs[0].output.stdout);
    assert.deepEqual(
      [stubs, problems.map(({ file, line, severity }) => [file, line, severity])],
      [2, [['a.yaml', 3, 'warning']]],
    );
  });
});

describe('backcourt serve', () => {
  cleanUpAfterEach();

  for (const path of ['.', 'a.yaml']) {
    it(`reloads ${path} on a change, and keeps the last good stubs through a broken edit`, async () => {
      const folder = folderWith({ 'a.yaml': fixture('{ text: one }'), 'payloads/p.txt': 'two' });
      const run = backcourt(folder, 'serve', path);
      const [, url] = await run.prints('stdout', /Serving 1 stub in 1 file at (\S+)/);
      const answer = async () => (await fetch(`${url}/a`)).text();
      const answerAfter = async (name, content, message) => {
        writeFileSync(join(folder, name), content);
        await run.prints('stderr', message);
        return answer();
      };
      assert.equal(await answer(), 'one');
      await run.prints('stderr', /GET http:\S+\/a -> 200/);
      assert.equal(await answerAfter('a.yaml', fixture('{ text: [ }'), /a\.yaml:4:.*last good stubs/s), 'one');
      assert.equal(await answerAfter('a.yaml', '', /The file is empty.*last good stubs/s), 'one');
      assert.equal(await answerAfter('a.yaml', fixture('{ fixture: p.txt }'), /Reloaded 1 stub/), 'two');
      assert.equal(await answerAfter('payloads/p.txt', 'three', /Reloaded 1 stub/), 'three');
      run.child.kill('SIGINT');
      assert.equal(await run.exitCode, process.platform === 'win32' ? null : 0);
    });
  }

  it('logs a stream from its start to its end, and offers the faults of HTTP/2 with --http2', async () => {
    const run = backcourt(folderWith({ 'a.yaml': fixture('{ webSocket: true }') }), 'serve', '.', '--http2');
    const [, url] = await run.prints('stdout', /Serving .* at (\S+)/);
    const { socket, opened } = socketTo(`${url}/a`);
    await opened;
    for (let n = 0; n < 150; n++) socket.send('{"password":"sesame"}\x1b');
    socket.close(4000);
    const [log] = await run.prints('stderr', /^.*150 messages, closed by the app with 4000/s);
    assert.match(log, /^\[stream 1\] GET \S+ -> 101, WebSocket, 0 messages, open\n.*"\[masked-\d\]"}\\x1b\n/);
    assert.deepEqual([log.match(/ sent /g).length, log.match(/not logged/g).length], [100, 1]);

    const body = JSON.stringify({ fault: 'HTTP/2 GOAWAY', route: '*' });
    const post = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body };
    assert.equal((await fetch(`${url}/__backcourt/dashboard/faults`, post)).status, 204);
  });

  it('does not start on a broken fixture', async () => {
    const run = backcourt(folderWith({ 'a.yaml': fixture('{ status: 7 }') }), 'serve', '.');
    assert.equal(await run.exitCode, 2);
    assert.match(run.output.stderr, /a\.yaml:4:22: error: "status" must be at least 200, not 7/);
  });
});

describe('backcourt record', () => {
  cleanUpAfterEach();

  for (const signal of ['SIGINT', 'SIGKILL']) {
    it(`keeps what it had when it gets ${signal}`, async () => {
      const [upstream, folder] = [await serve(), folderWith({})];
      upstream.stub('/a', { text: 'real' });
      const hold = upstream.hold('/slow');
      const run = backcourt(folder, 'record', `api.example.test=${upstream.url()}`, '--out', '.');
      const [, url] = await run.prints('stdout', /Recording .* at (\S+)/);
      const watcher = watch(folder);
      onCleanUp(() => watcher.close());
      assert.equal(await (await fetch(`${url}/a`)).text(), 'real');
      const unfinished = fetch(`${url}/slow`).catch(() => {});
      await hold.arrived;
      while (!existsSync(join(folder, 'api-example-test.yaml'))) await once(watcher, 'change');
      run.child.kill(signal);
      await Promise.all([run.exitCode, unfinished]);
      if (signal === 'SIGINT' && process.platform !== 'win32')
        assert.match(run.output.stdout, /Recorded 1 request as 1 stub/);
      assert.equal(await textOf(await serve({ fixtures: [folder] }), '/a'), 'real');
    });
  }
});
