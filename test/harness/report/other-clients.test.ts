import assert from 'node:assert/strict';
import { toStored } from '../../../harness/report/results/format.js';
import { describeRequest, summariseRequest } from '../../../harness/report/text.js';
import { viewTest } from '../../../harness/report/view/test.js';
import { told } from '../../support/story.js';

const okhttp = { client: 'okhttp', gives: ['attempts', 'cache', 'queueing', 'cancelling', 'bodies'] };
const moved = 'https://cdn.example.test/b';
const cut = { error: 'NetworkError', exception: 'java.net.ProtocolException', detail: 'unexpected end of stream' };

const redirected = told((s) =>
  s
    .request('GET /a', okhttp)
    .cache('expired')
    .fetch({ status: 302 })
    .cache('miss', { url: moved })
    .retry('redirect')
    .attempt({ method: 'GET', url: moved })
    .arrive({ url: moved })
    .received(200)
    .event('deliver', { status: 200 })
    .event('body', { attempt: 2, bytes: 5, ...cut })
    .event('finish', { cancelled: false }),
);

describe("the views of another client's call", () => {
  it('give its client, the URL and reason of each attempt, its body and its exception', () => {
    const [request] = redirected.requests;
    assert.equal(
      summariseRequest(request),
      'GET https://api.example.test/a: OkHttp, cache miss, 2 attempts, 2 arrivals, NetworkError (java.net.ProtocolException), 200',
    );
    assert.deepEqual(describeRequest(request).match(/(?<= app {5}).*/g), [
      'asked OkHttp for GET https://api.example.test/a',
      'cache expired: the entry had to be revalidated',
      'attempt 1, timeout 2,500 ms',
      'received 302',
      `cache miss for ${moved}: no entry could be used`,
      'follows a redirect',
      `attempt 2, GET ${moved}, timeout 2,500 ms`,
      'received 200',
      'handed 200 to the app on main',
      'NetworkError after 5 bytes of the body (java.net.ProtocolException: unexpected end of stream)',
    ]);
  });

  it('give the same in the report', () => {
    const [{ lines }] = viewTest(toStored({ title: 'a', recording: redirected })).view.rows;
    assert.deepEqual(
      lines.map(({ title, app }) => [title, ...app.map(({ text }) => text)]),
      [
        [undefined, 'OkHttp', 'cache miss', '302'],
        [`attempt 2, by redirect, GET ${moved}`, '200', 'NetworkError', 'ProtocolException'],
      ],
    );
  });

  it('tell a body that is open from a call that waits, and a fresh entry from a stale one', () => {
    const [request] = told((s) => s.request('GET /a', okhttp).cache('hit').event('deliver', { status: 200 })).requests;
    assert.match(summariseRequest(request), /body still open, 200$/);
    assert.match(describeRequest(request), /cache hit: the entry was fresh\n/);
  });

  it('keep no secret of its events, nor a checksum of one', () => {
    const url = `${moved}?api_key=key-in-url`;
    const detail = 'Unexpected char 0x0a at 9 in Authorization value: Bearer token-in-detail';
    const recording = told((s) =>
      s
        .request('GET /a', okhttp)
        .cache('miss', { url, authorizationCrc: 3141592653 })
        .cache('hit', { authorizationCrc: 2718281828, bodyCrc: 1618033988 })
        .cache('miss', { authorizationCrc: 3141592653 })
        .attempt({ method: 'GET', url })
        .failed(`java.io.FileNotFoundException: ${url}`)
        .event('deliver', { error: 'A', exception: 'A', detail, stack: `A: ${detail}\n\tat a.b(c:1)` }),
    );
    const stored = toStored({ title: 'a', recording });
    assert.doesNotMatch(JSON.stringify(stored), /key-in-url|token-in-detail|3141592653|2718281828|1618033988/);
    assert.deepEqual(
      stored.recording.events.flatMap(({ authorizationCrc }) => authorizationCrc ?? []),
      [1, 2, 1],
    );
  });
});
