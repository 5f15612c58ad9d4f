import assert from 'node:assert/strict';
import { claimsOf } from '../../../harness/commands/init/first-spec.js';
import { Placeholders } from '../../../harness/commands/init/placeholders.js';
import type { Timeline } from '../../../harness/trace/types.js';
import { newRedactor } from '../../../server/record/index.js';
import { told } from '../../support/story.js';
import { okhttp } from '../trace/okhttp-story.js';
import { dropped, events, socket } from '../trace/stream-story.js';
import { claimOf, failure } from './judged.js';

const name = 'toHaveSentMessage';
const said = ['ping', '{"type":"join","room":7,"token":"s3cret-token-value"}', 'ping'];
const live = (more = {}) => told((s) => socket(s, '/live', { said, heard: ['pong'], ...more }));

/** `none` if the claim and its negation both fail. */
async function verdict(timeline: Timeline, ...args: unknown[]): Promise<boolean | 'none'> {
  if (!(await failure(name, args, timeline))) return true;
  return (await failure(name, args, timeline, { isNot: true })) ? 'none' : false;
}

describe('toHaveSentMessage', () => {
  it("matches a message as a request's body or JSON is, and counts only the app's", async () => {
    const claims: [unknown[], boolean][] = [
      [[], true],
      [[{ times: 3 }], true],
      [[{ times: 4 }], false],
      [['ping', { times: 2 }], true],
      [['pin'], false],
      [['pong'], false],
      [[/^pi/], true],
      [[{ contains: 'join' }], true],
      [[{ json: { type: 'join' } }], true],
      [[{ json: { type: 'leave' } }], false],
      [[{ json: { type: 'join' }, ignoreExtra: false }], false],
      [[{ base64: btoa('ping') }, { times: 2 }], true],
    ];
    for (const [args, holds] of claims)
      assert.equal(await verdict(live(), '/live', ...args), holds, JSON.stringify(args));
  });

  it('counts over every connection on the route, also those from before a reset', async () => {
    const timeline = told((s) =>
      socket(socket(socket(s, '/live', { said, end: dropped }), '/live', { said }), '/other', { said }),
    );
    assert.equal(await verdict(timeline, '/live', 'ping', { times: 4 }), true);
    assert.equal(await verdict({ ...timeline, beforeReset: 1 }, '/live', 'ping', { times: 4 }), true);
  });

  it('gives no verdict on a route that has no WebSocket', async () => {
    const timeline = told((s) => events(s, '/events').arrive('GET', 'https://a.test/refused', { status: 401 }));
    for (const route of ['/lvie', '/events', '/refused'])
      assert.equal(await verdict(timeline, route, { times: 0 }), 'none');
    assert.match(await failure(name, ['/events'], timeline), /no WebSocket on \/events, only an event stream/);
  });

  it('gives no verdict where messages that were not kept or not read could tip it', async () => {
    for (const timeline of [
      live({ omitted: 2 }),
      live({ stalledAt: 1 }),
      live({ end: { by: 'server', how: 'limit' } }),
    ]) {
      assert.equal(await verdict(timeline, '/live', 'ping'), true);
      assert.equal(await verdict(timeline, '/live', 'ping', { times: 1 }), false);
      assert.equal(await verdict(timeline, '/live', 'ping', { times: 2 }), 'none');
      assert.equal(await verdict(timeline, '/live', 'leave'), 'none');
    }
    assert.match(await failure(name, ['/live', 'leave'], live({ omitted: 2 })), /no verdict\. 2 messages passed that/);
  });

  it('gives no verdict on a rule that was written inside json', async () =>
    assert.equal(await verdict(live(), '/live', { json: { type: { contains: 'jo' } } }), 'none'));

  it('shows the messages in a failure, with secrets masked', async () => {
    const text = await failure(name, ['/live', 'leave'], live());
    assert.match(
      text,
      /Received: 0 such messages, of 3 that it sent\n.*server {2}sent pong\n.*"token":"\[masked-1\]"/s,
    );
  });

  it('refuses what could be read in two ways', () => {
    const refused: [unknown[], RegExp][] = [
      [[{ type: 'join' }], /under "json".*"type"/],
      [[undefined, { times: 0 }], /Argument 2 of toHaveSentMessage is undefined/],
      [[{ contains: 'a', times: 1 }], /"contains"/],
      [[{ times: 1 }, { wait: 0 }], /takes nothing after its options/],
      [[{}], /fits anything/],
    ];
    for (const [args, message] of refused)
      assert.throws(() => claimOf(name, ['/live', ...args]), { name: 'InputError', message });
  });
});

describe("a WebSocket's handshake", () => {
  const headers = { upgrade: 'websocket' };

  it('has failed when an ordinary stub answers it', async () => {
    const timeline = told((s) => okhttp(s, 'GET /live').fetch({ headers }).reply());
    assert.match(await failure('toHaveDelivered', ['/live'], timeline), /ProtocolException/);
    assert.ok(!(await failure('toHaveFailed', ['/live', { status: 200 }], timeline)));
    const unhooked = told((s) => s.arrive('GET', 'https://a.test/live', { headers }));
    assert.equal(unhooked.requests[0]?.outcome, 'error');
  });

  it('does not tell whether a socket that was lost has failed', async () => {
    const ending = (end) =>
      told((s) =>
        okhttp(s, 'GET /live')
          .fetch({ status: 101, headers, stream: { kind: 'websocket', messages: [], end } })
          .reply(101),
      );
    assert.match(await failure('toHaveFailed', ['/live'], ending(dropped), { isNot: true }), /later dropped/);
    assert.ok(!(await failure('toHaveFailed', ['/live'], ending({ by: 'server', how: 'close' }), { isNot: true })));
  });

  it('gives no verdict where an event stream was asked for, and another reply was left unread', async () => {
    const json = { headers: { accept: 'text/event-stream' }, reply: '{}' };
    const reading = (bytes) =>
      told((s) => okhttp(s, 'GET /events').fetch(json).handOver(200).close({ bytes }).finish());
    assert.match(await failure('toHaveDelivered', ['/events'], reading(0)), /another type of reply/);
    assert.match(await failure('toHaveFailed', ['/events'], reading(0), { isNot: true }), /another type of reply/);
    assert.ok(!(await failure('toHaveDelivered', ['/events'], reading(2))));
  });

  it('gets a claim from init if the app sent a message', async () => {
    const claims = async (timeline) =>
      claimsOf(
        [
          { timeline, views: [] },
          { timeline, views: [] },
        ],
        await newRedactor(),
      ).join();
    assert.match(await claims(live()), /toHaveSentMessage\('GET api.example.test\/live'\)/);
    assert.doesNotMatch(await claims(live({ said: [] })), /toHaveSentMessage/);
  });

  it('has no body to match', () => {
    assert.throws(() => claimOf('toHaveReceived', [{ route: 'wss://a.test/live', body: 'hi' }]), /toHaveSentMessage/);
  });

  it('is accepted by what init makes up, as is an event stream', async () => {
    const placeholders = new Placeholders(await newRedactor());
    const miss = (s, path, headers) => s.arrive('GET', `https://a.test${path}`, { headers, unmatched: 'No stub.' });
    placeholders.revise(told((s) => miss(miss(s, '/live', headers), '/events', { accept: 'text/event-stream' })));
    assert.deepEqual(
      placeholders.stubs().map(({ reply }) => reply),
      [{ webSocket: true }, { eventStream: true }],
    );
  });
});
