import assert from 'node:assert/strict';
import { call, cleanUpAfterEach, folderWith, RawClient, serve, textOf } from './support.js';

describe('the journal', () => {
  cleanUpAfterEach();

  it('records an exchange, with its tag hidden from matching', async () => {
    const server = await serve();
    const states = [];
    server.on('exchange', ({ state }) => states.push(state));
    server.stub(
      { route: 'PUT /a', headers: { 'X-Backcourt-Attempt': { absent: true } } },
      { json: [1] },
      { name: 'mine' },
    );
    await RawClient.to(server).last('PUT /a?b', ['X-Backcourt-Attempt: 7.1', 'Content-Length: 2'], 'hi');
    const [{ id, tag, stub, request, response, receivedAt, respondedAt, endedAt }] = server.journal.entries();
    assert.deepEqual([id, tag, stub, states], [1, '7.1', 'mine', ['open', 'done']]);
    const headers = { host: 'mock.test', 'content-length': '2', connection: 'close' };
    assert.deepEqual({ ...request }, { method: 'PUT', url: 'http://mock.test/a?b', headers, body: Buffer.from('hi') });
    assert.deepEqual([response.status, response.body.toString(), response.bodyBytes], [200, '[1]', 3]);
    assert.ok(receivedAt <= respondedAt && respondedAt <= endedAt);
  });

  it('records an upload that the client abandoned', async () => {
    const server = await serve();
    RawClient.to(server).send('POST /a', ['Content-Length: 9'], 'half').socket.end();
    assert.equal((await server.takeRequest()).state, 'aborted');
  });

  for (const journal of [{ maxEntries: 2 }, { maxBytes: 2500 }]) {
    it(`drops the oldest past ${JSON.stringify(journal)}, and says so to whoever needs them`, async () => {
      const server = await serve({ journal });
      server.stub('*', {});
      for (const path of ['/1', '/2', '/3', '/4', '/5'])
        await call(server, path, { method: 'POST', body: 'x'.repeat(1000) });
      assert.deepEqual([server.journal.entries().map(({ id }) => id), server.journal.dropped], [[4, 5], 3]);
      assert.throws(() => server.journal.find('/5'), /has dropped its oldest 3 entries. Raise journal.maxEntries/);
      await assert.rejects(server.takeRequest(), /has dropped/);
      await assert.rejects(server.waitForRequest('/1'), /has dropped/);
    });
  }

  it('counts the body of a reply that was made for its request', async () => {
    const server = await serve({ journal: { maxBytes: 2500 } });
    server.stub('*', { text: `{{request.path}}${'x'.repeat(1000)}`, template: true });
    for (const path of ['/1', '/2', '/3', '/4', '/5']) await call(server, path);
    assert.equal(server.journal.dropped, 3);
  });

  it('reads back archived entries as they were, also after their buffers have been used again', async () => {
    const server = await serve({ journal: { maxEntries: 300 } });
    server.stub('/p/:n', { text: 'ok' });
    server.stub('/p/2400', { text: 'its record has a Date', gzip: true });
    const seen = [];
    server.on('exchange', (exchange) => exchange.state === 'done' && seen.push(exchange));
    const client = RawClient.to(server);
    for (let n = 0; n < 2500; n++)
      client.send(`GET /p/${n}`, [`X-Pad: ${'é'.repeat(n % 500)}`, `X-Backcourt-Attempt: ${n}`]);
    await client.last('POST /miss', ['Content-Length: 2'], 'hi');
    const plain = (exchanges) => JSON.parse(JSON.stringify(exchanges));
    assert.deepEqual(plain(server.journal.entries()), plain(seen.slice(-300)));
    assert.notEqual(server.journal.entries()[0], seen.at(-300));
  });

  it('finds an archived request by all that it could be found by before', async () => {
    const server = await serve({ admin: true });
    server.stub('/p/:n', {});
    const client = RawClient.to(server);
    for (let n = 0; n < 1000; n++) client.send('GET /p/0');
    await client.last('GET /p/late', ['X-Tag: a', 'X-Tag: b']);
    const found = server.journal.find({ clientIp: '127.0.0.1', headers: { 'X-Tag': { exactly: ['a', 'b'] } } });
    assert.deepEqual(
      found.map(({ id, request }) => [id, request.params, request.exchange.stub]),
      [[1001, { n: 'late' }, '/p/:n']],
    );

    const newestId = async () => (await call(server, '/__admin/requests?limit=1')).json().requests[0].id;
    const id = await newestId();
    assert.equal((await call(server, `/__admin/requests/${id}`)).json().request.url, '/p/late');
    await call(server, `/__admin/requests/${id}`, { method: 'DELETE' });
    assert.equal((await call(server, '/__admin/requests')).json().meta.total, 1000);
  });

  it('ends held, delayed and slow replies at a reset, so that none reaches the next test', async () => {
    const server = await serve();
    let finish;
    server.stub('/delayed', { delayMs: 60_000 });
    server.stub('/slow', () => new Promise((resolve) => (finish = resolve)));
    const hold = server.hold('/held');
    const paths = ['/held', '/delayed', '/slow'];
    const clients = paths.map((path) => RawClient.to(server).send(`GET ${path}`));
    const exchanges = await Promise.all(paths.map((path) => server.waitForRequest(path)));
    server.reset();
    const next = server.stub('*', {});
    hold.release();
    finish(undefined);
    await Promise.all(clients.map(({ ended }) => ended));
    assert.deepEqual(
      exchanges.map(({ state }) => state),
      ['aborted', 'aborted', 'aborted'],
    );
    assert.deepEqual(
      [clients.map(({ received }) => received).join(''), server.journal.entries(), next.hits],
      ['', [], 0],
    );
  });

  it('goes back to the starting fixtures at a reset', async () => {
    const fixture = (text) =>
      `backcourt: 1\nstubs: [{ request: /a, priority: 1, reply: [{ text: ${text} }, { text: later }] }]`;
    const server = await serve({ fixtures: [folderWith({ 'a.yaml': fixture('base') })] });
    assert.equal(await textOf(server, '/a'), 'base');
    await server.load(folderWith({ 'a.yaml': fixture('loaded') }));
    assert.equal(await textOf(server, '/a'), 'loaded');
    server.stub('/a', { text: 'code' });
    assert.equal(await textOf(server, '/a'), 'code');
    server.clock.advance(5);
    server.setState('other');
    server.setOffline(true);
    server.reset();
    assert.match(await RawClient.to(server).last('GET /a'), /base$/);
    assert.deepEqual([server.clock.offsetMs, server.state(), server.journal.entries().length], [0, 'start', 1]);
  });
});
