import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request, type RequestOptions } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { parse } from 'yaml';
import type { MockServer, ServerOptions } from '../../server/index.js';
import { cleanUpAfterEach, folderWith, RawClient, serve } from './support.js';

describe("the dashboard's routes", () => {
  let server: MockServer;
  let folder: string;

  const start = async (options: ServerOptions = {}) =>
    (server = await serve({ fixtures: [folder], admin: true, ...options }));
  const send = (path: string, options: RequestOptions = {}, body?: object) =>
    new Promise<{ status?: number; text: string }>((resolve, reject) => {
      const headers = { 'Content-Type': 'application/json', ...options.headers };
      request({ host: '127.0.0.1', port: server.port, path, ...options, headers }, (reply) =>
        text(reply).then((text) => resolve({ status: reply.statusCode, text }), reject),
      )
        .on('error', reject)
        .end(JSON.stringify(body));
    });
  const post = (path: string, body: object) => send(`/__backcourt/dashboard${path}`, { method: 'POST' }, body);
  const save = (id: number, body?: string) => post(`/requests/${id}/fixture`, { status: 200, body });

  cleanUpAfterEach();
  beforeEach(() => void (folder = folderWith({})));

  it('are all behind the Host, Origin and token guards, and only the page takes the token in its address', async () => {
    await start({ admin: { token: 'let-me-in' } });
    const authorization = 'Bearer let-me-in';
    for (const route of [
      'GET ',
      'GET /feed',
      'GET /requests/1',
      'GET /stubs/1',
      'POST /faults',
      'POST /requests/1/fixture',
      'POST /requests/1/edit',
      'POST /holds',
      'POST /clock/reset',
      'DELETE /switches/hold-1',
    ]) {
      const [method, path] = route.split(' ');
      const status = async (headers: Record<string, string>, query = '') =>
        (await send(`/__backcourt/dashboard${path}${query}`, { method, headers })).status;
      assert.equal(await status({}), 401, route);
      assert.equal(await status({}, '?token=wrong'), 401, route);
      assert.equal(await status({}, '?token=let-me-in'), path ? 401 : 200, route);
      assert.equal(await status({ authorization, host: 'other.example.test' }), 403, route);
      assert.equal(await status({ authorization, origin: 'https://other.example.test' }), 403, route);
    }
  });

  it('lists a miss with its closest stub, whatever that is called, and keeps that out of the admin API', async () => {
    await start();
    server.stub('GET /feed', {}, { name: 'feed (/v2)' });
    await send('/feeds');
    const feed = RawClient.to(server).send('GET /__backcourt/dashboard/feed', ['Host: localhost']);
    const [update] = /^\{.*\}$/m.exec(await feed.until(/\}\n/));
    const differences = ['path: expected "/feed", got "/feeds"'];
    const { miss } = JSON.parse(update).rows[0];
    assert.deepEqual([miss.closest, miss.differences], ['feed (/v2)', differences]);
    const [listed] = JSON.parse((await send('/__backcourt/requests')).text).exchanges;
    assert.deepEqual([listed.miss, listed.unmatched.includes(differences[0])], [undefined, true]);
  });

  it('saves a miss with its host and query, without its secrets, and replaces no file', async () => {
    writeFileSync(join(folder, 'get-search.yaml'), 'backcourt: 1\n');
    await start();
    const search = () => send('/search?q=clay+court&api_key=hush-hush', { headers: { host: 'api.example.test' } });
    await search();
    assert.equal((await save(1, '{"id":12345678901234567890}')).status, 201);
    assert.equal(readFileSync(join(folder, 'get-search.yaml'), 'utf8'), 'backcourt: 1\n');
    const saved = readFileSync(join(folder, 'get-search-2.yaml'), 'utf8');
    assert.match(saved, /request: GET api\.example\.test\/search\?q=clay\+court\n/);
    server.reset();
    assert.equal((await search()).text, '{"id":12345678901234567890}');
  });

  it('answers with the very bytes that were typed, also after a restart', async () => {
    const typed = [
      '{"a":10.0}',
      '{ "a": 1 }\n',
      '{"2":0,"1":0}',
      '{"a":1,"a":2}',
      '["\\u00e9\\/"]',
      '-0',
      '1e+21',
      'null',
    ];
    typed.push('{"__proto__":1}', ' a \n\tb\n\n', '{{now}}', '', `[${'1.50,'.repeat(50)}1]`, `[${'1, '.repeat(99)}1]`);
    await start();
    for (const [index, body] of typed.entries()) {
      await send(`/${index}`);
      assert.equal((await save(index + 1, body)).status, 201, body);
    }
    await start();
    for (const [index, body] of typed.entries()) assert.equal((await send(`/${index}`)).text, body);
    assert.match((await fetch(server.url('/1'))).headers.get('content-type'), /json/);
  });

  it('refuses a body that a status cannot carry, and keeps a typed {} for GraphQL', async () => {
    await start();
    await send('/graphql', { method: 'POST' }, { query: 'query Viewer { a }' });
    assert.match((await post('/requests/1/fixture', { status: 204, body: 'typed' })).text, /A 204 has no body/);
    await save(1, '{}');
    assert.equal((await send('/graphql', { method: 'POST' }, { query: 'query Viewer { a }' })).text, '{}');
  });

  it('saves odd paths inside the folder, as stubs that answer them and nothing else', async () => {
    await start();
    const paths = ['/../../up', '/a/*', '/a/:id', '/caf%C3%A9', '/', `/${'long'.repeat(200)}`];
    for (const path of paths) await send(path);
    for (const index of paths.keys()) assert.equal((await save(index + 1)).status, 201);
    assert.equal(readdirSync(folder).length, paths.length);
    for (const path of paths) assert.equal((await send(path)).status, 200, path);
    assert.equal((await send('/a/other')).status, 404);
  });

  it('writes one file for a double click, and none for a bad status or a forgotten request', async () => {
    await start();
    await send('/feed');
    assert.match((await post('/requests/1/fixture', { status: 7, body: '' })).text, /status: /);
    assert.match((await save(2)).text, /no longer in the journal/);
    const both = await Promise.all([save(1), save(1)]);
    assert.deepEqual(both.map(({ status }) => status).sort(), [201, 409]);
    assert.deepEqual(readdirSync(folder), ['get-feed.yaml']);
  });

  it('saves a reply that suits a WebSocket, an event stream or a GraphQL operation', async () => {
    await start();
    await send('/live', { headers: { connection: 'upgrade', upgrade: 'websocket' } });
    await send('/events', { headers: { accept: 'text/event-stream' } });
    await send('/graphql', { method: 'POST' }, { query: 'query Viewer { a }' });
    for (const id of [1, 2, 3]) await save(id);
    const saved = readdirSync(folder).map((name) => parse(readFileSync(join(folder, name), 'utf8')).stubs[0].reply);
    assert.deepEqual(saved, [{ eventStream: true }, { webSocket: true }, { json: { data: {} } }]);
  });

  it('saves beside a fixture that is served alone, and says that the file is not served', async () => {
    writeFileSync(join(folder, 'api.yaml'), 'backcourt: 1\n');
    await start({ fixtures: [join(folder, 'api.yaml')] });
    await send('/feed');
    assert.deepEqual(JSON.parse((await save(1)).text), { file: join(folder, 'get-feed.yaml'), served: false });
    assert.equal((await send('/feed')).status, 200);
  });

  it('feeds only what is new, also once the journal archives its entries', async () => {
    await start();
    const client = RawClient.to(server);
    for (let count = 0; count < 1100; count++) client.send('GET /early');
    await client.last('GET /early');
    const { body } = await fetch(server.url('/__backcourt/dashboard/feed'));
    const input = Readable.fromWeb(body);
    const lines = createInterface({ input })[Symbol.asyncIterator]();
    assert.equal(JSON.parse((await lines.next()).value).rows.length, 1101);
    await send('/late');
    const { fresh, rows } = JSON.parse((await lines.next()).value);
    input.destroy();
    assert.deepEqual([fresh, rows.length, rows[0].id], [undefined, 1, 1102]);
  });

  it('cuts the body that a stub would have sent', async () => {
    await start();
    const stub = server.stub('GET /feed', { text: 'a whole reply' });
    await post('/faults', { fault: 'cut body', route: '' });
    await assert.rejects(send('/feed'), /aborted/);
    assert.equal(stub.hits, 1);
  });
});
