import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { documents } from '../../scripts/server-schemas.js';
import { call, cleanUpAfterEach, RawClient, serve, textOf } from './support.js';

describe('the admin API', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve({ admin: true })));
  const admin = (line, body, headers) => {
    const [method, path] = line.split(' ');
    return call(server, `/__backcourt${path}`, { method, headers, body: body && JSON.stringify(body) });
  };
  const fresh = (line, headers) => RawClient.to(server).last(line, headers);

  it('adds, lists and removes stubs, and journals only their traffic', async () => {
    const [id] = (await admin('POST /stubs', { request: 'get /a', reply: [{ status: '503' }, { text: 'ok' }] })).json()
      .ids;
    assert.deepEqual([(await call(server, '/a')).status, await textOf(server, '/a')], [503, 'ok']);
    assert.equal((await admin('GET /stubs')).json().stubs[0].hits, 2);
    assert.deepEqual(
      (await admin('GET /requests')).json().exchanges.map(({ response }) => response.text),
      ['', 'ok'],
    );
    assert.equal((await admin(`DELETE /stubs/${id}`)).status, 204);
    assert.deepEqual([(await admin(`GET /stubs/${id}`)).status, (await call(server, '/a')).status], [404, 404]);
    assert.equal((await admin('POST /requests/find', { request: '/a' })).json().count, 3);
  });

  it('holds, waits, releases, queues and takes', async () => {
    const { id } = (await admin('POST /holds', { request: '/a' })).json();
    await admin('POST /queue', { text: 'queued' });
    const reply = textOf(server, '/a');
    assert.equal((await admin('POST /requests/wait', { request: '/a' })).json().state, 'held');
    await admin(`POST /holds/${id}/release`);
    assert.equal(await reply, 'queued');
    assert.equal((await admin('POST /requests/take')).json().id, 1);
    assert.equal((await admin('POST /requests/take', { timeoutMs: 1 })).status, 408);
  });

  it('steps the clock, controls tokens and resets', async () => {
    await admin('PUT /issuer', { accessTokenSeconds: 5 });
    await admin('POST /stubs', { request: '/me', reply: { auth: true } });
    const headers = {
      authorization: `Bearer ${(await admin('POST /issuer/tokens', { subject: 'a' })).json().access_token}`,
    };
    assert.equal((await call(server, '/me', { headers })).status, 200);
    assert.equal((await admin('POST /clock/advance', { ms: 5000 })).json().offsetMs, 5000);
    assert.equal((await call(server, '/me', { headers })).status, 401);
    assert.match(await fresh('POST /__backcourt/reset', ['Host: localhost']), /^HTTP\/1.1 204/);
    assert.match(await fresh('GET /me'), /There are no stubs/);
  });

  it('stays reachable while the server is offline, and while new connections are faulted', async () => {
    await admin('PUT /offline', { offline: true });
    assert.equal(await fresh('GET /a'), '');
    await admin('PUT /offline', { offline: false });
    await admin('POST /intercepts', { request: '*', reply: { fault: 'close-at-start' } });
    assert.equal(await fresh('GET /a'), '');
    assert.match(await fresh('POST /__backcourt/reset', ['Host: localhost']), /^HTTP\/1.1 204/);
    assert.match(await fresh('GET /a'), /^HTTP\/1.1 404/);
  });

  it('refuses bad input whole, naming the place', async () => {
    const error = async (body) => (await admin('POST /stubs', body)).json().error;
    const good = { request: '/a', reply: {} };
    assert.match(
      await error([good, { request: '/b', reply: { fault: 'rest' } }]),
      /^At \/1\/reply\/fault: .*Did you mean "reset"/,
    );
    assert.match(await error([good, { request: 'b', reply: {} }]), /The route "b" is not understood/);
    assert.match(await error({ request: '/a', reply: '() => ({ status: 200 })' }), /"reply" must be a map of fields/);
    assert.match(await error({ request: '/a', reply: { text: 'x'.repeat(17 * 1024 * 1024) } }), /limit of 16 MiB/);
    const deep = await call(server, '/__backcourt/stubs', {
      method: 'POST',
      body: `${'['.repeat(9999)}${']'.repeat(9999)}`,
    });
    assert.match(deep.json().error, /nested more than 100 levels/);
    assert.deepEqual((await admin('GET /stubs')).json().stubs, []);
  });

  it('refuses a foreign Host or Origin', async () => {
    const status = async (...headers) => (await fresh('GET /__backcourt/health', headers)).split(' ')[1];
    assert.equal(await status('Host: localhost:1', 'Origin: http://localhost:1'), '200');
    for (const host of ['other.test', '127.0.0.1.other.test']) assert.equal(await status(`Host: ${host}`), '403');
    for (const origin of ['http://other.test', 'http://localhost:2', 'null']) {
      assert.equal(await status('Host: localhost:1', `Origin: ${origin}`), '403');
    }
  });

  it('needs a token off loopback, and checks it', async () => {
    await assert.rejects(serve({ host: '0.0.0.0', admin: true }), /Give it a token/);
    server = await serve({ admin: { token: 'right' } });
    const status = async (token) =>
      (await admin('GET /health', undefined, token && { authorization: `Bearer ${token}` })).status;
    assert.deepEqual([await status(), await status('wrong'), await status('right')], [401, 401, 200]);
  });

  it('is off unless asked for, and out of reach of proxied requests', async () => {
    assert.match(await fresh('GET http://localhost/__backcourt/health'), /No stub answers/);
    assert.match(await textOf(await serve(), '/__backcourt/health'), /No stub answers/);
  });

  it('serves an OpenAPI file and a JSON Schema that are up to date', async () => {
    for (const [file, document] of Object.entries(documents)) {
      assert.deepEqual(
        JSON.parse(readFileSync(file, 'utf8')),
        JSON.parse(JSON.stringify(document)),
        'Run: npx tsx scripts/server-schemas.ts',
      );
    }
    assert.equal((await admin('GET /openapi.json')).json().paths['/__backcourt/stubs'].post.operationId, 'addStubs');
  });
});
