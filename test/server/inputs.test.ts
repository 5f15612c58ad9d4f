import assert from 'node:assert/strict';
import { expect } from 'expect-webdriverio';
import { show } from '../../common/show.js';
import { interceptWithNock, toNockDefinitions } from '../../server/fixtures/nock/index.js';
import { record, startServer } from '../../server/index.js';
import { compileMatch, compileRoute, describeMatch } from '../../server/match/route.js';
import { MockRequest } from '../../server/model/request.js';
import { call, cleanUpAfterEach, folderWith, serve, textOf } from './support.js';

const refusal = (message) => ({ name: 'InputError', message });
const request = (body, target = '/a') => ({ method: 'POST', url: `http://a.test${target}`, body: Buffer.from(body) });

describe('what the server is given', () => {
  cleanUpAfterEach();

  for (const [match, message] of [
    ['POST /posts/{id}/cheers', /at "\{id\}". Write a parameter as :name/],
    ['POST /posts/<int:id>', /as :name/],
    ['POST /posts/${id}', /as :name/],
    ['POST /posts/[id]', /as :name/],
    ['POST /posts/%s', /as :name/],
    ['POST /posts/:post-id', /only letters/],
    ['POST /posts/:id?', /no optional parts/],
    ['POST /**/cheers', /within one segment/],
    ['**/cheers', /One \* stands/],
    ['GET/feed', /Write it as "GET \/feed"/],
    ['GET posts/:id', /names the host "posts"/],
    ['GTE /feed', /Did you mean "GET"/],
    ['GET /feed#top', /never send/],
    ['GET /feed?a=1#top', /never send/],
    ['GET /feed?page=*', /absent: false/],
    [/POST \/pay/, /sees only the path/],
    [{ url: '/pay/:id' }, /A url is literal/],
    ['GET /feed?select=*&page=*', /at "\*"/],
    ['GET /feed HTTP/1.1', /one path/],
    ['GET //feed', /one slash/],
    ['GET /posts/\\d+', /give a RegExp/],
    ['GET /posts/.*', /give a RegExp/],
    ['GET /(feed|news)', /give a RegExp/],
    ['^/feed$', /not understood/],
    ['', /not understood/],
    [undefined, /The match is missing/],
    [['GET /a'], /must be a route/],
    [{}, /write "\*"/],
    [{ headers: {}, exactQuery: false }, /asks nothing/],
    [{ route: undefined }, /"route" is undefined/],
    [{ route: '/a', json: undefined }, /"json" is undefined/],
    [{ rout: '/a' }, /Did you mean "route"/],
    [{ scheme: 'htps' }, /Did you mean "https"/],
    [{ port: '80' }, /whole number/],
    [{ method: [] }, /one or more/],
    [{ host: 'https://a.test' }, /only the name/],
    [{ host: 'a.test:8080' }, /only the name/],
    [{ host: { equals: 'A.test' } }, /lower case/],
    [{ host: '' }, /is empty/],
    [{ site: 'https://a.test' }, /Write it as/],
    [{ url: 'https://a.test/feed' }, /sees only the path and query/],
    [/^https:\/\/a.test\/feed/, /sees only the path/],
    [{ path: { contains: '?page' } }, /sees only the path/],
    [{ path: '/posts/{id}' }, /as :name/],
    [{ route: '/posts/:id', params: { Id: 1 } }, /Did you mean "id"/],
    [{ headers: { 'Authorization:': 'a' } }, /No header/],
    [{ headers: { 'X-Backcourt-Attempt': '1' } }, /hidden from matching/],
    [{ headers: { a: undefined } }, /"headers.a" is missing/],
    [{ headers: new Map([['a', 'b']]) }, /a map of names/],
    [{ query: new URLSearchParams('a=b') }, /a map of names/],
    [{ query: expect.objectContaining({ a: 'b' }) }, /a map of names/],
    [{ query: { a: () => true } }, /not a function/],
    [{ query: { a: NaN } }, /not NaN/],
    [{ query: { a: 2 ** 53 } }, /a bigint/],
    [{ query: { a: {} } }, /fits anything/],
    [{ query: { a: { equals: undefined } } }, /is undefined/],
    [{ query: { a: { absent: 'true' } } }, /true or false/],
    [{ query: { a: { absent: true, equals: 1 } } }, /both be absent/],
    [{ query: { a: { includes: ['a'], exactly: ['b'] } } }, /Keep one/],
    [{ body: { all: [] } }, /is empty/],
    [{ body: { not: { any: [] } } }, /is empty/],
    [{ body: { contains: '' } }, /is empty/],
    [{ body: { ignoreCase: true, any: ['a'] } }, /needs equals or/],
    [{ body: { ignoreExtra: true } }, /needs json/],
    [{ multipart: [{}] }, /nothing of a part/],
    [{ json: { id: undefined } }, /"json.id" is missing/],
    [{ json: { at: new Date(0) } }, /"json.at" must be JSON/],
    [{ json: { tags: new Set(['a']) } }, /must be JSON/],
    [{ json: Promise.resolve({}) }, /not a promise/],
    [{ json: [new (class Hidden {})()] }, /must be JSON/],
    [{ json: { id: 2 ** 53 } }, /a bigint/],
    [{ json: '{"a":1}' }, /Give the object itself/],
    [{ json: { a: '${json-unit.any-strng}' } }, /Did you mean "any-string"/],
    [{ json: { a: '${json-unit.regex}(' } }, /not valid/],
    [{ json: expect.objectContaining({ a: undefined }) }, /is missing/],
    [{ json: expect.objectContaining({ a: /b/ }) }, /stringMatching/],
    [{ body: expect.stringMatching(/a/g) }, /without the flags/],
  ]) {
    it(`refuses the match ${show(match)}`, () => {
      assert.throws(() => compileMatch(match), refusal(message));
      assert.throws(() => describeMatch(match), refusal(message));
    });
  }

  it('checks a match wherever one is taken', async () => {
    const server = await serve({ admin: true });
    const route = '/posts/{id}';
    for (const method of ['stub', 'intercept']) assert.throws(() => server[method](route, {}), /as :name/);
    assert.throws(() => server.hold(route), /as :name/);
    assert.throws(() => server.journal.find(route), /as :name/);
    assert.throws(() => compileRoute({ route: '/a' }), refusal(/must be text/));
    const body = JSON.stringify({ request: route, reply: {} });
    assert.match(await textOf(server, '/__backcourt/stubs', { method: 'POST', body }), /as :name/);
  });

  it("still reads a file's braces and stars as they were meant, and WireMock's empty pattern", async () => {
    const stubs = ['/a/{id}', '/**/b'].map((request) => ({ request, reply: { text: request } }));
    const server = await serve({
      admin: true,
      fixtures: [folderWith({ 'a.json': JSON.stringify({ backcourt: 1, stubs }) })],
    });
    assert.deepEqual([await textOf(server, '/a/{id}'), await textOf(server, '/x/b')], ['/a/{id}', '/**/b']);
    assert.equal((await call(server, '/__admin/requests/count', { method: 'POST', body: '{}' })).json().count, 2);
    assert.equal((await call(server, '/__admin/requests?since=yesterday')).status, 400);
    assert.equal((await call(server, '/__admin/requests?limit=all')).status, 422);
  });

  const id = 9007199254740993n;
  for (const [match, fit, miss] of [
    ['post  /Items(1)/$count/** ', request('', '/Items(1)/$count/a/b'), request('')],
    [{ host: 'A.test', query: { at: {} }, exactQuery: true }, request('', '/a?at=1'), request('', '/a?b=1')],
    [{ path: /(?<id>\d+)/g, params: { id: 7 } }, request('', '/7'), request('', '/8')],
    [{ json: { id } }, request(`{"id":${id}}`), request(`{"id":${id - 1n}}`)],
    [{ json: { price: 0.1, n: 1 } }, request('\uFEFF{"price":0.10000000000000001,"n":1.0}'), request('{"price":0.1}')],
    [{ body: { jsonPath: '$.id', value: id } }, request(`{"id":${id}}`), request(`{"id":${id - 1n}}`)],
    [{ json: { id: expect.any(Number) } }, request(`{"id":${id}}`), request('{"id":"1"}')],
    [{ json: expect.objectContaining({ q: 'a' }) }, request('{"q":"a","b":1}'), request('{"q":"b"}')],
    [{ json: expect.not.arrayContaining([1]) }, request('[2]'), request('not JSON')],
    [
      { json: [{ a: expect.anything(), b: expect.closeTo(0.3) }] },
      request('[{"a":0,"b":0.301}]'),
      request('[{"b":0.3}]'),
    ],
    [{ body: expect.not.objectContaining({ q: 'a' }) }, request('{"q":"b"}'), request('{"q":"a"}')],
    [{ body: { not: expect.stringMatching(/^a/) } }, request('ba'), request('ab')],
    [{ path: expect.stringContaining('feed') }, request('', '/a/feed'), request('')],
    [{ query: { n: expect.any(Number) } }, request('', '/a?n=2'), request('', '/a?n=two')],
    [{ query: { n: expect.oneOf('1', '2') } }, request('', '/a?n=2'), request('', '/a?n=3')],
    [{ query: { t: expect.arrayContaining(['x', 'y']) } }, request('', '/a?t=y&t=x'), request('', '/a?t=x')],
  ]) {
    it(`gives ${show(match)} its plain meaning, in a claim and in a stub`, async () => {
      assert.deepEqual([fit, fit, miss].map(compileMatch(match)), [true, true, false]);
      const server = await serve();
      server.stub(match, {});
      const answer = ({ url, body }) =>
        server.core.dispatch.stubs.find(MockRequest.from({ method: 'POST', url, body })) !== undefined;
      assert.deepEqual([fit, miss].map(answer), [true, false]);
    });
  }

  it('does not let a JSONPath filter take one long id for another', () => {
    const test = compileMatch({ body: { jsonPath: `$[?@.id == ${id}]` } });
    assert.equal(test(request(`[{"id":${id}}]`)), true);
    assert.throws(() => test(request(`[{"id":${id - 1n}}]`)), { name: 'UnjudgedError' });
  });

  it('does not say no for a rule inside json, unless the body has an object in its place', () => {
    const test = compileMatch({ json: { q: { contains: 'a' } } });
    assert.deepEqual(
      ['{"q":{"contains":"a"}}', '{"q":{"contains":"b"}}'].map((body) => test(request(body))),
      [true, false],
    );
    assert.throws(() => test(request('{"q":"abc"}')), /is data and not a rule/);
  });

  it('describes an asymmetric matcher in a stub and in a miss', async () => {
    const server = await serve({ admin: true });
    server.stub({ route: 'POST /a', json: expect.objectContaining({ q: expect.any(String) }) }, {});
    const shown = 'ObjectContaining({"q":Any(String)})';
    const [first, second] = (await textOf(server, '/a', { method: 'POST', body: '1' })).split('\n');
    assert.equal(first, `No stub answers POST /a. Closest: POST /a (with json: ${shown})`);
    assert.equal(second, `  JSON body: expected ${shown}, got "1"`);
    assert.equal((await call(server, '/__backcourt/stubs')).json().stubs[0].request.json, shown);
  });

  for (const [act, message] of [
    [() => startServer({ journal: { maxEntry: 5 } }), /Did you mean "maxEntries"/],
    [() => startServer({ admin: { tokn: 'a' } }), /Did you mean "token"/],
    [() => startServer({ admin: 'false' }), /"admin" must be/],
    [() => startServer({ fixtures: 'fixtures' }), /must be a list/],
    [() => startServer({ port: '8080' }), /whole number/],
    [(server) => server.stub('/a', { json: Promise.resolve(1) }), /not a promise/],
    [(server) => server.stub('/a', { json: { n: NaN } }), /"json.n" must be JSON/],
    [(server) => server.stub('/a', { fault: { kind: 'truncate', afterByte: 1 } }), /Did you mean "afterBytes"/],
    [(server) => server.stub('/a', { gzip: 'allways' }), /Did you mean "always"/],
    [(server) => server.stub('/a', {}, { auth: { scopes: 'admin' } }), /Did you mean "scope"/],
    [(server) => server.stub('/a', {}, { priority: '1' }), /must be a number/],
    [(server) => server.intercept('/a', {}, { times: 1 }), /no further argument/],
    [(server) => server.enqueue(() => ({ status: 500 })), /not a function/],
    [(server) => server.enqueue(undefined), /is missing/],
    [(server) => server.hold('/a').release(null), /not null/],
    [(server) => server.use('api', () => {}), /starts with/],
    [(server) => server.load(['a']), /some text/],
    [(server) => server.setState(), /is missing/],
    [(server) => server.setOffline(), /true or false/],
    [(server) => server.on('exchanges', () => {}), /Did you mean "exchange"/],
    [(server) => server.issuer({ users: { ann: { secrets: 'a' } } }), /Did you mean "secret"/],
    [(server) => server.issuer({ accessTokenSeconds: '60' }), /whole number/],
    [(server) => server.issuer().expireTokens('acess'), /Did you mean "access"/],
    [(server) => server.issuer().rejectTokens(), /is missing/],
    [(server) => server.issuer().issue('ann', { scopes: 'a' }), /Did you mean "scope"/],
    [
      (server) => record(server, { upstreams: [server.url()], out: folderWith({}), keepSecrets: 'no' }),
      /true or false/,
    ],
    [() => interceptWithNock('a.yaml', { origins: [] }), /Did you mean "origin"/],
    [() => toNockDefinitions('a.yaml', { repeat: 0 }), /from 1/],
  ]) {
    it(`refuses ${String(act).replace(/^.*?=>\s*/, '')}`, async () => {
      const server = await serve();
      await assert.rejects(async () => act(server), refusal(message));
    });
  }

  it('keeps the default of an issuer option that is undefined', async () => {
    const server = await serve();
    assert.equal((await server.issuer({ accessTokenSeconds: undefined }).issue('ann')).expires_in, 3600);
  });
});
