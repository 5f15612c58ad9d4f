import assert from 'node:assert/strict';
import express from 'express';
import { call, cleanUpAfterEach, RawClient, reaches, serve, textOf } from './support.js';

describe('dispatchers', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve()));
  const statuses = async (count, path, init) =>
    (await Promise.all(Array.from({ length: count }, () => call(server, path, init))))
      .map(({ status }) => status)
      .sort();

  it('gives 503 exactly twice to concurrent requests, then repeats the last reply', async () => {
    server.stub('/a', [{ status: 503, times: 2, delayMs: 5 }, { status: 200 }]);
    assert.deepEqual(await statuses(20, '/a'), [...Array(18).fill(200), 503, 503]);
  });

  it('retires a stub whose last reply has times', async () => {
    server.stub('/a', { status: 200 });
    const once = server.stub('/a', { status: 500, times: 1 });
    assert.deepEqual(await statuses(3, '/a'), [200, 200, 500]);
    assert.equal(once.hits, 1);
  });

  it('lets one of many concurrent requests move a state', async () => {
    server.stub('POST /seat', { status: 201, delayMs: 5 }, { scenario: 'seat', state: 'start', nextState: 'taken' });
    server.stub('POST /seat', { status: 409 }, { scenario: 'seat', state: 'taken' });
    assert.deepEqual(await statuses(5, '/seat', { method: 'POST', body: 'x' }), [201, 409, 409, 409, 409]);
    assert.equal(server.state('seat'), 'taken');
    server.setState('start', 'seat');
    assert.deepEqual(await statuses(1, '/seat', { method: 'POST' }), [201]);
  });

  it('answers from the queue first in, first out, and hands over each request once', async () => {
    server.stub('*', { text: 'stub' });
    server.enqueue({ text: 'one' }, { text: 'two' });
    server.enqueue({ text: 'three' });
    const early = server.takeRequest();
    const texts = [];
    for (const path of ['/1', '/2', '/3', '/4']) texts.push(await textOf(server, path, { method: 'PUT', body: path }));
    assert.deepEqual(texts, ['one', 'two', 'three', 'stub']);
    assert.equal((await early).request.body.toString(), '/1');
    assert.equal((await server.takeRequest()).request.url, server.url('/2'));
  });

  it('calls an async function, and passes on when it returns nothing', async () => {
    server.stub('/p/*', { text: 'below' });
    server.stub('/p/:id', async ({ params, query }) => (query.has('mine') ? { json: params } : undefined));
    assert.equal(await textOf(server, '/p/a%2Fb%25?mine'), '{"id":"a/b%"}');
    assert.equal(await textOf(server, '/p/1'), 'below');
  });

  it('answers 500, and journals why, when a function throws', async () => {
    server.stub('GET /a', () => Promise.reject(new Error('oops')));
    const { status, text } = await call(server, '/a');
    assert.deepEqual([status, text], [500, 'GET /a failed: oops\n']);
    assert.match(server.journal.entries()[0].error, /^GET \/a failed: oops\n +at .*dispatchers\.test\.ts:\d+:\d+\)?$/);
  });

  it('lets an intercept change the reply that the stubs would give', async () => {
    server.stub('/a', [{ text: 'first' }, { text: 'second' }]);
    const intercept = server.intercept('*', async (_, next) => ({ ...(await next()), status: 202 }));
    const { status, text } = await call(server, '/a');
    assert.deepEqual([status, text], [202, 'first']);
    intercept.remove();
    assert.equal((await call(server, '/a')).status, 200);
  });

  it('offers what no stub answers to an Express router, then to the fallback', async () => {
    const router = express.Router();
    router.post('/echo/:id', express.json(), (req, res) =>
      res
        .status(201)
        .cookie('a', '1')
        .json({ ...req.params, ...req.body }),
    );
    router.get('/plain', (_, res) => res.writeHead(202, { 'X-Own': 'yes' }).end('plain'));
    server.use('/api', router);
    server.fallback({ status: 204 });
    const post = (body) =>
      call(server, '/api/echo/7', { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const echo = await post('{"a":1}');
    assert.deepEqual([echo.status, echo.json(), echo.headers.get('etag')], [201, { id: '7', a: 1 }, null]);
    assert.equal(echo.headers.get('set-cookie'), 'a=1; Path=/');
    assert.equal((await post('{')).status, 400);
    assert.equal((await call(server, '/api/plain')).headers.get('x-own'), 'yes');
    assert.equal((await call(server, '/api/other')).status, 204);
  });

  it('shows a router the request as it was sent, takes a streamed reply, and leaves other Express apps alone', async () => {
    server.use((req, res) => {
      res.write(`${req.method} ${req.url} ${Object.keys(req.headers)} `);
      req.pipe(res);
    });
    const client = RawClient.to(server);
    await client.last('PROPFIND /a/../b', ['Content-Length: 2'], 'hi');
    assert.equal(client.body, 'PROPFIND /a/../b host,content-length,connection hi');
    assert.equal((await call(await serve({ admin: true }), '/__backcourt/health')).text, '{"status":"ok"}');
  });

  it('holds every matching request until the release, while others pass', async () => {
    server.stub('*', { text: 'stub' });
    const hold = server.hold('GET /slow');
    const replies = [textOf(server, '/slow'), textOf(server, '/slow')];
    const exchange = await hold.arrived;
    await server.waitForRequest('/slow', { count: 2 });
    assert.equal(await textOf(server, '/fast'), 'stub');
    assert.deepEqual([exchange.state, exchange.response], ['held', undefined]);
    hold.release({ text: 'released' });
    assert.deepEqual(await Promise.all(replies), ['released', 'released']);
    assert.equal(await textOf(server, '/slow'), 'stub');
  });

  it('uses up no reply for a held request whose client has left', async () => {
    const stub = server.stub('/a', {});
    const hold = server.hold('/a');
    const client = RawClient.to(server).send('GET /a');
    await hold.arrived;
    client.socket.destroy();
    await reaches(server, 'aborted');
    hold.release();
    assert.equal(stub.hits, 0);
  });

  it('says what did arrive when a wait times out', async () => {
    await call(server, '/other');
    await assert.rejects(
      server.waitForRequest('GET /a', { timeoutMs: 1 }),
      /0 of 1 requests for GET \/a .*\n {2}GET .*\/other/,
    );
  });

  it('gives a miss a 404 that names the closest stub and the difference', async () => {
    for (let index = 0; index < 200; index++) server.stub(`GET /things/${index}`, {});
    server.stub('GET /feed', {});
    server.stub({ route: 'POST /posts/:id', headers: { 'X-Key': 'k' } }, {});
    const { status, text } = await call(server, '/feeds?page=2');
    assert.equal(status, 404);
    assert.match(
      text,
      /^No stub answers GET \/feeds\?page=2\. Closest: GET \/feed\n {2}path: expected "\/feed", got "\/feeds"/,
    );
    assert.match(await textOf(server, '/posts/1', { method: 'POST' }), /header X-Key: expected "k", got nothing/);
    assert.equal(server.journal.entries()[0].unmatched, text.trimEnd());
  });
});
