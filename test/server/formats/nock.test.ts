import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import nock from 'nock';
import { interceptWithNock, toNockDefinitions } from '../../../server/formats/nock/index.js';
import { cleanUpAfterEach, folderWith, onCleanUp, serve } from '../support.js';
import { ask, type Ask } from './client.js';
import { asAnswered, askNock } from './nock-oracle.js';
import { forms, problemsIn } from './support.js';

const origin = 'https://api.example.test';
const zipped = gzipSync('unzipped').toString('hex');
const definitions = [
  { path: '/q?a=1&b=2', response: { n: 1 }, body: '' },
  { path: '/q?a=1&b=2', response: '{ "n": 2 }', body: '', rawHeaders: ['Content-Type', 'text/x-json'] },
  { path: '/old', scope: origin, port: 8443, reply: '404', response: 0 },
  { path: '/zip', rawHeaders: { 'content-encoding': 'gzip' }, response: [zipped.slice(0, 10), zipped.slice(10)] },
  { path: '/list', response: ['ab', 'cd'] },
  { path: '/bin', response: '00ff', responseIsBinary: true },
  { path: '/h', reqheaders: { 'x-n': 5 }, badheaders: ['cookie'], response: 'headed' },
  { path: '/p', method: 'post', body: 'a\nb', response: 'text' },
  { path: '/p', method: 'post', body: { a: '1' }, response: 'object' },
  { path: '/p', method: 'post', body: { a: '1' }, response: 'form' },
  { path: '/p', method: 'post', body: 'ff00', response: { binary: true } },
  { path: '/p', method: 'post', response: 'any' },
].map((definition) => ({ scope: `${origin}:443`, method: 'GET', ...definition }));

const post = (body: string | Buffer, headers = {}) => ({ method: 'POST', url: '/p', body, headers });
const requests: Ask[] = [
  ...[
    '/q?a=1',
    '/q?a=1&b=2&c=3',
    '/q?b=2&a=1',
    '/q?a=1&b=2',
    '/q?a=1&b=2',
    '/old',
    ':8443/old',
    '/zip',
    '/list/',
    '/list',
    '/bin',
    '/h',
  ].map((url) => ({ url })),
  { url: '/h', headers: { 'X-N': '5', Cookie: 'a=1' } },
  { url: '/h', headers: { 'X-N': '5' } },
  ...[
    post('{"a":"1"}'),
    post('a=1', { 'Content-Type': 'application/x-www-form-urlencoded' }),
    post('a\r\nb'),
    post(Buffer.of(255, 0)),
    post('ab'),
    post('ab'),
  ],
].map((request) => ({ ...request, url: origin + request.url }));

async function answers(send: (request: Ask) => Promise<object>) {
  const all = [];
  for (const request of requests) all.push({ url: request.url, ...(await send(request)) });
  return all;
}

async function nocksAnswers(defined: object[]) {
  nock.define(defined as nock.Definition[]);
  return answers(askNock).finally(() => nock.cleanAll());
}

const native = `
backcourt: 1
stubs:
  - { request: GET /posts/:id, reply: { template: true, json: { id: '{{request.params.id}}' } } }
  - { request: { route: POST /posts, json: { title: a } }, reply: [{ status: 503 }, { status: 201 }] }
  - { request: GET /drop, reply: { fault: reset } }
  - { request: GET /plain, reply: { text: '1.50', maxAgeSeconds: 5 } }
`;

describe('nock', () => {
  cleanUpAfterEach();
  afterEach(() => nock.cleanAll());
  const recording = () => folderWith({ 'a.json': JSON.stringify(definitions) });

  for (const [form, prepare] of Object.entries(forms)) {
    it(`answers from a recording as the real nock does, ${form}`, async () => {
      const expected = await nocksAnswers(definitions);
      assert.equal(expected.filter((answer) => 'body' in answer).length, definitions.length);
      const { port } = await serve({ fixtures: [await prepare(recording())] });
      assert.deepEqual(await answers(async (request) => asAnswered(await ask(port, request))), expected);
    });
  }

  it('exports definitions that the real nock plays the same', async () => {
    const plain = definitions.filter(({ body }) => body !== 'ff00');
    const exported = await toNockDefinitions(folderWith({ 'a.json': JSON.stringify(plain) }));
    assert.deepEqual(await nocksAnswers(JSON.parse(JSON.stringify(exported))), await nocksAnswers(plain));
  });

  it('refuses by name what a definition cannot say, or skips it aloud', async () => {
    const folder = folderWith({ 'a.yaml': native });
    await assert.rejects(
      toNockDefinitions(folder, { origin }),
      /a\.yaml:4:.*"template", a pattern for the path.*\n.*"json".*\n.*"fault"/,
    );
    const refused: unknown[] = [];
    nock.define(await toNockDefinitions(folder, { origin, onRefused: (problem) => refused.push(problem) }));
    assert.deepEqual([refused.length, (await askNock({ url: `${origin}/plain` })).body], [3, '1.50']);
  });

  it('installs fixtures as interceptors, beside the user’s own', async () => {
    const interception = await interceptWithNock(folderWith({ 'a.yaml': native }), { origin });
    onCleanUp(interception.remove);
    nock(origin).get('/own').twice().reply(202);
    assert.deepEqual(await (await fetch(`${origin}/posts/7`)).json(), { id: '7' });
    const send = (title: string) =>
      askNock({ method: 'POST', url: `${origin}/posts`, body: JSON.stringify({ title }) });
    assert.deepEqual(
      (await Promise.all(['a', 'b', 'a'].map(send))).map(({ status }) => status),
      [503, 0, 201],
    );
    assert.equal((await askNock({ url: `${origin}/drop` })).error, 'ECONNRESET');
    assert.equal((await askNock({ url: `${origin}/own` })).status, 202);
    interception.remove();
    assert.deepEqual(
      [(await askNock({ url: `${origin}/plain` })).status, (await askNock({ url: `${origin}/own` })).status],
      [0, 202],
    );
  });

  it('refuses to install what needs a real connection', async () => {
    const folder = folderWith({ 'a.yaml': native.replace('fault: reset', 'fault: truncate') });
    await assert.rejects(interceptWithNock(folder, { origin }), /a\.yaml:6:.*nock cannot express the fault "truncate"/);
  });

  it('replays what the real recorder wrote, to another client', async () => {
    const upstream = await serve();
    upstream.stub('GET /zip', { json: { a: 1 }, gzip: 'always' });
    nock.restore();
    onCleanUp(() => (nock.recorder.clear(), nock.restore(), nock.activate()));
    nock.recorder.rec({ output_objects: true, dont_print: true, enable_reqheaders_recording: true });
    await askNock({ url: upstream.url('/zip?b=1') });
    const recorded = JSON.stringify(nock.recorder.play());
    nock.restore();
    const server = await serve({ fixtures: [folderWith({ 'a.json': recorded })] });
    assert.deepEqual(await (await fetch(server.url('/zip?b=1'))).json(), { a: 1 });
  });

  it('never runs a recording that is JavaScript', async () => {
    assert.match(
      await problemsIn('a.js', "nock('https://api.example.test:443').get('/').reply(200);"),
      /JavaScript.*output_objects/,
    );
  });
});
