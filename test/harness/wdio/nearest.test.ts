import assert from 'node:assert/strict';
import { Statement } from '../../../harness/wdio/matchers/statement.js';
import { told } from '../../support/story.js';
import { socket } from '../trace/stream-story.js';
import { claimOf, failure } from './judged.js';

const order = { note: 'n'.repeat(500), items: [{ id: 7, count: 2 }], password: 'open-sesame' };
const timeline = told((story) => {
  story
    .request('GET /feed?page=2')
    .fetch({ headers: { authorization: 'Bearer opaque-1', 'x-api-key': 'k1' } })
    .end();
  story
    .request('POST /orders')
    .fetch({ body: JSON.stringify(order) })
    .end();
  story.request('POST /orders').fetch({ body: '{}' }).end();
  const body = JSON.stringify({ query: 'query Viewer { me }', variables: { id: 1 } });
  story
    .request('POST /graphql')
    .fetch({ body, headers: { 'content-type': 'application/json' } })
    .end();
  socket(story, '/live', { said: ['{"type":"join","room":3,"token":"secret-1"}', 'ping'] });
  story.event('log', { message: 'sync finished' }).event('log', { message: 'started' });
});

const feed = 'request 1, GET https://api.example.test/feed';
const orders = 'request 2, POST https://api.example.test/orders';
const typo = `${feed}\n  path: expected "/feeds", got "/feed"`;
const cases = [
  ['toHaveReceived', ['GET /feeds'], typo],
  ['toHaveReceived', ['PUT /feed'], `${feed}\n  method: expected "PUT", got "GET"`],
  [
    'toHaveReceived',
    [{ route: '/feed', query: { page: '3' } }],
    `${feed}\n  query parameter page: expected "3", got "2"`,
  ],
  [
    'toHaveReceived',
    [{ route: 'POST /orders', json: { ...order, items: [{ count: 3 }] } }],
    `${orders}\n  JSON body at $.items[0].count: expected 3, got 2`,
  ],
  [
    'toHaveReceived',
    [{ route: 'POST /orders', json: { items: [{ id: 7 }] } }, { times: 2 }],
    `${orders.replace('2', '3')}\n  JSON body at $.items: expected [{"id":7}], got nothing`,
  ],
  ['toHaveReceived', [{ graphql: { operation: 'Viewer', variables: { id: 2 } } }], 'variable id: expected 2, got 1'],
  ['toHaveReceivedInOrder', [['POST /orders', 'GET /feeds']], typo],
  ['toHaveDispatchedInOrder', [['POST /orders', 'GET /feeds']], typo],
  ['toHaveServedFromCache', ['GET /feeds'], typo],
  ['toHaveFinding', ['retry-burst', { route: 'GET /feeds' }], typo],
  ['toHaveSentMessage', ['/lives', 'ping'], 'path: expected "/lives", got "/live"'],
  ['toHaveSentMessage', ['/live', { json: { type: 'join', room: 4 } }], 'message at $.room: expected 4, got 3'],
  ['toHaveLogged', ['sync done'], 'line: expected "sync done", got "sync finished"'],
] as const;

describe('a claim that finds too few', () => {
  for (const [name, args, nearest] of cases) {
    it(`names the nearest and its difference: ${name}, ${nearest.split('\n  ').at(-1)}`, async () => {
      const message = await failure(name, [...args], timeline);
      assert.ok(message.includes('\nNearest:  ') && message.includes(`${nearest}\n`), message);
    });
  }

  it('gives the report the difference, and the request to mark', () => {
    const wording = { subject: 'backend', name: 'toHaveReceived', args: ['GET /feeds'], isNot: false };
    const statement = new Statement(claimOf(wording.name, wording.args), wording, { findingSettings: {} });
    const { summary, requests } = statement.failure(statement.verdictOn(timeline), 'Waited').explanation;
    assert.deepEqual([summary.endsWith(typo), requests], [true, [1]]);
  });

  it('prints no secret that the app sent', async () => {
    for (const [name, ...args] of [
      ['toHaveReceived', { route: '/feed', headers: { authorization: 'Bearer other', 'x-api-key': 'k2' } }],
      ['toHaveReceived', { route: '/orders', json: { ...order, password: 'other' } }],
      ['toHaveSentMessage', '/live', { json: { type: 'join', token: 'other' } }],
    ]) {
      const nearest = /Nearest:.*(\n {2}.*)+/.exec(await failure(name, args, timeline))[0];
      assert.match(nearest, /got .*\[masked\]/);
      assert.doesNotMatch(nearest, /opaque-1|k1|open-sesame|secret-1/);
    }
  });

  it('names none where there are too many, or no other on the route', async () => {
    for (const times of [0, 2])
      assert.doesNotMatch(await failure('toHaveReceived', ['/feed', { times }], timeline), /Nearest/);
  });
});
