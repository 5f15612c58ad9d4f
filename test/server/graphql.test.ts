import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { operationOf } from '../../common/graphql/label.js';
import { lintFixtures } from '../../server/fixtures/lint.js';
import { loadFixtures } from '../../server/fixtures/load.js';
import { toNockDefinitions } from '../../server/fixtures/nock/index.js';
import { record } from '../../server/index.js';
import { compileMatch, UnjudgedError } from '../../server/match/route.js';
import { inUrl, notFound, pay, persisted, posted, viewer } from '../support/graphql.js';
import { forms } from './fixtures/support.js';
import { call, cleanUpAfterEach, folderWith, serve, textOf } from './support.js';

const variables = { id: 7, filter: { open: true, tags: ['a'] } };
const upload = new FormData();
upload.set('operations', JSON.stringify({ query: viewer, variables }));
upload.set('0', new Blob(['{"query":"mutation Other { a }"}']), 'a.json');

const ways = {
  JSON: ['/api', posted({ operationName: 'Viewer', variables, query: viewer, onError: 'NULL' })],
  'JSON with the name in the document alone': [
    '/api',
    posted({ query: `# a\nfragment F on A { a } ${viewer}`, variables }),
  ],
  'one of two operations': ['/api', posted({ query: `${pay} ${viewer}`, operationName: 'Viewer', variables })],
  'JSON with a field of its own': ['/api', posted({ query: viewer, variables, client: 'android' })],
  'JSON under a wrong type, with a BOM': [
    '/api',
    posted(`\uFEFF${JSON.stringify({ query: viewer, variables })}`, 'text/plain'),
  ],
  'variables in a string': ['/api', posted({ query: viewer, variables: JSON.stringify(variables) })],
  'application/graphql': [`/api${inUrl({ variables })}`, posted(viewer, 'application/graphql; charset=utf-8')],
  'a form': ['/api', posted(inUrl({ query: viewer, variables }).slice(1), 'application/x-www-form-urlencoded')],
  GET: [`/api${inUrl({ query: viewer, variables })}`],
  'an upload': ['/api', { method: 'POST', body: upload }],
  'a hash with a name': ['/api', posted({ operationName: 'Viewer', variables, ...persisted() })],
  'a hash by GET': [`/api${inUrl({ operationName: 'Viewer', variables, ...persisted() })}`],
  'an id with a name': ['/graphql', posted({ operationName: 'Viewer', variables, id: '12' })],
};

const others = [
  { query: 'red shoes' },
  { query: 'query optimisation {2024}' },
  { query: '{"match":"a"}' },
  { query: { match: { name: 'Viewer' } } },
  { query: '{ a }', amount: 5 },
  { id: 'welcome', variables: { name: 'A' }, operationName: 'Viewer' },
  { documentId: '12' },
  [],
];

