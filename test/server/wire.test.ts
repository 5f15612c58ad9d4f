import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { statSync, writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { gunzipSync } from 'node:zlib';
import { Authority } from '../../server/wire/authority.js';
import { call, cleanUpAfterEach, folderWith, RawClient, serve, tunnel } from './support.js';

describe('the wire', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve()));
  /** Timers may fire a millisecond early by the wall clock, and any amount late. */
  const atLeast = (ms, expected) => assert.ok(ms >= expected * 0.9, `${ms} ms is under ${expected} ms`);

  it('sends headers as spelt, repeats as lines, and the status text', async () => {
    server.stub('/a', { statusText: 'Fine', headers: { 'X-ABC': [1, 2], 'Content-Length': 99 }, text: 'é' });
    const received = await RawClient.to(server).last('GET /a');
    assert.match(received, /^HTTP\/1.1 200 Fine\r\nX-ABC: 1\r\nX-ABC: 2\r\nContent-Length: 2\r\n/);
  });

  it('opens a tunnel without a word when asked to, for bytes that follow at once', async () => {
    server.stub('GET api.example.test/a', { text: 'abc' });
    const socket = createConnection(server.port, '127.0.0.1');
    const opening = 'CONNECT api.example.test:80 HTTP/1.1\r\nX-Backcourt-Answer: none\r\n\r\n';
    socket.write(`${opening}GET /a HTTP/1.1\r\nHost: api.example.test\r\nConnection: close\r\n\r\n`);
    assert.match(await text(socket), /^HTTP\/1.1 200 OK\r\n.*abc$/s);
  });

  it('sends no body for HEAD or 204', async () => {
    server.stub('/a', { text: 'abc' });
    server.stub('/b', { status: 204, text: 'abc' });
    assert.match(await RawClient.to(server).last('HEAD /a'), /Content-Length: 3\r\n.*\r\n\r\n$/s);
    assert.doesNotMatch(await RawClient.to(server).last('GET /b'), /Content-Length|abc/);
    assert.match(await RawClient.to(server).last('GET /a'), /abc$/);
  });

  it('waits before the head, and again before the body', async () => {
    server.stub('/a', { text: 'late', delayMs: { minMs: 30, maxMs: 31 }, bodyDelayMs: 40 });
    await call(server, '/a');
    const [{ receivedAt, respondedAt, endedAt }] = server.journal.entries();
    atLeast(respondedAt - receivedAt, 30);
    atLeast(endedAt - respondedAt, 38);
  });

  it('sends the head and the first bytes of a throttled body, and keeps the rest back', async () => {
    server.stub('/a', { text: '0123456789', throttle: { bytes: 4, periodMs: 60_000 } });
    assert.match(
      await RawClient.to(server)
        .send('GET /a')
        .until(/\r\n\r\n./),
      /\r\n0123$/,
    );
  });

  it('paces an upload, and dribbles a body', async () => {
    server.stub('/a', {
      text: '0123456',
      uploadThrottle: { bytes: 2, periodMs: 20 },
      dribble: { pieces: 3, totalMs: 45 },
    });
    assert.equal((await call(server, '/a', { method: 'POST', body: 'abcdef' })).text, '0123456');
    const [{ receivedAt, respondedAt, endedAt, request }] = server.journal.entries();
    assert.equal(request.body.toString(), 'abcdef');
    atLeast(respondedAt - receivedAt, 40);
    atLeast(endedAt - respondedAt, 45);
  });

  it('frames a body in chunks', async () => {
    server.stub('/a', { text: '01234', chunkBytes: 2 });
    assert.match(await RawClient.to(server).last('GET /a'), /\r\n\r\n2\r\n01\r\n2\r\n23\r\n1\r\n4\r\n0\r\n\r\n$/);
  });

  it('compresses only for a client that accepts gzip', async () => {
    server.stub('/a', { text: 'plain', gzip: true });
    const client = RawClient.to(server);
    assert.match(await client.last('GET /a', ['Accept-Encoding: br, gzip']), /Content-Encoding: gzip/);
    assert.equal(gunzipSync(Buffer.from(client.body, 'latin1')).toString(), 'plain');
    assert.match(await RawClient.to(server).last('GET /a', ['Accept-Encoding: gzip;q=0']), /plain$/);
  });

  for (const content of ['plain', 'café ☕']) {
    it(`keeps the two encodings of ${content} apart, and journals it as it was before gzip`, async () => {
      server.stub('/a', { text: content, gzip: true });
      for (const coding of ['identity', 'gzip', 'identity', 'gzip']) {
        const { text, headers } = await call(server, '/a', { headers: { 'Accept-Encoding': coding } });
        assert.deepEqual([text, headers.get('content-encoding') ?? 'identity'], [content, coding]);
        const { response } = await server.takeRequest();
        assert.deepEqual([`${response.body}`, response.headers['content-encoding'] ?? 'identity'], [content, coding]);
      }
    });
  }

  it('renders a template once for each request, whatever its size', async () => {
    let calls = 0;
    server = await serve({ helpers: { count: () => ++calls } });
    const padding = 'x'.repeat(100_000);
    server.stub('/small', { text: '{{count}}', template: true });
    server.stub('/large', { text: `{{count}}${padding}`, template: true });
    const texts = [];
    for (const path of ['/small', '/large', '/small', '/large']) texts.push((await call(server, path)).text);
    assert.deepEqual(
      texts.map((text) => text.replace(padding, '+')),
      ['1', '2+', '3', '4+'],
    );
  });

  it('streams a large file, and journals only its size', async () => {
    const bytes = randomBytes(5 * 1024 * 1024);
    server = await serve({ payloadDir: folderWith({ 'big.bin': bytes }) });
    server.stub('/a', [{ fixture: 'big.bin' }, { fixture: 'big.bin', gzip: true }]);
    for (let round = 0; round < 2; round++) {
      assert.ok(bytes.equals(Buffer.from(await (await fetch(server.url('/a'))).arrayBuffer())));
      const { response } = await server.takeRequest();
      assert.deepEqual([response.bodyBytes, response.body.length], [bytes.length, 0]);
    }
  });

  it('refuses an upload over the limit before reading it', async () => {
    const client = RawClient.to(server).send('POST /a', ['Content-Length: 70000000']);
    assert.match(await client.until(/MiB/), /^HTTP\/1.1 413.*limit of 64 MiB/s);
  });

  it('answers 400 to what is not HTTP, and carries on', async () => {
    const client = RawClient.to(server);
    client.socket.write('hello there\r\n\r\n');
    await client.until(/^HTTP\/1.1 400/);
    assert.equal((await call(server, '/')).status, 404);
  });

  it('takes proxy requests, tunnels and direct TLS on one port', async () => {
    server.stub('*', ({ url }) => ({ text: url }));
    const direct = new RawClient(connect({ port: server.port, host: '127.0.0.1', ca: await server.caCertificate() }));
    assert.match(await direct.last('GET /d'), /\nhttps:\/\/mock.test\/d$/);
    assert.match(await RawClient.to(server).last('GET http://a.test:81/p?q'), /\nhttp:\/\/a.test:81\/p\?q$/);
    for (const host of ['api.example.test', '192.0.2.7']) {
      assert.ok((await (await tunnel(server, host)).last('GET /t', [`Host: ${host}`])).endsWith(`\nhttps://${host}/t`));
    }
  });

  it('makes one private CA however many start at once, and replaces a broken one', async () => {
    const folder = folderWith({});
    const pems = (await Promise.all([1, 2, 3].map(() => Authority.open(folder)))).map(({ pem }) => pem);
    assert.equal(new Set(pems).size, 1);
    if (process.platform !== 'win32') assert.equal(statSync(join(folder, 'ca-v1.pem')).mode & 0o077, 0);
    writeFileSync(join(folder, 'ca-v1.pem'), '');
    assert.notEqual((await Authority.open(folder)).pem, pems[0]);
  });

  it('drops open and new connections while offline, and journals nothing', async () => {
    const warm = RawClient.to(server).send('GET /a');
    await warm.until(/404/);
    server.setOffline(true);
    await warm.ended;
    assert.equal(await RawClient.to(server).last('GET /a'), '');
    server.setOffline(false);
    assert.match(await RawClient.to(server).last('GET /a'), /404/);
    assert.equal(server.journal.entries().length, 2);
  });

  it('names a port that is in use', async () => {
    await assert.rejects(serve({ port: server.port }), { name: 'EnvironmentError', message: /it is in use/ });
  });
});
