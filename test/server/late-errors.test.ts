import assert from 'node:assert/strict';
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { call, cleanUpAfterEach, onCleanUp, RawClient, reaches, serve, textOf } from './support.js';

function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

describe('functions that fail or pass', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve()));
  const failed = () => new Promise((resolve) => server.on('exchange', (one) => one.error && resolve(one)));

  async function fillLiveEntries() {
    server.stub('/fill', { status: 204 });
    const client = RawClient.to(server);
    for (let sent = 1; sent < 1000; sent++) client.send('GET /fill');
    await client.last('GET /fill');
  }

  async function throwAfter(leave) {
    const { open, opened } = gate();
    server.stub('GET /a', async () => {
      await opened;
      throw new Error('late boom');
    });
    const client = RawClient.to(server).send('GET /a');
    await server.waitForRequest('/a');
    await Promise.all([reaches(server, 'aborted'), leave(client)]);
    open();
    assert.match((await failed()).error, /^GET \/a failed: late boom\n +at .*late-errors\.test\.ts:\d+/);
  }

  it('announces an error that comes after the client gave up', () => throwAfter(({ socket }) => socket.destroy()));

  it('announces an error that comes after a reset, and keeps it out of the new journal', async () => {
    await throwAfter(async () => {
      server.reset();
      await call(server, '/next');
    });
    assert.deepEqual(
      server.journal.entries().map(({ error }) => error),
      [undefined],
    );
  });

  it('journals a late error of an exchange that was archived', async () => {
    await fillLiveEntries();
    await throwAfter(({ socket }) => socket.destroy());
    assert.match(server.journal.get(1001).error, /late boom/);
  });

  it('matches request 1,001 as it does the first', async () => {
    await fillLiveEntries();
    const client = RawClient.to(server).send('POST /a#b', [
      'X-Tag: a',
      'X-Tag: b',
      'Content-Encoding: gzip',
      `Content-Length: ${gzipSync('hi').length}`,
    ]);
    client.socket.write(gzipSync('hi'));
    await client.last('PUT /b', ['Content-Encoding: zstd', 'Content-Length: 1'], 'x');
    const match = {
      method: 'POST',
      url: /#b$/,
      clientIp: '127.0.0.1',
      headers: { 'X-Tag': { exactly: ['b', 'a'] } },
      body: 'hi',
    };
    assert.deepEqual(
      server.journal.find(match).map(({ request }) => request.rawBody),
      [gzipSync('hi')],
    );
    assert.match(server.journal.get(1002).request.bodyError, /zstd/);
  });

  it('announces what a router throws after it has replied', async () => {
    const { open, opened } = gate();
    server.use(async (_, response) => {
      response.end('sent');
      await opened;
      throw new Error('late boom');
    });
    assert.equal(await textOf(server, '/a'), 'sent');
    open();
    assert.match((await failed()).error, /^Express router failed: late boom/);
  });

  it('names the interceptor that threw, and not the stub below it', async () => {
    server.stub('/a', {});
    server.intercept('GET /*', async (_, next) => (await next()).json.id);
    assert.match(await textOf(server, '/a'), /^GET \/\* failed/);
  });

  for (const reply of [{ text: 'a' }, { text: 'a', delayMs: 1 }]) {
    it(`lets a listener's exception escape, and still sends ${JSON.stringify(reply)}`, async () => {
      const mochas = process.listeners('uncaughtException');
      process.removeAllListeners('uncaughtException');
      onCleanUp(() => mochas.forEach((listener) => process.on('uncaughtException', listener)));
      server.stub('/a', reply);
      server.on('exchange', ({ state }) => assert.notEqual(state, 'done', 'from the listener'));
      const [[error], text, exchange] = await Promise.all([
        once(process, 'uncaughtException'),
        textOf(server, '/a'),
        reaches(server, 'done'),
      ]);
      assert.deepEqual([error.message, text, exchange.error], ['from the listener', 'a', undefined]);
    });
  }

  it('moves neither hits nor state for a function that passes', async () => {
    server.stub('/*', { text: 'still at the start' }, { state: 'start' });
    const passing = server.stub('/a', () => undefined, { nextState: 'paid' });
    assert.equal(await textOf(server, '/a'), 'still at the start');
    assert.deepEqual([passing.hits, server.state()], [0, 'start']);
  });

  it('takes back the moves of concurrent functions that pass, the earlier first', async () => {
    const gates = [gate(), gate()];
    const passing = server.stub('/:n', ({ params }) => gates[params.n].opened, { nextState: 'paid' });
    const replies = [];
    for (const n of [0, 1]) {
      replies.push(call(server, `/${n}`));
      await server.waitForRequest(`/${n}`);
    }
    for (const n of [0, 1]) await Promise.all([gates[n].open(), replies[n]]);
    assert.deepEqual([passing.hits, server.state()], [0, 'start']);
  });
});
