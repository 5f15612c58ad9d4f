import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import express from 'express';
import type { Change } from '../../server/dashboard/protocol.js';
import { dashboardRouter } from '../../server/dashboard/routes.js';
import type { MockServer } from '../../server/index.js';
import { call, cleanUpAfterEach, folderWith, onCleanUp, RawClient, reaches, serve, textOf } from './support.js';

describe("the dashboard's changes", () => {
  let server: MockServer;
  let folder: string;
  let origin: string;
  let changes: Change[];
  let steps: number[];

  const send = async (method: string, path: string, body?: object) => {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(origin + path, { method, headers, body: JSON.stringify(body) });
    return response.status === 204 ? undefined : response.json();
  };
  const post = (path: string, body = {}) => send('POST', path, body);
  const edit = (body: object) => post(`/requests/${server.journal.lastId}/edit`, { status: 200, ...body });
  const start = async () => (await send('GET', `/requests/${server.journal.lastId}`)).edit;
  const lastId = () => (changes.at(-1) as { id: string }).id;
  const graphql = (name: string) => textOf(server, '/gql', { method: 'POST', body: `{"query":"query ${name} { a }"}` });

  cleanUpAfterEach();
  beforeEach(async () => {
    [changes, steps] = [[], []];
    folder = folderWith({ 'payloads/large.txt': 'x'.repeat(5 * 1024 * 1024) });
    server = await serve({ fixtures: [folder] });
    const router = dashboardRouter(server, {
      around: async (apply) => void changes.push(await apply()),
      advanceClock: async (ms) => void steps.push(ms),
    });
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its length.
    const app = express().use(router, (error, _, response, _next) => response.json({ error: error.message }));
    const listener = app.listen(0, '127.0.0.1');
    await once(listener, 'listening');
    onCleanUp(() => listener.close().closeAllConnections());
    origin = `http://127.0.0.1:${(listener.address() as AddressInfo).port}`;
  });

  it('tells its host of each change as data, and of none that was refused', async () => {
    server.stub('GET /events', { eventStream: true });
    await call(server, '/feed');
    await RawClient.to(server)
      .send('GET /events', [`Host: 127.0.0.1:${server.port}`])
      .until(/200 OK/);
    const { file } = await post('/requests/1/fixture', { status: 200 });
    await post('/requests/2/step', { text: 'hello' });
    await post('/faults', { fault: 'cut body', route: 'GET /a' });
    const fault = lastId();
    await post('/faults', { fault: 'cut body', route: 'GET /a' });
    const again = lastId();
    await send('DELETE', `/switches/${again}`);
    await post('/requests/1/hold');
    await post('/expire', { kind: 'all' });
    await post('/clock/advance', { ms: 5 });
    server.clock.advance(7);
    await post('/clock/reset');
    assert.match((await post('/holds', { route: 'GET /feed' })).error, /held already/);
    assert.match((await post('/holds', { route: 'feed' })).error, /not understood/);
    assert.match((await send('DELETE', `/switches/${fault}`)).error, /off already/);

    const cut = { type: 'fault', route: 'GET /a', reply: { fault: 'truncate' }, onTop: true };
    assert.deepEqual(JSON.parse(JSON.stringify(changes)), [
      { type: 'fixture', match: 'GET /feed', file, served: true },
      { type: 'stream', match: 'GET /events', kind: 'event-stream', script: {}, step: { text: 'hello' } },
      { ...cut, id: fault },
      { ...cut, id: again, replaces: fault },
      { type: 'remove', id: again },
      { type: 'hold', id: 'hold-1', match: 'GET /feed' },
      { type: 'expire', kind: 'all' },
      { type: 'clock', ms: 5 },
      { type: 'clock', ms: -7 },
    ]);
    assert.deepEqual([steps, server.clock.offsetMs], [[5, -7], 7]);
  });

  it('edits one request in memory, with its headers but no stale validator, and replaces an earlier edit', async () => {
    server.stub('GET /feed', { json: [1], headers: { 'Set-Cookie': ['a=1', 'b=2'] }, gzip: true, revalidate: true });
    await call(server, '/feed?api_key=hush-hush');
    await edit({ body: '[\n  2\n]' });
    const first = lastId();
    const { text, headers } = await call(server, '/feed?api_key=other');
    assert.deepEqual(
      [text, headers.getSetCookie(), headers.get('content-encoding'), headers.get('etag')],
      ['[2]', ['a=1', 'b=2'], 'gzip', null],
    );
    await edit({ body: '[ broken' });
    assert.equal(await textOf(server, '/feed?api_key=other'), '[ broken');
    assert.equal(await textOf(server, '/feed?api_key=other&page=2'), '[1]');
    assert.equal((changes[1] as { replaces: string }).replaces, first);
    assert.doesNotMatch(JSON.stringify(changes), /hush/);
    await send('DELETE', `/switches/${lastId()}`);
    assert.equal(await textOf(server, '/feed?api_key=other'), '[1]');
    assert.deepEqual(readdirSync(folder), ['payloads']);
  });

  it('gives an edit the route that was typed, ahead of a narrower stub, and keeps line ends', async () => {
    server.stub('GET /rows/:id', { text: 'a\r\nb' });
    await call(server, '/rows/1');
    assert.equal((await start()).body, 'a\nb');
    assert.match((await edit({ route: 'rows' })).error, /not understood/);
    await edit({ route: 'GET /rows/*', body: 'a\nc' });
    assert.equal(await textOf(server, '/rows/2?page=3'), 'a\r\nc');
  });

  it("keeps the stub's guard and its move of a scenario", async () => {
    const headers = { Authorization: `Bearer ${(await server.issuer().issue('ada')).access_token}` };
    server.stub('GET /me', {}, { auth: true, nextState: 'seen' });
    await call(server, '/me', { headers });
    await edit({ status: 202 });
    server.setState('start');
    assert.deepEqual([(await call(server, '/me')).status, server.state()], [401, 'start']);
    assert.deepEqual([(await call(server, '/me', { headers })).status, server.state()], [202, 'seen']);
  });

  it('keeps a body that cannot be edited when only the status changes', async () => {
    for (const bytes of [Buffer.from([0xff, 0, 0xfe]), Buffer.alloc(300_000, 'x')]) {
      server.stub(`/${bytes.length}`, { bytes });
      await call(server, `/${bytes.length}`);
      assert.equal((await start()).body, undefined);
      await edit({ status: 206 });
      const response = await fetch(server.url(`/${bytes.length}`));
      assert.deepEqual([response.status, Buffer.from(await response.arrayBuffer())], [206, bytes]);
    }
  });

  it('says how an edit will differ, or why there can be none', async () => {
    const cases = [
      [[{}, {}], /is a sequence/],
      [{ text: '{{request.path}}', template: true }, /made for its request/],
      [{ text: 'whole', fault: 'truncate' }, /"body":"whole".*without the fault truncate/],
      [{ fixture: 'large.txt' }, /too large to keep/],
      [{ base64: '/wD+' }, /not UTF-8 text/],
      [{ fault: 'close' }, /"refusal":"The fault close/],
      [{ eventStream: { steps: [{ close: true }] } }, /"refusal":"A stream/],
    ] as const;
    for (const [index, [reply, said]] of cases.entries()) {
      server.stub(`/${index}`, reply as object);
      await RawClient.to(server).last(`GET /${index}`);
      assert.match(JSON.stringify(await start()), said);
    }
    assert.match((await edit({})).error, /no reply that can be edited/);
  });

  it('makes only matches that it accepts, whatever the host and the path are', async () => {
    for (const url of ['http://backend/a?p=1', 'http://a.test//b/{id}', 'http://a.test/c/:d/*']) {
      const ask = async () => (
        await RawClient.to(server).last(`GET ${url}`),
        server.journal.entries().at(-1).response.status
      );
      assert.equal(await ask(), 404);
      await post(`/requests/${server.journal.lastId}/fixture`, { status: 201, body: '' });
      assert.equal(await ask(), 201, url);
      assert.equal(await edit({ status: 202 }), undefined);
      assert.equal(await ask(), 202, url);
      assert.equal(await post(`/requests/${server.journal.lastId}/hold`), undefined);
    }
    for (const change of changes) if ('match' in change) server.stub(change.match, {});
  });

  it('edits and holds one GraphQL operation, and not its neighbours', async () => {
    server.stub('POST /gql', { json: { data: 1 } });
    await graphql('Viewer');
    await edit({ body: '{"data":2}' });
    await post('/requests/1/hold');
    const [waiting] = [graphql('Viewer'), await reaches(server, 'held')];
    assert.equal(await graphql('Feed'), '{"data":1}');
    await send('DELETE', `/switches/${lastId()}`);
    assert.equal(await waiting, '{"data":2}');
  });
});
