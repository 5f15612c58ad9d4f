import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { WebSocket } from 'ws';
import { call, cleanUpAfterEach, folderWith, onCleanUp, serve } from '../support.js';
import { contractFile, integer, json, list, object, ref, text, under } from './support.js';

const post = (requestBody, more?) => under({ '/a': { post: { requestBody } } }, more);

describe('a request under a contract', () => {
  cleanUpAfterEach();

  it('is placed by its host, base path, path and method', async () => {
    const paths = { '/pets': { get: {} }, '/pets/{id}': { put: {} }, '/files/{path}': { get: {} } };
    const servers = [{ url: 'https://api.example.test/v1' }, { url: 'http://localhost:8080/v1' }];
    const { told, server } = await under(paths, { servers });
    server.issuer();
    for (const [route, verdict] of Object.entries({
      'GET /v1/pets?unknown=1': 'fits',
      'HEAD /v1/pets': 'fits',
      'PUT http://API.example.test:81/v1/pets/a%2Fb': 'fits',
      'GET /v1/files/a/b.png': 'fits',
      'PUT /v1/pets/1/toys': 'breaks: there is no path /v1/pets/1/toys',
      'DELETE /v1/pets/1': 'breaks: the method of /pets/{id} must be PUT, and is DELETE',
      'GET /pets': 'breaks: the path /pets lacks the base path /v1',
      'GET /v10/pets': "unchecked: /v10/pets is not under the contract's base path /v1",
      'DELETE http://cdn.example.test/v1/pets': 'elsewhere',
      'POST /oauth/token': 'elsewhere',
    }))
      assert.equal(await told(route), verdict, route);
  });

  it('shows which host is that of a description that names none', async () => {
    const { told, server } = await under({ '/pets': { get: {} } });
    assert.match(await told('GET http://api.example.test/pet'), /^unchecked: the contract names no host/);
    assert.equal(await told('GET http://api.example.test/pets'), 'fits');
    assert.equal(await told('GET http://api.example.test/pet'), 'breaks: there is no path /pet');
    assert.equal(await told('GET http://cdn.example.test/pet'), 'elsewhere');
    server.reset();
    assert.match(await told('GET http://cdn.example.test/pet'), /^unchecked/);
  });

  const ids = list(integer);
  const size = object({ w: integer, h: integer }, ['w']);
  /** The parameter, what fits it, and what does not. */
  const styles: [object, string[], string[]][] = [
    [{ schema: integer }, ['p=7', 'p=-7'], ['', 'p=', 'p=1.5', 'p=0x10', 'p=seven', 'p=1&p=2']],
    [{ schema: integer, allowEmptyValue: true }, ['p=', 'p'], ['p=x']],
    [{ schema: { type: 'boolean' } }, ['p=true'], ['p=1']],
    [{ schema: { type: 'string', enum: ['1', 'a b'] } }, ['p=1', 'p=a+b'], ['p=2']],
    [{ schema: { oneOf: [{ ...integer, maximum: 5 }, { enum: ['all', '9'] }] } }, ['p=5', 'p=all', 'p=9'], ['p=6']],
    [{ schema: ids }, ['p=1', 'p=1&p=2'], ['p=1,2', 'p=1&p=x']],
    [{ schema: ids, explode: false }, ['p=1,2', 'p=1%2C2', 'p='], ['p=1&p=2', 'p=1|2']],
    [{ schema: ids, style: 'pipeDelimited' }, ['p=1|2'], ['p=1,2']],
    [{ schema: ids, style: 'spaceDelimited' }, ['p=1%202'], ['p=1,2']],
    [{ schema: ids, style: 'deepObject' }, ['p[]=1&p[]=2', 'p[0]=1'], ['p[]=x']],
    [{ schema: size }, ['w=1&h=2&other=x'], ['', 'h=2', 'w=x']],
    [{ schema: size, explode: false }, ['p=w,1,h,2'], ['p=h,2']],
    [{ schema: size, style: 'deepObject' }, ['p[w]=1', 'p%5Bw%5D=1'], ['p[w]=x', 'p[h]=1', 'w=1']],
    [json({ ...text, maxLength: 2 }), ['p=ab', 'p=12', 'p="ab"'], ['p=abc']],
    [json(size), ['p={"w":1}'], ['p={"w":"1"}', 'p={']],
    [{ in: 'path', schema: ids }, ['1,2'], ['1.2']],
    [{ in: 'path', schema: ids, style: 'label', explode: true }, ['.1.2'], ['1.2']],
    [{ in: 'path', schema: ids, style: 'matrix', explode: true }, [';p=1;p=2'], [';p=1;q=2']],
    [{ in: 'path', schema: size, style: 'matrix' }, [';p=w,1'], [';p=h,1']],
    [{ in: 'path', schema: { type: 'string', pattern: '^a/b c$' } }, ['a%2Fb%20c'], ['ab']],
    [{ in: 'header', schema: ids }, ['1, 2'], ['', 'x']],
    [{ in: 'cookie', schema: integer }, ['a=x; p=1'], ['a=1', 'p=x']],
  ];
  it('has its parameters read by their styles', async () => {
    const paths = styles.map(([given], index) => [
      `/${index}${given['in'] === 'path' ? '/{p}' : ''}`,
      { get: { parameters: [{ name: 'p', in: 'query', required: true, ...given }] } },
    ]);
    const { send } = await under(Object.fromEntries(paths));
    for (const [index, [given, good, bad]] of styles.entries()) {
      const where = given['in'] ?? 'query';
      for (const sent of [...good, ...bad]) {
        const headers = sent ? { header: { p: sent }, cookie: { cookie: sent } }[where] : {};
        const { contract } = await send(`GET /${index}${{ query: `?${sent}`, path: `/${sent}` }[where] ?? ''}`, {
          headers,
        });
        assert.equal(contract.result, good.includes(sent) ? 'fits' : 'breaks', JSON.stringify([given, sent, contract]));
      }
    }
  });

  it('is unchecked where nothing parts two parameters of its path', async () => {
    const parameters = [{ name: 'ending', in: 'path', schema: { enum: ['.json'] } }];
    const { told } = await under({ '/{id}{ending}': { get: { parameters } } });
    assert.match(await told('GET /7.json'), /^unchecked: nothing parts/);
  });

  it('has its JSON checked, with a readOnly field neither wanted nor taken', async () => {
    const Pet = object({
      id: { ...integer, readOnly: true },
      name: text,
      password: { ...text, minLength: 9, writeOnly: true },
    });
    const schema = { allOf: [ref('Pet'), object({ tags: list(text) }, ['id', 'name'])] };
    const { told } = await post({ required: true, ...json(schema) }, { schemas: { Pet } });
    const zipped = { 'content-type': 'Application/JSON; charset=utf-8', 'content-encoding': 'gzip' };
    for (const [sent, verdict] of [
      [{ body: { name: 'Rex', password: 'long enough' } }, 'fits'],
      [{ body: gzipSync('{"name":"Rex"}'), headers: zipped }, 'fits'],
      [{}, 'breaks: the body is missing'],
      [{ body: {} }, 'breaks: name in the body is missing'],
      [{ body: { name: 'Rex', id: 1 } }, 'breaks: id in the body is not allowed in a request'],
      [{ body: { name: 'Rex', tags: ['a', 1, 2] } }, 'breaks: tags[1] in the body must be a string, and is 1'],
      [
        { body: { name: 'Rex', password: 'hunter2' } },
        'breaks: password in the body must not have fewer than 9 characters, and is a string of length 7',
      ],
      [{ body: '{', headers: { 'content-type': 'application/json' } }, 'breaks: the body is not valid JSON'],
      [
        { body: '{}', headers: { 'content-type': 'text/plain' } },
        'breaks: the Content-Type must be application/json, and is text/plain',
      ],
    ] as const)
      assert.equal(await told('POST /a', sent), verdict);
    assert.match(await told('POST /a', { body: 'junk', headers: zipped }), /^unchecked: the body is not valid gzip/);
  });

  it('may fit two branches of a oneOf, but must fit the one that its discriminator names', async () => {
    const schemas = { Cat: object({ lives: integer }), Dog: object({ tricks: list(text) }) };
    const pet = { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind' } };
    const owner = { nullable: true, allOf: [object({ name: text })] };
    const { told } = await post(json(object({ pet, owner, age: { oneOf: [integer, { type: 'number' }] } })), {
      schemas,
    });
    const of = (body) => told('POST /a', { body });
    assert.equal(await of({ pet: { kind: 'Cat', lives: 9 }, owner: null, age: 1 }), 'fits');
    assert.equal(
      await of({ pet: { kind: 'Cat', lives: '9' } }),
      'breaks: pet.lives in the body must be an integer, and is "9"',
    );
    assert.equal(await of({ owner: { name: 1 } }), 'breaks: owner.name in the body must be a string, and is 1');
    assert.equal(await of({ age: 'old' }), 'breaks: age in the body fits none of its alternatives, and is "old"');
  });

  it('has its unevaluated fields found through a $ref and a choice', async () => {
    const schema = {
      allOf: [ref('Base')],
      oneOf: [object({ name: text }), { type: 'null' }],
      unevaluatedProperties: false,
    };
    const { told } = await post(json(schema), { openapi: '3.1.0', schemas: { Base: object({ id: integer }) } });
    assert.equal(await told('POST /a', { body: { id: 1, name: 'Rex' } }), 'fits');
    assert.match(await told('POST /a', { body: { id: 1, nmae: 'Rex' } }), /^breaks: nmae in the body is not/);
  });

  it('has its form checked, in either encoding and in version 2.0', async () => {
    const parameters = [
      { name: 'age', in: 'formData', type: 'integer', required: true },
      { name: 'ids', in: 'formData', type: 'array', items: integer },
      { name: 'photo', in: 'formData', type: 'file' },
    ];
    const { told, server } = await under({ '/a': { post: { parameters } } }, { swagger: '2.0' });
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    assert.equal(await told('POST /a', { body: 'age=1&ids=1,2', headers }), 'fits');
    assert.equal(await told('POST /a', { body: 'ids=1', headers }), 'breaks: age in the form is missing');
    const body = new FormData();
    body.set('age', 'old');
    body.set('photo', new Blob([Buffer.of(255, 0)]), 'a.png');
    await call(server, '/a', { method: 'POST', body });
    assert.deepEqual(server.journal.entries()[2].contract.breaches, [
      'age in the form must be an integer, and is "old"',
    ]);
  });

  it('may nest the fields of a form', async () => {
    const schema = { ...object({ items: list(size), box: size }), additionalProperties: false };
    const { told } = await post({ content: { 'application/x-www-form-urlencoded': { schema } } });
    const of = (body) => told('POST /a', { body, headers: { 'content-type': 'application/x-www-form-urlencoded' } });
    for (const body of ['items[0][w]=1&items[1][w]=2', 'box={"w":1}', 'w=1'])
      assert.equal(await of(body), 'fits', body);
    assert.equal(await of('items[0][h]=1'), 'breaks: items[0].w in the form is missing');
    assert.match(await of('__proto__[w]=1'), /^breaks: __proto__ in the form is not declared/);
  });

  it('is unchecked, and still answered, where a pattern would never end or a body cannot be read', async () => {
    const schema = object({ slow: { pattern: '^(a+)+$' }, java: { pattern: '(?i)a' }, link: { format: 'url' } });
    const { told } = await post({ content: { 'application/json': { schema }, 'application/xml': { schema } } });
    assert.match(
      await told('POST /a', { body: { slow: `${'a'.repeat(60)}!` } }),
      /^unchecked: .* ran for over \d+ ms$/,
    );
    assert.match(await told('POST /a', { body: { java: 'A' } }), /^unchecked: .*not a JavaScript regular expression/);
    assert.equal(await told('POST /a', { body: { link: `http://${'a'.repeat(60)}!` } }), 'fits');
    assert.match(await told('POST /a', { body: '<a/>', headers: { 'content-type': 'application/xml' } }), /^unchecked/);
  });

  it('is left alone if it opens a WebSocket that the description lacks', async () => {
    const { server } = await under({ '/a': { get: {} } });
    server.stub('GET /live', { webSocket: true });
    const socket = new WebSocket(server.url('/live').replace('http', 'ws'));
    onCleanUp(() => socket.terminate());
    await once(socket, 'open');
    assert.deepEqual(server.journal.entries()[0].contract, { result: 'elsewhere' });
  });

  it('keeps its verdict in the archive and over the admin API', async () => {
    const contract = contractFile({ '/a': { get: { responses: { 200: json(integer) } } } });
    const server = await serve({ contract, admin: true });
    server.stub('GET /a', { json: 'one' });
    await call(server, '/a');
    const [first] = server.journal.entries();
    for (let count = 0; count < 1000; count++) server.journal.add({ ...first });
    await call(server, '/a');
    const verdict = { result: 'fits', operation: 'GET /a', drift: ['the body must be an integer, and is "one"'] };
    assert.deepEqual(server.journal.get(1002).contract, verdict);
    assert.deepEqual((await call(server, '/__backcourt/requests')).json().exchanges.at(-1).contract, verdict);
  });

  it('needs a contract that is there, is OpenAPI and has an operation', async () => {
    const folder = folderWith({ 'other.yaml': 'backcourt: 1' });
    await assert.rejects(serve({ contract: join(folder, 'api.yaml') }), /api\.yaml: there is no such file/);
    await assert.rejects(
      serve({ contract: join(folder, 'other.yaml') }),
      /other\.yaml:1:1: .*not an OpenAPI description/,
    );
    await assert.rejects(serve({ contract: contractFile({}) }), /has no operation/);
  });

  it('is not said to fit a type that is unknown, and needs a property that calls itself required', async () => {
    const { told } = await post(json(object({ title: { ...text, required: true }, count: { type: 'int' } })));
    assert.equal(await told('POST /a', { body: { title: 'a' } }), 'fits');
    assert.equal(await told('POST /a', { body: {} }), 'breaks: title in the body is missing');
    assert.match(await told('POST /a', { body: { title: 'a', count: 'x' } }), /^unchecked: .*type "int" is none/);
  });

  it('is held to the spelling of an integer and of a time', async () => {
    const schemas = { limit: integer, since: { ...text, format: 'date-time' } };
    const parameters = Object.entries(schemas).map(([name, schema]) => ({ name, in: 'query', schema }));
    const { told } = await under({ '/a': { get: { parameters } } });
    for (const query of ['limit=-1', 'since=2020-02-03T00:00:00.5%2B01:00', 'since=2020-02-03T00:00:00Z'])
      assert.equal(await told(`GET /a?${query}`), 'fits');
    for (const query of ['limit=1.0', 'limit=1e3', 'since=2020-02-03T00:00:00%2B0100', 'since=2020-02-03+00:00:00Z'])
      assert.match(await told(`GET /a?${query}`), /^breaks/, query);
  });
});
