import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { readContract } from '../../../server/contract/index.js';
import { switchOn } from '../../../server/dashboard/faults.js';
import { loadFixtures } from '../../../server/fixtures/index.js';
import { cleanUpAfterEach, folderWith } from '../support.js';
import { contractFile, integer, json, object, text, under } from './support.js';

const pet = object({ id: integer, password: { ...text, writeOnly: true } }, ['id', 'password']);
const parameters = [{ name: 'id', in: 'path', schema: integer }];
const paths = { '/pets/{id}': { parameters, get: { responses: { 200: json(pet), 404: {} } } } };
const servers = [{ url: 'https://api.example.test' }];

async function driftIn(files) {
  const { fixtures, problems } = await loadFixtures([folderWith(files)], 'base');
  assert.deepEqual(problems, []);
  const drift = (await readContract(contractFile(paths, { servers }))).driftIn(fixtures);
  const lines = drift.problems.map(
    ({ file, line, severity, message }) =>
      `${basename(file)}:${line} ${severity} ${message.replace(/.*contract: /, '')}`,
  );
  return { ...drift, lines };
}

describe('drift from a contract', () => {
  cleanUpAfterEach();

  it('is found in a reply, and leaves the verdict on the request alone', async () => {
    const { server, send } = await under(paths);
    for (const [reply, drift] of [
      [{ json: { id: 1 }, gzip: 'always' }, undefined],
      [{ status: 404 }, undefined],
      [{ json: { id: '1' } }, 'id in the body must be an integer, and is "1"'],
      [{ json: { id: 1, password: 'x' } }, 'password in the body is not allowed in a response'],
      [{ status: 201 }, 'the status must be 200 or 404, and is 201'],
      [{ text: 'hi' }, 'the Content-Type must be application/json, and is text/plain'],
      [
        { eventStream: { steps: [{ close: true }] } },
        'the Content-Type must be application/json, and is text/event-stream',
      ],
      [{}, 'a 200 must have a body, and has none'],
    ] as const) {
      server.stub('GET /pets/1', reply);
      const { contract } = await send('GET /pets/1');
      assert.deepEqual([contract.result, contract.drift?.join()], ['fits', drift]);
    }
  });

  it('is not found where the reply fits one of two paths that cannot be told apart', async () => {
    const giving = (type, schema) => ({ get: { responses: { 200: { content: { [type]: { schema } } } } } });
    const { server, send } = await under({
      '/{a}': giving('application/json', text),
      '/{b}': giving('application/*+json', integer),
    });
    server.stub('GET /x', { json: 1, contentType: 'application/hal+json' });
    assert.deepEqual((await send('GET /x')).contract, { result: 'fits', operation: 'GET /{b}' });
  });

  it('is not a fault that is played on purpose', async () => {
    const { server, send } = await under(paths);
    const plays = [
      () => server.stub('GET /pets/1', { text: 'cut', fault: 'truncate' }),
      () => server.stub('GET /pets/1', { status: 502, text: '<html>' }),
      () => server.stub('GET /pets/1', { status: 429 }),
      () => server.stub('GET /other', {}),
      () => server.intercept('GET /pets/1', { text: '{', contentType: 'application/json' }),
      () => switchOn(server.core, '401 unauthorized', '*'),
    ];
    for (const play of plays) {
      server.reset();
      play();
      assert.deepEqual(
        (await send('GET /pets/1')).contract,
        { result: 'fits', operation: 'GET /pets/{id}' },
        `${play}`,
      );
    }
  });

  it('is found in a native fixture, with its line, and what cannot be checked is said', async () => {
    const { lines, stubs } = await driftIn({
      'payloads/pet.json': '{\n  "id": true\n}',
      'pets.yaml': `backcourt: 1
stubs:
  - { request: 'GET /pets/:id', reply: [{ fault: reset }, { status: 503 }, { json: { id: 1 } }] }
  - { request: GET /pets/*, reply: { json: { id: 1 } } }
  - { request: GET cdn.example.test/a.png, reply: {} }
  - { request: '*', reply: { fault: stall } }
  - request: GET /pets/1
    reply:
      - status: 201
      - json:
          name: Rex
          id: one
      - fixture: pet.json
  - { request: GET /pet/:id, reply: {} }
  - { request: PUT /pets/1, reply: {} }
  - { request: GET /pets/rex, reply: { status: 404 } }
  - { request: { path: { regex: pets } }, reply: {} }
  - { request: GET /pets/2, reply: { template: true, json: { id: '{{request.path}}' } } }
`,
    });
    assert.deepEqual(
      lines.map((line) => line.replace(/\(at .*payloads./, '(at ')),
      [
        'pets.yaml:9 error the status must be 200 or 404, and is 201.',
        'pets.yaml:12 error id in the body must be an integer, and is "one".',
        'pets.yaml:13 error id in the body must be an integer, and is true (at pet.json:2:9).',
        'pets.yaml:14 error there is no path /pet/:id.',
        'pets.yaml:15 error the method of /pets/{id} must be GET, and is PUT.',
        'pets.yaml:16 error the path parameter id must be an integer, and is "rex".',
        'pets.yaml:17 warning its path is a pattern.',
        'pets.yaml:18 warning its body is a template.',
      ],
    );
    assert.deepEqual(stubs, { fit: 2, drifted: 4, unchecked: 2, faults: 1, elsewhere: 1 });
  });

  it("is found in other tools' files", async () => {
    const headers = { 'Content-Type': 'application/json' };
    const bodies = [{ id: 1 }, {}];
    const lined = (items) => `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}]`;
    const mappings = bodies.map((jsonBody, id) => ({
      request: { method: 'GET', url: `/pets/${id}?a=1` },
      response: { jsonBody, headers },
    }));
    const nock = bodies.map((response, id) => ({
      scope: 'https://api.example.test:443',
      method: 'GET',
      path: `/pets/${id}`,
      response,
    }));
    const entries = bodies.map((body, id) => ({
      request: { method: 'GET', url: `https://api.example.test/pets/${id}` },
      response: { status: 200, content: { mimeType: 'application/json', text: JSON.stringify(body) } },
    }));
    const { lines, stubs } = await driftIn({
      'a.har': `{"log":{"entries":${lined(entries)}}}`,
      'mappings/b.json': `{"mappings":${lined(mappings)}}`,
      'nock.json': lined(nock),
    });
    assert.deepEqual(
      lines,
      ['a.har', 'b.json', 'nock.json'].map((file) => `${file}:3 error id in the body is missing.`),
    );
    assert.equal(stubs.fit, 3);
  });

  it("is not found in the contract's own stubs, nor in another server's description", async () => {
    const video = {
      get: { responses: { 200: { content: { 'video/*': { schema: { ...text, format: 'binary' } } } } } },
    };
    const own = contractFile({ ...paths, '/clip': video, '/clips/{id}.mp4': video }, { servers });
    const other = contractFile({ '/pay': video }, { servers: [{ url: 'https://pay.example.test' }] });
    const contract = await readContract(own);
    const driftOf = async (file) => contract.driftIn((await loadFixtures([file], 'base')).fixtures);
    const stubs = { fit: 2, drifted: 0, unchecked: 0, faults: 0, elsewhere: 0 };
    assert.deepEqual(await driftOf(own), { problems: [], stubs });
    assert.deepEqual((await driftOf(other)).stubs, { ...stubs, fit: 0, elsewhere: 1 });
  });

  it('cannot be ruled out when every stub is for another server', async () => {
    const { lines } = await driftIn({
      'a.yaml': 'backcourt: 1\nstubs: [{ request: GET staging.example.test/pets/1, reply: {} }]',
    });
    assert.match(lines.join(), /^api\.json:1 error No stub is for a server of this contract \(api\.example\.test\)/);
  });
});
