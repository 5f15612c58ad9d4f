import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { allConditions } from '../../server/match/conditions.js';
import { jsonFits } from '../../server/match/json.js';
import { compileMatch, compileRoute } from '../../server/match/route.js';
import { MockRequest } from '../../server/model/request.js';
import { Stub } from '../../server/stubs/stub.js';
import { StubSet } from '../../server/stubs/stub-set.js';
import { call, cleanUpAfterEach, RawClient, serve, textOf } from './support.js';

const request = (url, { method = 'GET', headers = {}, body = '' } = {}) => ({
  method,
  url: url.startsWith('/') ? `https://api.example.test${url}` : url,
  headers,
  body: Buffer.from(body),
});

describe('matching', () => {
  cleanUpAfterEach();

  for (const path of ["/it's", '//api//users']) {
    it(`suggests a stub that answers ${path}`, async () => {
      const server = await serve();
      await RawClient.to(server).last(`GET ${path}`);
      const [, suggestion] = /To answer it: (.*)/.exec(server.journal.entries()[0].unmatched);
      runInNewContext(suggestion, { backend: { stub: (...args) => server.stub(...structuredClone(args)) } });
      await RawClient.to(server).last(`GET ${path}`);
      assert.equal(server.journal.entries()[1].response.status, 200);
    });
  }

  for (const [route, fits, misses] of [
    ['GET /feed', ['/feed', '/feed?page=2'], ['/feeds', '/feed/', '/Feed']],
    ['get /posts/:id', ['/posts/7'], ['/posts/', '/posts/7/likes']],
    ['/img/*', ['/img/', '/img/a/b.png'], ['/img', '/imgs/a']],
    ['/img/:id.png', ['/img/7.png'], ['/img/7.jpg']],
    ['/a/*/c', ['/a/b/c'], ['/a/b/b/c', '/a//c']],
    ['/items:batch', ['/items:batch'], ['/items:other']],
    ['/café', ['/caf%C3%A9'], ['/cafe']],
    ['/feed?page=2', ['/feed?x=1&page=2'], ['/feed', '/feed?page=3']],
    ['API.example.test/a', ['/a', 'http://api.example.test:8080/a'], ['https://example.test/a']],
    ['*.example.test/a', ['/a'], ['https://example.test/a']],
    ['https://api.example.test:443/a', ['/a'], ['http://api.example.test:443/a', 'https://api.example.test:8443/a']],
  ]) {
    it(`reads the route ${route}`, () => {
      const test = compileRoute(route);
      assert.deepEqual(
        [...fits, ...misses].filter((url) => test(request(url))),
        fits,
      );
    });
  }

  const json = (value) => ({ body: JSON.stringify(value) });
  for (const [name, match, fit, miss] of [
    ['a list of methods', { method: ['put', 'POST'] }, { method: 'PUT' }, { method: 'GET' }],
    ['a header', { headers: { 'X-Key': { prefix: 'AB', ignoreCase: true } } }, { headers: { 'x-key': 'abc' } }, {}],
    ['an absent header', { headers: { etag: { absent: true } } }, {}, { headers: { etag: '' } }],
    ['a negation, which a missing value fits', { headers: { a: { not: 'x' } } }, {}, { headers: { a: 'x' } }],
    ['a cookie', { cookies: { id: 7 } }, { headers: { cookie: 'a=1; id=7' } }, { headers: { cookie: 'id=70' } }],
    ['body text', { body: { any: [/^a/, { contains: 'z' }] } }, { body: 'xyz' }, { body: 'ba' }],
    ['body bytes', { body: { base64: 'AAE=' } }, { body: '\0\x01' }, { body: '\0' }],
    ['a JSON subset', { json: { a: { b: 1 } } }, json({ a: { b: 1, c: 2 }, d: 3 }), json({ a: { b: '1' } })],
    ['equal JSON', { body: { json: { a: 1, b: 2 } } }, json({ b: 2, a: 1 }), json({ a: 1, b: 2, c: 3 })],
    ['a placeholder', { json: { id: '${json-unit.any-number}' } }, json({ id: 4 }), json({ id: '4' })],
    ['a JSONPath', { body: { jsonPath: '$.items[?@.n > 1]' } }, json({ items: [{ n: 2 }] }), { body: 'not JSON' }],
    ['a JSONPath value', { body: { jsonPath: '$.a', value: 5 } }, json({ a: 5 }), json({ a: 6 })],
    ['a form field', { form: { q: 'a b&c' } }, { body: 'q=a+b%26c&x=1' }, { body: 'q=a+b&c' }],
    ['a whole form', { form: { a: 1 }, exactForm: true }, { body: 'a=1' }, { body: 'a=1&b=2' }],
  ]) {
    it(`matches on ${name}`, () => {
      assert.deepEqual(
        [fit, miss].map((init) => compileMatch(match)(request('/', init))),
        [true, false],
      );
    });
  }

  it('matches the parts of a real multipart upload', async () => {
    const server = await serve();
    server.stub(
      {
        multipart: [
          { name: 'photo', fileName: /\.png$/, body: 'pixels' },
          { name: 'title', body: 'Hi' },
        ],
      },
      {},
    );
    const upload = async (fileName) => {
      const body = new FormData();
      body.set('title', 'Hi');
      body.set('photo', new Blob(['pixels']), fileName);
      return (await call(server, '/', { method: 'POST', body })).status;
    };
    assert.deepEqual([await upload('a.png'), await upload('a.jpg')], [200, 404]);
  });

  it('tells the lines of a repeated header apart', async () => {
    const server = await serve();
    server.stub({ headers: { 'X-Tag': { exactly: ['b', 'a'] } } }, {});
    assert.match(await RawClient.to(server).last('GET /', ['X-Tag: a', 'x-tag: b']), /^HTTP\/1.1 200/);
    assert.match(await RawClient.to(server).last('GET /', ['X-Tag: a']), /^HTTP\/1.1 404/);
  });

  it('prefers priority, then the narrower path, then more conditions, then the newest', async () => {
    const server = await serve();
    for (const route of ['/p/new?draft=1', '/p/new', '/p/:id', /^\/p\/.*x$/, '/p/*', '*']) {
      server.stub(route, { text: String(route) });
    }
    const answers = await Promise.all(
      ['/p/new?draft=1', '/p/new', '/p/x', '/p/a/x', '/p/a/b', '/q'].map((p) => textOf(server, p)),
    );
    assert.deepEqual(answers, ['/p/new?draft=1', '/p/new', '/p/:id', '/^\\/p\\/.*x$/', '/p/*', '*']);
    server.stub('/p/new', { text: 'newer' });
    assert.equal(await textOf(server, '/p/new'), 'newer');
    server.stub('*', { text: 'urgent' }, { priority: 1 });
    assert.equal(await textOf(server, '/p/new'), 'urgent');
  });

  it('refuses a malformed stub at once, and names the way out', async () => {
    const server = await serve();
    assert.throws(() => server.stub('GET feed', {}), /The route "GET feed" is not understood/);
    assert.throws(() => server.stub('/a', { body: 'x' }), /"body" is unknown. Did you mean "text"\?/);
    assert.throws(() => server.stub('/a', { fault: 'rest' }), /Did you mean "reset"\?/);
    assert.throws(() => server.stub('/a', { delayMs: 'soon' }), /"delayMs" must be milliseconds, .* not "soon"/);
    assert.throws(() => server.stub('/a', { text: 'a', json: 1 }), /has text and json/);
    assert.throws(() => server.stub('/a', { status: '200' }), /"status" must be .* 200 to 999, not "200"/);
    assert.throws(() => server.stub('/a', { delayMs: { minMs: 2, maxMs: 1 } }), /"delayMs" must be milliseconds/);
    assert.throws(() => server.stub('/a', { headers: { A: 'x\r\nB: y' } }), /cannot be sent/);
    assert.throws(() => server.stub('/a/:id/b/:id', {}), /names :id twice/);
    assert.throws(() => server.stub({ query: { a: { regex: '(' } } }, {}), /The regex "\(" is not valid/);
  });

  it('finds through the index the stub that trying every stub would find', () => {
    const joined = (...segments) =>
      fc.array(fc.constantFrom(...segments), { minLength: 1, maxLength: 3 }).map((s) => `/${s.join('/')}`);
    const plain = joined('a', 'b', 'ab', '', '%61');
    const pattern = joined('a', 'b', '', ':p', '*', 'a*', '*b').map((path) =>
      path.replace(/:p/g, (_, at) => `:p${at}`),
    );
    const regex = fc
      .tuple(plain, fc.constantFrom('', '$', '?', '*$', '|b'))
      .map(([path, end]) => ({ regex: `^${path}${end}` }));
    const path = fc.oneof(
      pattern,
      regex,
      plain.map((prefix) => ({ prefix })),
      plain.map((equals) => ({ equals })),
    );
    const rules = fc.record(
      { path, method: fc.constantFrom('GET', 'PUT'), query: fc.record({ q: fc.nat(1) }) },
      { requiredKeys: ['path'] },
    );
    const definition = fc.record({ request: rules, priority: fc.constantFrom(5, 5, 1), reply: fc.constant({}) });
    const property = fc.property(
      fc.array(definition, { maxLength: 12 }),
      plain,
      fc.constantFrom('', '?q=0', '?q=1&q=0'),
      (all, sent, query) => {
        const set = new StubSet();
        const stubs = all.map((one) => new Stub(one, { layer: 'added' }));
        stubs.forEach((stub) => set.add(stub));
        const probe = MockRequest.from(request(sent + query));
        const fitting = stubs.filter((stub) => allConditions(stub.rules).every((condition) => condition.holds(probe)));
        assert.equal(set.find(probe), fitting.sort((a, b) => (a.outranks(b) ? -1 : 1))[0]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('pairs unordered array items even when the first choice is wrong', () => {
    const flags = { ignoreArrayOrder: true, ignoreExtra: true };
    assert.equal(jsonFits([{ a: 1 }, { a: 1, b: 2 }], [{ a: 1, b: 2 }, { a: 1 }], flags), true);
    assert.equal(jsonFits([1, 1], [1, 2], flags), false);
  });
});
