import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { call, cleanUpAfterEach, folderWith, onCleanUp, serve } from '../support.js';
import { ask } from './client.js';
import { forms, imported, problemsIn } from './support.js';
import { matchCases, pathOf, replyCases, rootFiles, syntaxAsk, toAsk } from './wiremock-cases.js';

const rootWith = (response: object) =>
  folderWith({ 'mappings/a.json': JSON.stringify({ request: { url: '/a' }, response }) });

describe('a WireMock root', () => {
  cleanUpAfterEach();

  for (const [form, prepare] of Object.entries(forms)) {
    it(`matches, ranks and replies as WireMock does, ${form}`, async () => {
      const { port } = await serve({ fixtures: [await prepare(folderWith(rootFiles))] });
      for (const [name, { hits, misses }] of Object.entries(matchCases)) {
        for (const sent of [...hits, ...misses]) {
          const { status } = await ask(port, toAsk(sent, pathOf(matchCases, name)));
          assert.equal(status, hits.includes(sent) ? 200 : 404, `${name}: ${JSON.stringify(sent)}`);
        }
      }
      for (const [name, [, sent, body]] of Object.entries(replyCases)) {
        const path = pathOf(replyCases, name);
        assert.equal(`${(await ask(port, toAsk(sent, path))).body}`, body.replace('@1', path.split('/')[2]), name);
      }
      const syntax = await ask(port, syntaxAsk);
      assert.equal(`${syntax.body}`, '{"b":1,"123":12345678901234567890,"a":"//"}');
      assert.equal(syntax.headers['content-type'], undefined);
      const bodies = [];
      for (const url of ['/rank/exact', '/rank/first', '/door', '/door', '/door'])
        bodies.push(`${(await ask(port, { url })).body}`);
      assert.deepEqual(bodies, ['newest', 'priority', 'one', 'two', 'three']);
      assert.equal((await ask(port, { url: '/missing-file' })).status, 500);
      assert.equal((await ask(port, { url: '/CONNECTION_RESET_BY_PEER' })).ended, 'ECONNRESET');
    });
  }

  it('refuses what it cannot do, by name and line', async () => {
    const refused = {
      matchesXPath: { request: { bodyPatterns: [{ matchesXPath: '/a' }] } },
      customMatcher: { request: { customMatcher: { name: 'x' } } },
      proxyBaseUrl: { response: { proxyBaseUrl: 'https://api.example.test' } },
      serveEventListeners: { serveEventListeners: [{ name: 'webhook' }] },
      signer: { response: { transformers: ['signer'] } },
      xPath: { response: { body: "{{xPath request.body '/a'}}" } },
      '(?x)': { request: { urlPattern: '/a(?x)b' } },
      'stddev()': { request: { bodyPatterns: [{ matchesJsonPath: '$.a.stddev()' }] } },
      'Did you mean "priority"': { priorty: 1 },
    };
    const text = `{"mappings":[\n${Object.values(refused)
      .map((mapping) => JSON.stringify(mapping))
      .join(',\n')}]}`;
    const problems = (await problemsIn('a.json', text)).split('\n');
    Object.keys(refused).forEach((name, index) => {
      assert.ok(
        problems[index]?.startsWith(`${index + 2} error`) && problems[index].includes(name),
        `${name}: ${problems[index]}`,
      );
    });
  });

  it('passes over no file under mappings/, and takes no payload elsewhere for a fixture', async () => {
    await assert.rejects(
      serve({ fixtures: [folderWith({ 'mappings/payloads/a.json': '[1]' })] }),
      /a\.json:1:1: .*one mapping/,
    );
    const payloads = {
      'mappings/app/a.json': '{"request":{"id":1}}',
      'mappings/app/b.json': '{"log":{"entries":[{"level":1}]}}',
    };
    const server = await serve({ fixtures: [join(folderWith(payloads), 'mappings/app')] });
    assert.match((await call(server, '/')).text, /There are no stubs/);
  });

  it("calls the user's helpers, follows the clock, and freezes testStartDate until a reset", async () => {
    const body = "{{shout 'a'}} {{now offset='2 weeks' format='unix'}} {{testStartDate format='unix'}}";
    const server = await serve({ fixtures: [rootWith({ body })], helpers: { shout: (text: string) => `${text}!` } });
    const read = async () => `${(await ask(server.port, { url: '/a' })).body}`.split(' ');
    const [shouted, now, start] = await read();
    server.clock.advance(3_600_000);
    const [, later, frozen] = await read();
    assert.deepEqual([shouted, frozen], ['a!', start]);
    assert.equal(Math.round((+now - +start) / 3600), 14 * 24);
    assert.equal(Math.round((+later - +now) / 3600), 1);
    server.reset();
    server.clock.advance(3_600_000);
    assert.notEqual((await read())[2], start);
  });

  it('leaves undeclared templates alone when told to', async () => {
    process.env.BACKCOURT_WIREMOCK_TEMPLATES = 'declared';
    onCleanUp(() => delete process.env.BACKCOURT_WIREMOCK_TEMPLATES);
    assert.equal((await call(await serve({ fixtures: [rootWith({ body: '{{name}}' })] }), '/a')).text, '{{name}}');
  });

  it('keeps a templated file name inside __files', async () => {
    const mapping = JSON.stringify({
      request: { urlPath: '/f' },
      response: { bodyFileName: '../__files/{{request.query.f}}' },
    });
    const server = await serve({
      fixtures: [folderWith({ 'mappings/a.json': mapping, '__files/in.txt': 'in', 'out.txt': 'out' })],
    });
    assert.equal((await call(server, '/f?f=in.txt')).text, 'in');
    assert.match((await call(server, '/f?f=../out.txt')).text, /is outside/);
  });

  it('is imported as short YAML, and overwrites nothing unasked', async () => {
    const mapping = {
      request: { method: 'GET', urlPath: '/feed' },
      response: { jsonBody: { items: Array(30).fill({ id: 1 }) } },
    };
    const source = folderWith({ 'shop/mappings/a.json': JSON.stringify(mapping) });
    const out = await imported(source);
    assert.match(
      readFileSync(join(out, 'shop.yaml'), 'utf8'),
      /- request: GET \/feed\n[^]*fixture: shop\/get-feed\.json/,
    );
    assert.match(readFileSync(join(out, 'payloads/shop/get-feed.json'), 'utf8'), /^\{\n {2}"items": \[\n/);
    await assert.rejects(imported(source, { out }), /shop\.yaml exists, so nothing was written/);
    await imported(source, { out, force: true });
    assert.deepEqual(readdirSync(out), ['payloads', 'shop.yaml']);
  });

  it('takes body files over /__admin, and forgets added mappings at any reset', async () => {
    const server = await serve({ fixtures: [rootWith({ body: 'disk' })], admin: true });
    const send = (method: string, path: string, body?: string) => call(server, `/__admin${path}`, { method, body });
    await send('PUT', '/files/new/b.txt', 'uploaded');
    assert.deepEqual((await send('GET', '/files')).json(), ['new/b.txt']);
    assert.equal((await send('PUT', '/files/..%2Fout.txt', 'x')).status, 400);
    await send('POST', '/mappings', '{"priority":9,"response":{"bodyFileName":"new/b.txt"}}');
    const get = (url: string) => ask(server.port, { url });
    assert.deepEqual([`${(await get('/a')).body}`, `${(await get('/b')).body}`], ['disk', 'uploaded']);
    server.reset();
    assert.equal((await get('/b')).status, 404);
    const refusal = await send('POST', '/mappings', '{"request":{"bodyPatterns":[{"equalToXml":"<a/>"}]}}');
    assert.deepEqual(
      [refusal.status, refusal.json().errors[0].source.pointer],
      [422, '/request/bodyPatterns/0/equalToXml'],
    );
    assert.equal((await send('POST', '/recordings/start')).status, 501);
    await send('POST', '/shutdown');
    await server.core.listener.closed;
  });
});
