import assert from 'node:assert/strict';
import { runRules } from '../../../harness/trace/findings.js';
import type { Timeline } from '../../../harness/trace/types.js';
import { compileRoute } from '../../../server/match/route.js';
import { told, type Story } from '../../support/story.js';
import { at, okhttp } from './okhttp-story.js';
import { dropped, events, socket } from './stream-story.js';

/** What the rules that need only the journal find, and with a question mark what they cannot judge. */
function verdicts(timeline: Timeline): string[] {
  const { findings, notJudged } = runRules(timeline, {}, compileRoute);
  const gaps = notJudged.filter(({ why }) => !/^only the server saw[^;]*$/.test(why));
  return [...findings.map(({ rule }) => rule), ...gaps.map(({ rule }) => `${rule}?`)];
}

/** One stream that is lost before each pause, and a last one that stays open. */
function reconnecting(
  pauses: number[],
  open: (s: Story, n: number, lost: object) => unknown = (s, _, lost) => socket(s, '/live', lost),
) {
  return (s: Story) => {
    pauses.forEach((pauseMs, n) => (open(s, n, { end: dropped }), s.pass(pauseMs)));
    open(s, pauses.length, {});
  };
}
const times = (count: number, value: number): number[] => Array<number>(count).fill(value);

/** An event stream through OkHttp, whose body fails when the stream is dropped. Each has a client of its own. */
function throughOkHttp(s: Story, n: number, lost: { end?: object }, route = 'GET /events', headers = {}): void {
  const [method, path] = route.split(' ');
  const call = okhttp(s, route)
    .run({ instance: n + 1 })
    .attempt();
  const exchange = {
    tag: `r.${call.request}.1`,
    connection: n + 1,
    headers,
    replyHeaders: { 'content-type': 'text/event-stream' },
  };
  events(s, path, { ...lost, method, exchange });
  call.event('response', { attempt: 1, status: 200, openBody: true }).handOver();
  if (lost.end)
    call.event('body', { attempt: 1, bytes: 0, error: 'NetworkError', exception: 'java.io.EOFException' }).finish();
}

describe('reconnect-loop', () => {
  const found = ['reconnect-loop'];
  const unjudged = ['reconnect-loop?'];
  const cases: Record<string, [(s: Story) => unknown, string[]]> = {
    'three reconnects at once': [reconnecting([2, 3, 2]), found],
    'the same on a busy machine': [reconnecting([2, 3, 90, 70, 95, 240, 80]), found],
    'a loop beside a socket that stays open': [(s) => reconnecting([2, 2, 2])(socket(s, '/live')), found],
    'a fixed pause': [reconnecting(times(4, 2000)), found],
    'a new ticket each time': [reconnecting([2, 2, 2], (s, n, lost) => socket(s, `/live?ticket=${n}`, lost)), found],
    'a server that closes with a code': [
      reconnecting([2, 2, 2], (s) => socket(s, '/live', { end: { by: 'server', how: 'close', code: 1013 } })),
      found,
    ],
    'handshakes that fail after a drop': [
      reconnecting(times(4, 1000), (s, n, lost) =>
        n === 0
          ? socket(s, '/live', lost)
          : s.arrive('GET', at('/live'), { status: 404, headers: { upgrade: 'websocket' } }),
      ),
      found,
    ],
    'an event stream of OkHttp, which no other rule reports': [reconnecting(times(30, 2), throughOkHttp), found],
    'a retry: that is ignored': [
      reconnecting(times(3, 1000), (s, _, lost) => events(s, '/e', { ...lost, retryMs: 5000 })),
      found,
    ],
    'messages, and no pause': [
      reconnecting([2, 2, 2], (s, _, lost) => socket(s, '/live', { ...lost, heard: ['hi'] })),
      found,
    ],
    'jitter that never grows': [reconnecting(times(30, 0).map((_, n) => 500 + ((n * 7) % 10) * 100)), found],

    'growing pauses': [reconnecting([1000, 2000, 4000, 8000]), []],
    'one at once, and then growing pauses with a cap': [reconnecting([2, 500, 1000, ...times(30, 2000)]), []],
    'one quick reconnect': [reconnecting([2]), []],
    'a quick reconnect after each long stream': [
      reconnecting(times(6, 2), (s, _, lost) => socket(s, '/live', { ...lost, lastsMs: 30_000 })),
      [],
    ],
    'a retry: that only the first stream named': [
      reconnecting(times(5, 3000), (s, n, lost) => events(s, '/e', { ...lost, retryMs: n === 0 ? 3000 : undefined })),
      [],
    ],
    'a tap before each': [reconnecting([2, 2, 2], (s, _, lost) => socket(s.step('tap'), '/live', lost)), []],
    'sockets that the app closes itself': [
      reconnecting([2, 2, 2], (s) => socket(s, '/live', { end: { by: 'app', how: 'close', code: 1000 } })),
      [],
    ],
    'one finished stream after another': [
      reconnecting([2, 2, 2], (s, n) => events(s, `/jobs?id=${n}`, { end: { by: 'server', how: 'close' } })),
      [],
    ],
    'two rooms that each back off': [
      reconnecting([1000, 2000, 4000], (s, _, lost) => socket(socket(s, '/live?room=1', lost), '/live?room=2', lost)),
      [],
    ],

    'too few, when the run ends': [reconnecting([1000], (s) => socket(s, '/live', { end: dropped })), unjudged],
    'a steady pause that messages may have reset': [
      reconnecting(times(4, 1000), (s, _, lost) => socket(s, '/live', { ...lost, heard: ['hi'] })),
      unjudged,
    ],
  };
  for (const [name, [tell, expected]] of Object.entries(cases))
    it(`gives ${expected.join() || 'nothing'} for ${name}`, () => assert.deepEqual(verdicts(told(tell)), expected));

  it('warns, and gives the count and the pause', () => {
    const [{ level, message, requests }] = runRules(told(reconnecting(times(3, 1999))), {}, compileRoute).findings;
    assert.deepEqual([level, requests], ['warn', [1, 2, 3, 4]]);
    assert.match(
      message,
      /^GET \S+\/live kept losing its stream and reconnected 3 times, each time after about 2,000 ms\.$/,
    );
  });
});

