import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseDocument } from '../../server/fixtures/document.js';
import { loadFixtures } from '../../server/fixtures/load.js';
import { isPlainFixture } from '../../server/fixtures/plain.js';
import { fixtureSchema } from '../../server/fixtures/schema.js';
import { FixtureError } from '../../server/fixtures/problem.js';
import { allProblems } from '../../server/fixtures/summary.js';
import { call, cleanUpAfterEach, folderWith, RawClient, serve, textOf } from './support.js';

const published = JSON.parse(
  readFileSync(new URL('../../server/fixtures/fixture.schema.json', import.meta.url), 'utf8'),
);
const withStubs = (...stubs) => `backcourt: 1\nstubs:\n${stubs.map((stub) => `  - ${stub}\n`).join('')}`;

async function problemsOf(content, name = 'a.yaml') {
  const paths = [join(folderWith({ [name]: content }), name)];
  const problems = allProblems(paths, await loadFixtures(paths, 'base'));
  return problems.map(({ line, column, severity, message }) => `${line}:${column} ${severity} ${message}`).join('\n');
}

describe('fixtures', () => {
  cleanUpAfterEach();

  it('loads a folder by content, with payloads, an issuer and a fallback', async () => {
    const folder = folderWith({
      'api/feed.yml': `${withStubs('{ request: GET /feed, reply: { fixture: feed.json } }')}issuer:\nfallback: { status: 204 }`,
      'api/feed.json': '{ "stubs are not here": 1.50 }',
      'more.json':
        '{ "backcourt": 1, "stubs": [{ "request": "/img", "reply": { "fixture": "a.png", "auth": false } }] }',
      'payloads/a.png': 'png',
      'broken-on-purpose.json': '{ "items": [',
    });
    const server = await serve({ fixtures: [folder] });
    assert.equal(await textOf(server, '/feed'), '{ "stubs are not here": 1.50 }');
    assert.equal((await call(server, '/img')).headers.get('content-type'), 'image/png');
    assert.equal((await call(server, '/.well-known/jwks.json')).json().keys.length, 1);
    assert.equal((await call(server, '/other')).status, 204);
    server.stub('/code', { fixture: 'a.png' });
    assert.equal(await textOf(server, '/code'), 'png');
  });

  const yaml = `# note\n${withStubs('request: get /a?zip=007\n    reply: { status: "201", text: é, headers: { X-Version: 1.10 } }')}`;
  const jsonc =
    '// note\n{ "backcourt": 1, "stubs": [{ "request": "/a", /* why */ "reply": { "status": "201", "text": "é", "headers": { "X-Version": "1.10" } } },] }';
  for (const [saved, content] of Object.entries({
    'comments, a lower-case method and a quoted status': yaml,
    'a BOM and CRLF': `\uFEFF${yaml.replaceAll('\n', '\r\n')}`,
    'UTF-16LE': Buffer.from(`\uFEFF${yaml}`, 'utf16le'),
    'UTF-16BE and no BOM': Buffer.from(yaml, 'utf16le').swap16(),
    'JSON with comments and a trailing comma': `\uFEFF${jsonc}`,
  })) {
    it(`reads a file with ${saved}`, async () => {
      const server = await serve({ fixtures: [folderWith({ 'a.yaml': content })] });
      const { status, text, headers } = await call(server, '/a?zip=007');
      assert.deepEqual([status, text, headers.get('x-version')], [201, 'é', '1.10']);
    });
  }

  it('reports every error of a file, each at its line and column', async () => {
    const problems = await problemsOf(
      withStubs(
        '{ request: /a, reply: { fault: rest, delay: 1 } }',
        '{ request: GET a, reply: { fixture: gone.json } }',
        '{ reply: { status: ok } }',
      ),
    );
    const expected = [
      /^3:36 error The fault "rest" is unknown. Did you mean "reset"\?/,
      /^3:42 error The field "delay" is unknown. Did you mean "delayMs"\?/,
      /^4:16 error The route "GET a" is not understood/,
      /^4:41 error The payload file "gone.json" is not in /,
      /^5:5 error "request" is missing/,
      /^5:24 error "status" must be a number, not "ok"/,
    ];
    assert.equal(problems.split('\n').length, expected.length, problems);
    problems.split('\n').forEach((line, index) => assert.match(line, expected[index]));
  });

  const bomb = Array.from({ length: 9 }, (_, i) => `  l${i + 1}: &l${i + 1} [${Array(9).fill(`*l${i}`)}]\n`).join('');
  for (const [cause, content, message, name] of [
    ['a newer version', 'backcourt: 2\nstubs: 5', /^1:12 error .*version 2 .* Upgrade backcourt.$/],
    ['no version', 'stubs: []', /Start the file with "backcourt: 1"/],
    ['an empty file', '', /The file is empty/],
    ['a tab', 'backcourt: 1\nstubs:\n\t- a', /^3:1 error This is not YAML: Tabs/],
    ['bad JSON', '{ "backcourt": 1\n  "stubs": [] }', /^2:3 error This is not JSON: comma expected/, 'a.json'],
    ['a wrong field in JSON', '{ "backcourt": 1,\n "stubz": [] }', /^2:2 error .*Did you mean "stubs"/, 'a.json'],
    ['Latin-1', Buffer.from('backcourt: 1 # café', 'latin1'), /^1:19 error .*Save the file as UTF-8/],
    ['an unquoted template', withStubs('{ request: /a, reply: { json: {{now}} } }'), /Put the template in quotes/],
    [
      'a broken template',
      withStubs('{ request: /a, reply: { template: true, text: "{{#if" } }'),
      /not valid Handlebars/,
    ],
    [
      'lost digits',
      withStubs('{ request: /a, reply: { json: 12345678901234567890 } }'),
      /too large to keep its digits/,
    ],
    ['deep nesting', `backcourt: 1\nstubs: ${'['.repeat(100_000)}`, /nested more than 100 levels/],
    [
      'deep JSON objects',
      `{"backcourt":1,"stubs":${'{"a":'.repeat(50_000)}1${'}'.repeat(50_001)}`,
      /nested more than 100/,
    ],
    ['an alias loop', 'backcourt: 1\ndefinitions: &a [*a]', /nested more than 100 levels/],
    ['an alias bomb', `backcourt: 1\ndefinitions:\n  l0: &l0 [x]\n${bomb}`, /aliases expand more than 10000 times/],
    ['a huge file', `backcourt: 1\n#${' '.repeat(64 * 1024 * 1024)}`, /over the limit of 64 MiB/],
  ]) {
    it(`names the cause for ${cause}`, async () => assert.match(await problemsOf(content, name), message));
  }

  it('fails only with a located error, whatever the text', () => {
    const piece = fc.constantFrom(
      '{',
      '}',
      '[',
      ']',
      '"a"',
      ':',
      ': ',
      ',',
      '\n',
      '  ',
      '- ',
      '&a',
      '*a',
      '<<',
      '?',
      '!x',
      '//',
      '1',
      '|',
    );
    const property = fc.property(
      fc.array(piece, { maxLength: 12 }),
      fc.constantFrom('a.json', 'a.yaml'),
      (pieces, name) => {
        try {
          assert.ok(parseDocument(name, pieces.join('')).locate(['a', 0]).line >= 1);
        } catch (error) {
          assert.ok(error instanceof FixtureError && error.problems[0].column >= 1, error);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  for (const [why, stubs, message] of [
    [
      'a later twin',
      ['{ request: GET /a/:x, reply: {} }', '{ request: GET /a/:y, reply: {} }'],
      /^3:5 warning GET \/a\/:x can never match: GET \/a\/:y at .*:4:5 wins/,
    ],
    [
      'a wider stub with priority',
      ['{ request: GET /a/b?c=1, reply: {} }', '{ request: /a/*, priority: 1, reply: {} }'],
      /^3:5 warning .*never match/,
    ],
    [
      'a state that nothing reaches',
      ['{ request: /a, state: paid, reply: {} }'],
      /no stub has "paid" as its nextState/,
    ],
    ['braces for a parameter', ['{ request: "/a/{id}", reply: {} }'], /Write a parameter as :name/],
    [
      'a contradiction',
      ['{ request: { query: { a: { absent: true, equals: x } } }, reply: {} }'],
      /both be absent and have a value/,
    ],
  ]) {
    it(`warns of a stub that can never match: ${why}`, async () =>
      assert.match(await problemsOf(withStubs(...stubs)), message));
  }

  it('skips the schema only for files that the schema would pass unchanged', () => {
    const value = fc.constantFrom(0, 1, -1, 1.5, 200, 1000, '', '200', true, null, [], {}, { a: 'b' }, { a: null });
    const names = Object.keys(published.definitions.Reply.properties);
    const reply = fc.dictionary(fc.constantFrom(...names, 'other'), value, { maxKeys: 2, noNullPrototype: true });
    const extra = fc.dictionary(fc.constantFrom('name', 'state', 'request', 'reply'), value, { maxKeys: 1 });
    let plain = 0;
    const property = fc.property(reply, extra, (reply, extra) => {
      const file = { backcourt: 1, stubs: [{ request: '/a', reply, ...extra }] };
      if (isPlainFixture(file) && ++plain) assert.deepEqual(fixtureSchema.parse(file), file);
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
    assert.ok(plain > 100);
  });

  it('does not warn of stubs that only overlap', async () => {
    const stubs = [
      '{ request: /a, reply: {} }',
      '{ request: GET /a, reply: {} }',
      '{ request: GET /a, reply: { times: 1 } }',
    ];
    assert.equal(
      await problemsOf(withStubs(...stubs, '{ request: /b/*, reply: {} }', '{ request: /b/:id, reply: {} }')),
      '',
    );
  });

  it('renders request values, the clock and random values that repeat after a reset', async () => {
    const json =
      "{ id: '{{json (number request.params.id)}}', said: '{{request.json.say}}', at: '{{now format=\"unix\"}}', key: '{{uuid}}' }";
    const folder = folderWith({
      'a.yaml': withStubs(
        `{ request: /p/:id, reply: { template: true, headers: { X-Q: '{{request.query.q}}' }, json: ${json} } }`,
      ),
    });
    const server = await serve({ fixtures: [folder] });
    server.clock.advance(86_400_000);
    const reply = await call(server, '/p/7?q=x', { method: 'POST', body: JSON.stringify({ say: '"{{uuid}}" <b>' }) });
    const { id, said, at, key } = reply.json();
    assert.deepEqual([id, said, reply.headers.get('x-q')], [7, '"{{uuid}}" <b>', 'x']);
    assert.ok(at * 1000 > Date.now() + 86_000_000);
    assert.notEqual((await call(server, '/p/7')).json().key, key);
    server.reset();
    assert.ok((await RawClient.to(server).last('GET /p/7')).includes(key));
  });

  it('keeps a request value from breaking a header or a JSON payload', async () => {
    const server = await serve({ payloadDir: folderWith({ 'a.json': '{"said":{{json request.query.q}}}' }) });
    server.stub('/header', { template: true, headers: { 'X-Q': '{{request.query.q}}' } });
    server.stub('/file', { template: true, fixture: 'a.json' });
    const { status, headers } = await call(server, '/header?q=a%0D%0AX-Evil:%201');
    assert.deepEqual([status, headers.get('x-evil')], [500, null]);
    assert.deepEqual((await call(server, '/file?q=%22')).json(), { said: '"' });
  });

  it('reads no file outside its folder, by name, by link or by request', async () => {
    const outer = folderWith({ 'private.txt': 'private words', 'inner/ok.txt': 'ok' });
    symlinkSync(join(outer, 'private.txt'), join(outer, 'inner', 'link.txt'));
    const server = await serve({ payloadDir: join(outer, 'inner') });
    server.stub('/f/:name', { template: true, fixture: '{{request.params.name}}' });
    assert.equal(await textOf(server, '/f/ok.txt'), 'ok');
    for (const fixture of ['../private.txt', '..\\private.txt', join(outer, 'private.txt'), 'link.txt']) {
      assert.throws(() => server.stub('/a', { fixture }), /is outside/);
      assert.match(await textOf(server, `/f/${encodeURIComponent(fixture)}`), /is outside/);
    }
  });
});
