import assert from 'node:assert/strict';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { readContract } from '../../../server/contract/index.js';
import { cleanUpAfterEach } from '../support.js';
import { contractFile, integer, json, list, object, text, under } from './support.js';

async function variantsOf(responses, reply) {
  const { server, send } = await under({ '/a': { get: { responses } } });
  server.stub('GET /a', reply);
  return server.core.contract.variantsOf(await send('GET /a'));
}

describe('the replies that a contract allows in place of the real one', () => {
  cleanUpAfterEach();
  const post = object({ id: integer, note: { ...text, nullable: true }, tags: list(text), extra: {} }, ['id', 'tags']);
  const feed = { 200: json(object({ posts: { ...list(post), minItems: 1 }, next: text }, ['posts'])) };
  const first = { id: 1, tags: ['a'], extra: [1], undeclared: 1 };

  it('change what is optional, nullable or a list, a depth at a time, and nothing that is not described', async () => {
    const reply = { json: { posts: [{ ...first, note: 'x' }], next: 'p2' }, headers: { Link: '<p2>', ETag: '"1"' } };
    const variants = await variantsOf(feed, reply);
    assert.deepEqual(
      variants.map(({ kind, label, reply }) => [kind, label, reply.json]),
      [
        ['optional-missing', 'without next', { posts: reply.json.posts }],
        ['optional-missing', 'without posts[].note', { posts: [first], next: 'p2' }],
        ['nulls', 'with null for posts[].note', { posts: [{ ...first, note: null }], next: 'p2' }],
        [
          'empty-lists',
          'with an empty list for posts[].tags',
          { posts: [{ ...first, note: 'x', tags: [] }], next: 'p2' },
        ],
      ],
    );
    assert.deepEqual(variants[0].reply.headers, { link: '<p2>' });
  });

  it('go into an object that has no type, and do not take that for leave to be null', async () => {
    const loose = { 200: json({ properties: { owner: { properties: { name: text } } } }) };
    const variants = await variantsOf(loose, { json: { owner: { name: 'Ann' } } });
    assert.deepEqual(
      variants.map(({ label }) => label),
      ['without owner', 'without owner.name'],
    );
  });

  it('keep a long number whole', async () => {
    const sent = { text: '{"posts":[{"id":9007199254740993,"tags":[]}],"next":""}', contentType: 'application/json' };
    assert.equal((await variantsOf(feed, sent))[0].reply.text, '{"posts":[{"id":9007199254740993,"tags":[]}]}');
  });

  it('are not made from a reply that has drifted', async () =>
    assert.deepEqual(await variantsOf(feed, { json: { posts: [first], next: 2 } }), []));

  it('include each declared error, with its example only if that fits', async () => {
    const error = (example) => ({
      content: {
        'application/problem+json': { schema: object({ code: { enum: [7] }, why: text }, ['code']), example },
      },
    });
    const headers = { 'Retry-After': { required: true, schema: integer, example: 3 } };
    const responses = {
      200: {},
      302: {},
      404: error({ code: 7, why: 'gone' }),
      429: { headers },
      '4XX': error({ code: 'x' }),
      default: {},
    };
    const [gone, busy, range, other, ...more] = (await variantsOf(responses, {})).map(({ reply }) => reply);
    assert.deepEqual(gone, { status: 404, json: { code: 7, why: 'gone' }, contentType: 'application/problem+json' });
    assert.deepEqual([busy, other, more], [{ status: 429, headers: { 'Retry-After': '3' } }, { status: 500 }, []]);
    assert.deepEqual([range.status, range.json['code']], [400, 7]);
  });

  it('each fit the schema by a plain validator, and differ from the real reply', async () => {
    const bound = fc.option(fc.integer({ min: 0, max: 2 }), { nil: undefined, freq: 2 });
    const names = ['a', 'b', 'c/~', '0'];
    const { schema } = fc.letrec<Record<string, object>>((tie) => ({
      schema: fc.oneof(
        { maxDepth: 3, depthSize: 'xlarge' },
        tie('leaf'),
        tie('object'),
        tie('object'),
        tie('list'),
        tie('choice'),
      ),
      leaf: fc.constantFrom(text, integer, { type: ['string', 'null'] }, { enum: [1, null] }, {}),
      object: fc.record({
        type: fc.constantFrom('object', ['object', 'null']),
        properties: fc.dictionary(fc.constantFrom(...names), tie('schema'), { minKeys: 1 }),
        required: fc.subarray(names, { maxLength: 2 }),
        minProperties: bound,
        dependentRequired: fc.constantFrom({}, { a: ['b'] }),
      }),
      list: fc.record({ type: fc.constant('array'), items: tie('schema'), minItems: bound, uniqueItems: fc.boolean() }),
      choice: fc
        .tuple(fc.constantFrom('oneOf', 'anyOf'), tie('object'), tie('schema'))
        .map(([key, ...branches]) => ({ [key]: branches })),
    }));
    const schemas = JSON.parse(JSON.stringify(fc.sample(schema, { seed: 18, numRuns: 40 })));
    const paths = schemas.map((one, index) => [
      `/${index}`,
      { get: { responses: { 200: json(one), 400: json(one) } } },
    ]);
    const contract = await readContract(contractFile(Object.fromEntries(paths), { openapi: '3.1.0' }));
    const ajv = new Ajv2020({ strict: false, validateSchema: false, meta: false });
    const counts = { 'optional-missing': 0, nulls: 0, 'empty-lists': 0, 'declared-errors': 0 };
    for (const [index, { responses }] of contract.description.operations.entries()) {
      const { value, misfit } = contract.description.sample(responses[200].content['application/json'].schema, {
        seed: 'real',
      });
      if (misfit) continue;
      const exchange = {
        request: { method: 'GET', url: `http://localhost/${index}` },
        response: {
          status: 200,
          headers: { 'content-type': 'application/json' },
          body: Buffer.from(JSON.stringify(value)),
        },
        contract: { operation: `GET /${index}` },
      };
      for (const { kind, reply } of contract.variantsOf(exchange as never)) {
        counts[kind]++;
        assert.ok(ajv.validate(schemas[index], reply.json), JSON.stringify([schemas[index], value, reply.json]));
        if (reply.status === 200) assert.notDeepEqual(reply.json, value);
      }
    }
    assert.ok(
      Object.values(counts).every((count) => count >= 8),
      JSON.stringify(counts),
    );
  });
});
