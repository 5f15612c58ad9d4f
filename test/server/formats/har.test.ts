import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { limits } from '../../../server/limits.js';
import { call, cleanUpAfterEach, folderWith, serve } from '../support.js';
import { ask, type Ask } from './client.js';
import { forms, imported, problemsIn } from './support.js';

const site = 'https://api.example.test';

function entry(
  line: string,
  text: string | undefined,
  { second = 0, status = 200, headers = {}, postData = {}, content = {} } = {},
) {
  const [method, url] = line.split(' ');
  return {
    startedDateTime: `2024-05-01T10:00:0${second}Z`,
    request: { method, url: url.startsWith('/') ? site + url : url, headers: [[':path', url]], postData },
    response: {
      status,
      headers: Object.entries(headers).map(([name, value]) => ({ name, value })),
      content: { text, ...content },
    },
  };
}

const harOf = (...entries: object[]) =>
  `{"log":{"entries":[\n${entries.map((one) => JSON.stringify(one)).join(',\n')}]}}`;

const session = harOf(
  entry('GET /feed?a=1&b=2', 'second', { second: 2 }),
  entry('GET /feed?b=2&a=1', 'first', {
    headers: { 'Content-Encoding': 'br', 'Content-Length': '99', ':status': '200', Vary: 'A\nB' },
  }),
  entry('GET https://cdn.example.test/a:b*', 'AP8=', { content: { encoding: 'base64', size: 0 } }),
  entry('POST /search', 'cats', { postData: { text: '{"q":"cat","n":1}' } }),
  entry('POST /search', 'dogs', { postData: { params: [{ name: 'q', value: 'dog' }] } }),
  entry('POST /login', 'in', { postData: { text: 'at=1' }, headers: { 'Set-Cookie': 's=1' } }),
  entry('GET /cached', 'kept', { status: 304, headers: { ETag: '"v1"' } }),
  entry('HEAD /big', '', { headers: { 'Content-Length': '500' } }),
  entry('GET /latin', 'é', { headers: { 'Content-Type': 'text/plain; charset=ISO-8859-1' } }),
);

describe('a HAR file', () => {
  cleanUpAfterEach();

  for (const [form, prepare] of Object.entries(forms)) {
    it(`is replayed, ${form}`, async () => {
      const { port } = await serve({ fixtures: [await prepare(folderWith({ 'a.json': `\ufeff${session}` }))] });
      const send = (url: string, rest: Partial<Ask> = {}) =>
        ask(port, { url: url.startsWith('/') ? site + url : url, ...rest });
      const first = await send('/feed?a=1&b=2');
      assert.deepEqual(
        [`${first.body}`, first.headers.vary, first.headers['content-encoding']],
        ['first', ['A', 'B'], undefined],
      );
      assert.equal(`${(await send('/feed?b=2&a=1')).body}`, 'second');
      assert.equal(`${(await ask(port, { url: '/feed?a=1&b=2', headers: { Host: '10.0.2.2' } })).body}`, 'second');
      for (const url of ['/feed?a=1', '/feed?a=1&b=2&c', '/a:b*', 'https://cdn.example.test/a:bc'])
        assert.equal((await send(url)).status, 404, url);
      assert.deepEqual((await send('https://cdn.example.test/a:b*')).body, Buffer.of(0, 255));
      assert.equal(`${(await send('/search', { method: 'POST', body: '{"n":1,"q":"cat"}' })).body}`, 'cats');
      assert.equal(`${(await send('/search', { method: 'POST', body: 'q=dog' })).body}`, 'dogs');
      const login = await send('/login', { method: 'POST', body: 'at=2' });
      assert.deepEqual(
        [`${login.body}`, login.headers['set-cookie']],
        ['in', form === 'imported' ? undefined : ['s=1']],
      );
      assert.equal(`${(await send('/cached')).body}`, 'kept');
      assert.equal((await send('/cached', { headers: { 'If-None-Match': '"v1"' } })).status, 304);
      assert.deepEqual((await send('/big', { method: 'HEAD' })).headers['content-length'], ['500']);
      assert.deepEqual((await send('/latin')).body, Buffer.of(0xe9));
    });
  }

  it('is read under zlib and in UTF-16, and imported for one host', async () => {
    for (const files of [{ 'a.zhar': deflateSync(session) }, { 'a.har': Buffer.from(`\ufeff${session}`, 'utf16le') }]) {
      const server = await serve({ fixtures: [await imported(folderWith(files), { host: ['cdn.example.test'] })] });
      assert.deepEqual([(await call(server, '/a:b*')).status, (await call(server, '/cached')).status], [200, 404]);
    }
  });

  it('tells of each entry that it skips or cannot read', async () => {
    const odd = [
      entry('GET /x', undefined, { status: 0 }),
      entry('CONNECT /', ''),
      entry('GET wss://a.test/', ''),
      entry('GET /y', undefined),
      {},
    ];
    const problems = await problemsIn('a.har', harOf(...odd));
    assert.match(
      problems,
      /^2 warning: Entry 1: .*no reply came.*\n3 .*tunnel.*\n4 .*WebSockets.*\n5 .*not hold the body.*\n6 error: Entry 5: "method" is missing/,
    );
    assert.match(await problemsIn('a.har', session.slice(0, -40)), /^10 error: This is not JSON/);
  });

  it('is refused past the limit without being read', async () => {
    const file = join(folderWith({ 'a.har': session }), 'a.har');
    truncateSync(file, limits.harFileBytes + 1);
    await assert.rejects(serve({ fixtures: [file] }), /over the limit of 512 MiB/);
  });

  it('comes out of a journal, and replays it', async () => {
    const server = await serve({ admin: true });
    server.stub('POST /up', { bytes: Buffer.of(0, 255), gzip: true });
    server.stub('GET /drop', { fault: 'close' });
    await call(server, '/up?a=1', { method: 'POST', body: 'hi' });
    await ask(server.port, { url: '/drop' });
    const har = await call(server, '/__backcourt/journal.har');
    const [up, drop] = har.json().log.entries;
    assert.deepEqual(
      [up.request.postData.text, up.response.content.text, drop.response._error],
      ['hi', 'AP8=', 'fault close'],
    );
    const { port } = await serve({ fixtures: [folderWith({ 'a.har': har.text })] });
    assert.deepEqual(
      (await ask(port, { method: 'POST', url: '/up?a=1', headers: { Host: 'localhost' } })).body,
      Buffer.of(0, 255),
    );
  });
});