describe('GraphQL', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve({ admin: true })));
  const ask = (fields, to = server) => textOf(to, '/graphql', posted(fields));
  const sent = (body, more = {}) => ({
    method: 'POST',
    url: 'http://a.test/search',
    headers: {},
    body: Buffer.from(body),
    ...more,
  });

  for (const [way, [path, init]] of Object.entries(ways)) {
    it(`is matched by name and variables in ${way}`, async () => {
      server.stub({ graphql: { operation: 'Viewer', variables: { filter: { open: true } } } }, { text: 'yes' });
      server.stub({ graphql: { operation: 'Viewer', variables: { id: 8, filter: {} } } }, { text: 'another' });
      server.stub({ graphql: 'Viewer' }, { text: 'any' });
      server.stub({ graphql: 'Pay' }, { text: 'pay' });
      server.stub(path.split('?')[0], { text: 'the path' });
      assert.equal(await textOf(server, path, init), 'yes');
    });
  }

  it('is not seen in a search, nor in any other JSON', () => {
    for (const body of others) assert.equal(operationOf(sent(JSON.stringify(body))), undefined, JSON.stringify(body));
    assert.equal(operationOf({ method: 'GET', url: 'http://a.test/search?query=query+Viewer&id=3' }), undefined);
  });

  it('is read from any body without an error, and within its limits', () => {
    const value = fc.oneof(fc.jsonValue(), fc.constantFrom(viewer, 'Viewer', '{', persisted().extensions));
    const fields = fc.dictionary(fc.constantFrom('query', 'operationName', 'variables', 'extensions', 'id'), value);
    const property = fc.property(fc.oneof(fields, fc.array(fields)), (body) => {
      const label = operationOf(sent(JSON.stringify(body), { url: 'http://a.test/graphql' }));
      assert.match(label ?? '', /^[\w #:.+/=,[\]-]*$/);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
    const fits = compileMatch({ graphql: 'Viewer' });
    const deep = JSON.stringify({ query: `query Viewer ${'{a'.repeat(200_000)}` });
    assert.throws(() => fits(sent(deep, { url: 'http://a.test/graphql' })), /cannot be read/);
    assert.throws(() => fits(sent('{"doc_id":9007199254740993}', { url: 'http://a.test/graphql' })), /cannot be read/);
    assert.throws(() => fits(sent(`{${' '.repeat(17 << 20)}}`)), /over 16 MiB/);
  });

  it('leaves a match unjudged where the operation is not known', () => {
    const fits = compileMatch({ graphql: 'Viewer' });
    const cut = { bodyError: 'The request body was cut.' };
    assert.throws(() => fits(sent('{"que', cut)), UnjudgedError);
    assert.throws(() => fits(sent(JSON.stringify(persisted()))), /#abc without its name/);
    assert.equal(fits(sent('PNG', { ...cut, headers: { 'content-type': 'image/png' } })), false);
  });

  it('refuses a match that would not mean what it says', () => {
    const refuses = (graphql, message) => assert.throws(() => compileMatch({ graphql }), message);
    refuses(viewer, /an operation's name/);
    refuses({ operation: 'query Viewer' }, /an operation's name/);
    refuses({ name: 'Viewer' }, /"name"/);
    refuses({ variables: {} }, /asks nothing of an operation/);
    refuses({ operation: 'Viewer', variables: { id: undefined } }, /variables.id/);
    refuses([], /graphql/);
    const fits = compileMatch({ graphql: { variables: { id: { contains: '7' } } } });
    assert.throws(() => fits(sent(JSON.stringify({ query: viewer, variables }))), /Inside "variables"/);
    assert.throws(() => server.stub({ graphql: 'Viewer' }, { fault: 'ignore-upload' }), /cannot match on the body/);
  });

  it('works in a fixture, with every digit of a variable, and over the admin API', async () => {
    const stub =
      '  - { request: { graphql: { operation: Viewer, variables: { id: 9007199254740993 } } }, reply: { text: long } }\n';
    await server.load(folderWith({ 'a.yaml': `backcourt: 1\nstubs:\n${stub}` }));
    const withId = (id) => ask(`{"query":"${viewer}","variables":{"id":${id}}}`);
    assert.equal(await withId('9007199254740993'), 'long');
    assert.match(await withId('9007199254740992'), /variable id: expected 9007199254740993, got 9007199254740992/);
    const twice = await loadFixtures([folderWith({ 'a.yaml': `backcourt: 1\nstubs:\n${stub}${stub}` })], 'base');
    assert.match(lintFixtures(twice.fixtures)[0].message, /can never match/);

    await call(server, '/__backcourt/stubs', posted({ request: { graphql: 'Pay' }, reply: { text: 'paid' } }));
    assert.equal(await ask({ query: pay }), 'paid');
    const found = await call(server, '/__backcourt/requests/find', posted({ request: { graphql: 'Pay' } }));
    assert.deepEqual(
      found.json().exchanges.map(({ request }) => request.operation),
      ['Pay'],
    );
  });

  it('names the operation or the variable that differs, among many stubs', async () => {
    server.stub({ graphql: { operation: 'Viewer', variables: { id: '7' } } }, {});
    for (let count = 0; count < 60; count++) server.stub({ graphql: `Other${count}` }, {});
    server.stub('GET /feed', {});
    assert.equal(
      await ask({ query: viewer, variables }),
      'No stub answers POST /graphql (Viewer). Closest: GraphQL Viewer with {"id":"7"}\n  variable id: expected "7", got 7\n' +
        "To answer it: backend.stub({ graphql: 'Viewer' }, { json: { data: {} } })\n",
    );
    assert.match(await ask({ query: 'query Viewers { a }', variables }), /operation: expected "Viewer", got "Viewers"/);
  });

  it('asks for the document behind a hash, and holds, awaits and counts the two requests as one', async () => {
    server.stub({ graphql: 'Viewer' }, { text: 'named' });
    const hold = server.hold({ graphql: 'Viewer' });
    const arrived = server.waitForRequest({ graphql: 'Viewer' });
    assert.match(await ask(persisted()), /PersistedQueryNotFound/);
    assert.throws(() => server.journal.find({ graphql: 'Viewer' }), /cannot be told/);
    const reply = ask({ ...persisted(), query: viewer });
    assert.deepEqual([(await hold.arrived).id, (await arrived).id], [2, 2]);
    hold.release();
    assert.equal(await reply, 'named');
    assert.deepEqual(
      [{ graphql: 'Viewer' }, '/graphql'].map((match) => server.journal.find(match).length),
      [1, 2],
    );
    await assert.rejects(server.waitForRequest({ graphql: { hash: 'abc' } }, { count: 2, timeoutMs: 0 }), /1 of 2/);
  });

  it('matches a hash or an id alone, and says so when a name cannot be asked for', async () => {
    server.stub({ graphql: { hash: 'abc' } }, { text: 'hashed' });
    server.stub({ graphql: 'Viewer' }, {});
    assert.deepEqual([await ask(persisted()), await ask({ documentId: 'abc' })], ['hashed', 'hashed']);
    assert.match(await ask({ doc_id: 12 }), /#12 without its name. Match it by "hash"/);
  });

  it('answers a batch by a list, fails it by any of its operations, and never gives it one result', async () => {
    const batch = [{ query: viewer }, { query: pay }];
    server.stub({ graphql: 'Viewer' }, { json: { data: {} } });
    assert.match(await ask(batch), /batch: expected .*, got \["Viewer","Pay"\]\n.*graphql: \[ 'Viewer', 'Pay' \]/);
    server.stub({ graphql: ['Viewer', 'Pay'] }, { text: 'both' });
    assert.equal(await ask(batch), 'both');
    assert.match(await ask(batch.toReversed()), /^No stub/);
    server.intercept({ graphql: 'Pay' }, { status: 500, text: 'failed' });
    assert.equal(await ask(batch), 'failed');
  });

  const traffic = [
    [{ ...persisted(), variables: { id: 1 } }, notFound],
    [{ ...persisted(), query: viewer, variables: { id: 1 } }, 'one'],
    [{ ...persisted(), variables: { id: 1, after: 'x' } }, 'more'],
    [{ query: pay, variables: { id: 1, password: 'hunter2-hunter2' } }, 'paid'],
    [{ query: '{ a }' }, 'a'],
    [{ query: '{ b }' }, 'b'],
    [{ query: 'query Same { a }' }, 'same a'],
    [{ query: 'query Same { b }' }, 'same b'],
    [{ id: '12' }, 'by id'],
    [[{ query: viewer }, { query: pay }], 'batch'],
  ];

  async function assertReplays(fixtures) {
    const replay = await serve({ fixtures: [fixtures] });
    assert.match(await ask(traffic[0][0], replay), /PersistedQueryNotFound/);
    assert.equal(await ask({ ...traffic[2][0], query: viewer }, replay), '"more"');
    for (const [fields, reply] of [traffic[1], ...traffic.slice(3)].toReversed())
      assert.equal(await ask(fields, replay), JSON.stringify(reply));
    const reworded = { query: 'query Viewer { other }', variables: { id: 1 } };
    assert.equal(await textOf(replay, `/graphql${inUrl(reworded)}`), '"one"');
    assert.match(
      await ask({ query: viewer, variables: { id: 1, after: 'y' } }, replay),
      /variable after: expected "x"/,
    );
    return replay;
  }

  it('is recorded operation by operation, without its handshakes and secrets', async () => {
    const [upstream, out] = [await serve(), folderWith({})];
    upstream.stub(
      '/graphql',
      traffic.map(([, json]) => ({ json })),
    );
    const recorder = await record(server, { upstreams: [`api.example.test=${upstream.url()}`], out });
    for (const [fields] of traffic) await ask(fields);
    await recorder.stop();
    assert.doesNotMatch(readFileSync(join(out, 'api-example-test.yaml'), 'utf8'), /hunter2|NotFound|viewer\(/);
    await assertReplays(out);
  });

  for (const [form, prepare] of Object.entries(forms)) {
    it(`is replayed from a HAR file, ${form}, where variables count only if they differ`, async () => {
      const entries = traffic.map(([fields, reply]) => ({
        request: {
          method: 'POST',
          url: 'https://api.example.test/graphql',
          postData: { text: JSON.stringify(fields) },
        },
        response: { status: 200, content: { text: JSON.stringify(reply) } },
      }));
      const replay = await assertReplays(await prepare(folderWith({ 'a.har': JSON.stringify({ log: { entries } }) })));
      assert.equal(await ask({ query: 'query Same { a }', variables: { at: 5 } }, replay), '"same a"');
    });
  }

  it('is exported from a HAR file to nock by its body', async () => {
    const entries = ['{ a }', '{ b }'].map((query) => ({
      request: {
        method: 'POST',
        url: 'https://api.example.test/graphql',
        postData: { text: JSON.stringify({ query }) },
      },
      response: { status: 200, content: { text: query } },
    }));
    const definitions = await toNockDefinitions(folderWith({ 'a.har': JSON.stringify({ log: { entries } }) }));
    assert.deepEqual(
      definitions.map(({ body, response }) => [body, response]),
      [
        [{ query: '{ b }' }, '{ b }'],
        [{ query: '{ a }' }, '{ a }'],
      ],
    );
  });
});
