import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { decodeJwt } from 'jose';
import { record } from '../../server/index.js';
import { Secrets } from '../../server/record/secrets.js';
import { call, cleanUpAfterEach, folderWith, RawClient, serve, textOf, tunnel } from './support.js';

function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(
    paths.map((path) => [relative(folder, path).replaceAll('\\', '/'), readFileSync(path, 'latin1')]),
  );
}

describe('recording', () => {
  let upstream, server, out;
  cleanUpAfterEach();
  beforeEach(async () => {
    [upstream, server, out] = [await serve(), await serve(), folderWith({})];
  });
  const start = (options) => record(server, { upstreams: [`api.example.test=${upstream.url()}`], out, ...options });
  const replay = () => serve({ fixtures: [out] });
  const post = (to, path, body, type = 'application/json') =>
    call(to, path, {
      method: 'POST',
      headers: { 'content-type': type },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  const feed = `{"id":12345678901234567890,"price":1.50,"text":"${'words '.repeat(40)}"}`;

  it('writes readable fixtures that answer as the upstream did', async () => {
    const image = Buffer.from([0x89, 0xff, 0, 1]);
    const headers = { 'Content-Type': 'application/json', 'X-Request-Id': '7' };
    upstream.stub('/feed', { text: feed, headers, gzip: 'always', revalidate: 'etag' });
    upstream.stub('/a.png', { bytes: image, contentType: 'image/png' });
    upstream.stub('/job', [{ status: 202, times: 2 }, { text: 'done' }]);
    const recorder = await start();
    assert.equal(await textOf(server, '/feed?page=1', { headers: { 'if-none-match': '*' } }), feed);
    for (const path of ['/job', '/a.png', '/job', '/job', '/job']) await call(server, path);
    assert.deepEqual(await recorder.stop(), {
      files: [join(out, 'api-example-test.yaml')],
      requests: 6,
      stubs: 3,
      secrets: 0,
    });

    const { 'api-example-test.yaml': yaml, ...payloads } = filesIn(out);
    assert.deepEqual(Object.keys(payloads), [
      'payloads/api-example-test/get-a.png',
      'payloads/api-example-test/get-feed.json',
    ]);
    assert.match(Object.values(payloads)[1], /^\{\n {2}"id": 12345678901234567890,\n {2}"price": 1.50,/);
    assert.doesNotMatch(yaml, /Date|Request-Id|Content-Encoding|Content-Length/);
    const again = await replay();
    const reply = await call(again, '/feed?page=1');
    assert.equal(reply.text, feed);
    assert.equal(
      (await call(again, '/feed?page=1', { headers: { 'if-none-match': reply.headers.get('etag') } })).status,
      304,
    );
    assert.ok(image.equals(Buffer.from(await (await fetch(again.url('/a.png'))).arrayBuffer())));
    const statuses = [];
    for (const path of ['/job', '/job', '/job', '/job', '/job', '/feed?page=2', '/job?x'])
      statuses.push((await call(again, path)).status);
    assert.deepEqual(statuses, [202, 202, 200, 200, 200, 404, 404]);
  });

  it('writes the same files whatever the order of the requests', async () => {
    upstream.stub('*', ({ url }) => ({ text: url.repeat(20) }));
    const paths = ['/b', '/a?x=1&y=2', '/a?x=2', '/a*b'];
    const recordings = [];
    for (const order of [paths, paths.toReversed()]) {
      const recorder = await start({ force: true });
      for (const path of order) await call(server, path);
      await recorder.stop();
      recordings.push(filesIn(out));
    }
    assert.deepEqual(recordings[0], recordings[1]);
    assert.equal((await call(await replay(), '/aXb')).status, 404);
  });

  it('passes traffic on to the named hosts, and to no other', async () => {
    const other = await serve();
    upstream.stub('*', { text: 'real' });
    const recorder = await start();
    assert.match(await (await tunnel(server, 'api.example.test')).last('GET /a', ['Host: api.example.test']), /real$/);
    for (const url of [other.url('/a'), 'http://api.example.test:81/a', 'http://api.example.test.other.test/a']) {
      assert.match(await RawClient.to(server).last(`GET ${url}`), /^HTTP\/1.1 404/);
    }
    upstream.stub('/moved', { status: 302, headers: { Location: other.url('/a') } });
    assert.match(await RawClient.to(server).last('GET http://api.example.test/moved'), /^HTTP\/1.1 302/);
    assert.deepEqual(
      [(await recorder.stop()).requests, upstream.journal.entries().length, other.journal.entries()],
      [2, 2, []],
    );
  });

  it('keeps two upstreams apart', async () => {
    const second = await serve();
    upstream.stub('*', { text: 'first' });
    second.stub('*', { text: 'second' });
    const recorder = await start({ upstreams: [upstream.url(), second.url()] });
    const both = (via) =>
      Promise.all(
        [upstream, second].map(async (to) => (await RawClient.to(via).last(`GET ${to.url('/a')}`)).split('\n').at(-1)),
      );
    assert.deepEqual(await both(server), ['first', 'second']);
    assert.equal((await recorder.stop()).files.length, 2);
    assert.deepEqual(await both(await replay()), ['first', 'second']);
  });

  it('replaces secrets wherever they turn up, and the replay still matches', async () => {
    upstream.issuer();
    upstream.stub('/start', {
      json: { t: 'innocent-looking-1', pad: 'x'.repeat(300) },
      headers: { 'Set-Cookie': ['sid=c00kie-value; HttpOnly'] },
    });
    upstream.stub('/me', {
      auth: true,
      json: { nextPageToken: 'page2', token_type: 'kept', link: '/f?sig=s1gned-url&n=1' },
    });
    upstream.stub('/files/:key', ({ params }) => ({ text: `file for ${params.key}` }));
    upstream.stub('/pin', { json: { ok: true } });
    const journey = async (to, password) => {
      const { t } = (await call(to, '/start')).json();
      const tokens = (
        await post(to, '/oauth/token', `username=reader&password=${password}`, 'application/x-www-form-urlencoded')
      ).json();
      const me = await call(to, `/me?api_key=k3y-${password}`, {
        headers: { authorization: `Bearer ${tokens.access_token}` },
      });
      const file = await call(to, `/files/${t}`, { headers: { 'x-session-token': t } });
      const pin = await post(to, '/pin', { user: { pin: 987654, password }, note: 'hello' });
      const renewed = await post(to, '/oauth/token', { refresh_token: tokens.refresh_token });
      assert.deepEqual(
        [me, file, pin, renewed].map(({ status }) => status),
        [200, 200, 200, 200],
      );
      return tokens;
    };
    const recorder = await start();
    const real = await journey(server, 'hunter2');
    await recorder.stop();
    const written = JSON.stringify(filesIn(out));
    for (const secret of [
      'hunter2',
      'k3y-',
      '987654',
      'c00kie',
      's1gned',
      'innocent',
      real.access_token,
      real.refresh_token,
    ]) {
      assert.ok(!written.includes(secret), `${secret} is in ${written}`);
    }
    assert.match(written, /page2.*kept/);
    const again = await replay();
    assert.ok(decodeJwt((await journey(again, 'another')).access_token).exp > Date.now() / 1000);
    assert.equal((await post(again, '/pin', { user: { pin: 1, password: 'x' }, note: 'other' })).status, 404);
  });

  it('leaves no secret in JSON, and nothing else changed, whatever its shape', () => {
    const around = fc.array(fc.constantFrom('list', 'data', 'user'), { maxLength: 4 });
    const name = fc.constantFrom('accessToken', 'PASSWORD', 'client_secret', 'x-api-key');
    const property = fc.property(around, name, fc.string({ unit: 'grapheme' }), (keys, name, text) => {
      const wrap = (value) =>
        keys.reduce((inner, key) => (key === 'list' ? [1.5, inner] : { [key]: inner, n: null }), { [name]: value });
      const cleaned = new Secrets().body(Buffer.from(JSON.stringify(wrap(`s${text}`), null, 1))).toString();
      assert.equal(cleaned, JSON.stringify(wrap(/redacted-[\w-]+/.exec(cleaned)[0]), null, 1));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('replaces what syntax marks off as a secret, and leaves scripts and prose whole', () => {
    const clean = (text) => new Secrets().text(text);
    assert.equal(clean('ftp://me:pa55-word@a.test/ pa55-word'), 'ftp://me:redacted-password@a.test/ redacted-password');
    assert.equal(clean('/a?pin=a+b%26c12 "a b&c12"'), '/a?pin=redacted-pin "redacted-pin"');
    for (const text of ['const token = readToken();', 'Send Bearer <token> first.', 'Basic JavaScript'])
      assert.equal(clean(text), text);
  });

  it('takes names to ignore, redact and keep', async () => {
    upstream.stub('*', { json: { iban: 'XX00', token: 'ETH' } });
    const recorder = await start({ ignore: ['ts'], redact: ['iban'], keep: ['token'] });
    await post(server, '/a?ts=1', { ts: 1, q: 'a' });
    await recorder.stop();
    assert.deepEqual((await post(await replay(), '/a?ts=2', { ts: 2, q: 'a' })).json(), {
      iban: 'redacted-iban',
      token: 'ETH',
    });
  });

  it('records only what no stub answers, through a reset, and overwrites nothing unasked', async () => {
    const mine = 'backcourt: 1\nstubs: [{ request: /old, reply: { text: mine } }]\nfallback: {}';
    out = folderWith({ 'api-example-test.yaml': mine });
    upstream.stub('*', { text: 'real' });
    server = await replay();
    await assert.rejects(start(), /api-example-test.yaml is already there. Use --missing/);
    const recorder = await start({ missing: true });
    server.reset();
    assert.deepEqual([await textOf(server, '/old'), await textOf(server, '/new')], ['mine', 'real']);
    assert.equal((await recorder.stop()).requests, 1);
    assert.equal(filesIn(out)['api-example-test.yaml'], mine);
    assert.equal(await textOf(await replay(), '/new'), 'real');
  });

  it('answers 502 and records nothing when the upstream fails, is not trusted, or is the server itself', async () => {
    upstream.stub('*', { text: 'half a body', fault: 'truncate' });
    for (const [origin, reason] of [
      [upstream.url(), /aborted/],
      [upstream.url().replace('http', 'https'), /NODE_EXTRA_CA_CERTS/],
      [server.url(), /it is this server itself/],
    ]) {
      const recorder = await start({ upstreams: [origin] });
      const { status, text } = await call(server, '/a');
      assert.deepEqual([status, (await recorder.stop()).requests, filesIn(out)], [502, 0, {}]);
      assert.match(text, reason);
    }
  });
});
