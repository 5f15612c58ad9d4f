import assert from 'node:assert/strict';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import express from 'express';
import { plainExchange } from '../../common/exchange/json.js';
import { record, toHar } from '../../server/index.js';
import { compileMatch } from '../../server/match/route.js';
import { call, cleanUpAfterEach, folderWith, RawClient, reaches, serve } from './support.js';

describe('request bodies', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve({ admin: true })));
  const text = '{"email":"a@b.test"}';
  const withEmail = { route: 'POST /events', json: { email: 'a@b.test' } };
  const post = (coding, body, path = '/events') =>
    call(server, path, {
      method: 'POST',
      headers: { 'content-encoding': coding, 'content-type': 'application/json' },
      body,
    });

  for (const [name, coding, sent] of [
    ['gzip', 'gzip', gzipSync(text)],
    ['deflate', 'deflate', deflateSync(text)],
    ['deflate without its wrapper', 'deflate', deflateRawSync(text)],
    ['brotli', 'br', brotliCompressSync(text)],
    ['a stack in capitals', 'GZIP, Br', brotliCompressSync(gzipSync(text))],
    ['a charset that is given as a coding', 'UTF-8', Buffer.from(text)],
  ]) {
    it(`decodes ${name} for matches, templates and the journal, and keeps what was sent`, async () => {
      server.stub(withEmail, { template: true, text: '{{request.json.email}}' });
      assert.equal((await post(coding, sent)).text, 'a@b.test');
      const [exchange] = server.journal.find(withEmail);
      assert.deepEqual([exchange.request.body.toString(), exchange.request.rawBody], [text, sent]);
      assert.equal(plainExchange(exchange, 100).request.body.text, text);
      const [{ request }] = toHar([exchange]).log.entries;
      assert.deepEqual([request.postData.text, request.bodySize], [text, sent.length]);
    });
  }

  it('still fits a recording of the compressed bytes', async () => {
    server.stub({ body: { base64: gzipSync(text).toString('base64') } }, { status: 201 });
    assert.equal((await post('gzip', gzipSync(text))).status, 201);
  });

  it('gives a router and an upstream the bytes that the headers describe', async () => {
    const upstream = await serve();
    upstream.use(express.Router().post('/events', express.json(), (req, res) => res.send(req.body.email)));
    const recorder = await record(server, { upstreams: [upstream.url()], out: folderWith({}) });
    assert.equal((await post('gzip', gzipSync(text))).text, 'a@b.test');
    await recorder.stop();
  });

  it('refuses a body that is over the limit once it is decoded', async () => {
    server.stub('*', {});
    const { status, text } = await post('gzip', gzipSync(Buffer.alloc(65 * 1024 * 1024), { level: 1 }));
    assert.deepEqual([status, text], [413, 'The request body is over the limit of 64 MiB.\n']);
    assert.throws(() => server.journal.find(withEmail), { name: 'UnjudgedError' });
  });

  for (const [coding, reason] of [
    ['gzip', /The request body is not valid gzip/],
    ['zstd', /The request body is encoded as "zstd"/],
  ]) {
    it(`judges all but the body of a request whose ${coding} cannot be decoded`, async () => {
      server.stub('POST /*', { status: 204 });
      server.stub(withEmail, {});
      assert.equal((await post(coding, 'junk', '/other')).status, 204);
      assert.deepEqual(server.journal.find(withEmail), []);
      assert.equal((await post(coding, 'junk')).status, 500);
      const [{ request, error }] = server.journal.find('POST /events');
      assert.match(error, /^POST \/events \(with json\) failed: /);
      assert.match(request.bodyError, reason);
      for (const match of [
        withEmail,
        { body: { absent: true } },
        { form: { a: 'b' } },
        { multipart: [{ name: 'a' }] },
      ]) {
        assert.throws(() => compileMatch(match)({ ...request }), { name: 'UnjudgedError', message: reason });
      }
      const body = JSON.stringify({ request: withEmail });
      assert.equal((await call(server, '/__backcourt/requests/find', { method: 'POST', body })).status, 409);
    });
  }

  it('cannot judge an upload that the client cut off', async () => {
    const client = RawClient.to(server).send('POST /events', ['Content-Length: 99', 'Expect: 100-continue'], text);
    await client.until(/100 Continue/);
    client.socket.destroy();
    await reaches(server, 'aborted');
    assert.throws(() => server.journal.find(withEmail), /was cut off/);
  });

  it('plays a fault that cuts an upload short, and cannot judge that body', async () => {
    server.stub('POST /events', { fault: 'ignore-upload', status: 202 });
    server.stub(withEmail, {});
    assert.equal((await post('identity', text)).status, 202);
    assert.throws(() => server.journal.find(withEmail), /not read to its end/);
  });
});