describe('the other rules, beside streams and HTTP/2', () => {
  it('take an open stream for neither unfinished nor leaked', () => {
    const timeline = told((s) => {
      s.request('GET /by-volley').attempt();
      events(s, '/by-volley', { exchange: { tag: 'r.1.1' } });
      throughOkHttp(s, 0, {});
    });
    assert.deepEqual(verdicts(timeline), []);
  });

  it('do not let an open stream excuse a call that has no result when time stops', () => {
    const timeline = told((s) => socket(s, '/live').request('GET /feed'));
    assert.deepEqual(verdicts({ ...timeline, endsAtRest: true }), ['never-finished?']);
  });

  it("do not take a handshake's key for credentials, which would make any repeated POST a possible refresh", () => {
    const exchange = { headers: { 'sec-websocket-key': 'dGhlIHNhbXBsZSBub25jZQ1==' } };
    const timeline = told((s) =>
      socket(s, '/live', { exchange }).arrive('POST', at('/log')).arrive('POST', at('/log')),
    );
    assert.deepEqual(verdicts(timeline), []);
  });

  it('take refused handshakes for retries, and not for a poll', () => {
    for (const status of [404, 200]) {
      const refuse = (s: Story) => s.arrive('GET', at('/live'), { status, headers: { upgrade: 'websocket' } });
      assert.ok(verdicts(told(reconnecting(times(4, 1000), refuse))).includes('no-back-off'));
    }
  });

  it('do not call a POST that subscribes again a repeated write', () => {
    const again = (headers: object) =>
      told(reconnecting([1000], (s, n, lost) => throughOkHttp(s, n, lost, 'POST /feed', headers)));
    assert.deepEqual(verdicts(again({ 'last-event-id': '7' })), []);
    assert.deepEqual(verdicts(again({})), ['write-retried?']);
  });

  it('let a write be sent again after HTTP/2 has refused it, but not after a reset stream', () => {
    const resent = (fault: string) =>
      told((s) =>
        okhttp(s, 'POST /pay').fetch({ status: 0, fault, protocol: 'h2' }).retry('connection').fetch().reply(),
      );
    assert.deepEqual(['refuse-stream', 'goaway', 'reset-stream'].map(resent).map(verdicts), [
      [],
      [],
      ['silent-resend'],
    ]);
  });
});
