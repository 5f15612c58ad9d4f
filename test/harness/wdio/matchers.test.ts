import assert from 'node:assert/strict';
import { told } from '../../support/story.js';
import { socket } from '../trace/stream-story.js';
import { claimOf, failure, matchers } from './judged.js';

const fetched = told((s) =>
  s
    .request('GET /a')
    .cache('expired', { usableForMs: -1200 })
    .fetch()
    .take(1, 2000, false)
    .take(2, 1024, true)
    .giveBack(1, 2000)
    .parse()
    .end(),
);
const hit = told((s) => s.request('GET /a').cache('hit', { freshForMs: 5000 }).end());
const retried = told((s) =>
  s
    .request('GET /a')
    .fetch({ status: 0, timeoutMs: 200 })
    .retry('timeout')
    .fetch({ status: 0, timeoutMs: 400 })
    .end('TimeoutError'),
);
const saying = (text) => told((s) => socket(s, '/live', { said: [text] }));
const both = (order) => told((s) => order.forEach((path) => s.request(`GET /${path}`).fetch().end()));
const pooled = told((s) =>
  s
    .request('GET /a')
    .fetch()
    .take(1, 2000, true)
    .giveBack(1, 2000)
    .giveBack(2, 3000, { evicted: [1] })
    .end(),
);
const refreshed = (count) =>
  told((s) => {
    s.request('GET /a')
      .fetch({ token: { action: 'guard', result: 'ok' } })
      .end();
    for (let i = 0; i < count; i++)
      s.request('POST /token')
        .fetch({ token: { action: 'refresh', result: 'ok' } })
        .end();
  });

/** Matcher, arguments, a timeline where it holds, one where it does not, and what it then says was received. */
const cases = [
  ['toHaveSentMessage', ['/live', 'hi'], saying('hi'), saying('bye'), '0 such messages, of 1 that it sent'],
  ['toHaveServedFromCache', ['GET /a'], hit, fetched, 'a network fetch (the entry had expired 1,200 ms earlier)'],
  [
    'toHaveServedStale',
    ['GET /a'],
    told((s) => s.request('GET /a').cache('stale').deliver().fetch().end()),
    hit,
    'a cache hit (the entry was fresh for 5,000 ms)',
  ],
  [
    'toHaveRevalidated',
    ['GET /a'],
    told((s) => s.request('GET /a').cache('expired').fetch({ status: 304 }).end()),
    fetched,
    'a network fetch',
  ],
  [
    'toHaveMerged',
    ['GET /a'],
    told((s) => s.request('GET /a').cache('miss').event('joined').end()),
    hit,
    'a cache hit',
  ],
  ['toHaveFetched', ['GET /a'], fetched, hit, 'a cache hit'],
  ['toHaveFetched', ['GET /a', { cache: 'off' }], both(['a']), fetched, 'a network fetch (the entry had expired'],
  [
    'toHaveAttempted',
    ['GET /a', { times: 2, reasons: ['timeout'] }],
    retried,
    fetched,
    '1 attempt, with a timeout of 2,500 ms',
  ],
  [
    'toHaveAttempted',
    ['GET /a', { timeoutsMs: [2500] }],
    fetched,
    retried,
    '2 attempts, after timeout, with timeouts of 200, 400 ms',
  ],
  ['toHaveRetried', ['GET /a'], retried, fetched, '0 retries'],
  [
    'toHaveRetried',
    ['GET /a', { reason: 'auth' }],
    told((s) => s.request('GET /a').fetch({ status: 401 }).retry('auth').fetch().end()),
    retried,
    '1 retry, after timeout',
  ],
  ['toHaveFailed', ['GET /a'], retried, fetched, 'a result, status 200'],
  [
    'toHaveFailed',
    ['GET /a', { error: 'ServerError', status: 500 }],
    told((s) => s.request('GET /a').fetch({ status: 500 }).end('ServerError')),
    retried,
    'TimeoutError',
  ],
  ['toHaveDelivered', ['GET /a'], fetched, retried, '0 results; TimeoutError'],
  [
    'toHaveDelivered',
    ['GET /a', { on: 'main', parsedOn: 'worker' }],
    fetched,
    told((s) => s.request('GET /a').parse({ main: true }).end()),
    '1 result on the main thread, parsed on the main thread',
  ],
  [
    'toHaveCancelled',
    ['GET /a', { sent: false }],
    told((s) => s.request('GET /a').cancelled()),
    told((s) => s.request('GET /a').fetch().cancelled()),
    'cancelled after it was sent',
  ],
  ['toHaveDispatchedInOrder', [['GET /a', 'GET /b']], both(['a', 'b']), both(['a', 'b', 'a']), 'GET /b, then GET /a'],
  ['toHaveReceivedInOrder', [['GET /a', 'GET /b']], both(['a', 'c', 'b']), both(['b', 'a']), 'GET /b, then GET /a'],
  ['toHaveReceived', ['GET /a', { times: 2 }], retried, fetched, '1 such request'],
  ['toHaveRefreshedToken', [{ times: 1 }], refreshed(1), refreshed(2), '2 token refreshes'],
  ['toHaveLogged', [/done/], told((s) => s.event('log', { message: 'all done' })), fetched, '0 such lines'],
  ['toHaveReusedBuffer', ['GET /a'], pooled, fetched, 'a reply read into a new buffer of 2,000 bytes'],
  ['toHaveReusedBuffers', [{ bytes: 2000 }], pooled, fetched, '1 buffer reused, of 1024 bytes'],
  ['toHaveAllocatedBuffers', [{ times: 0 }], pooled, fetched, '1 buffer allocated, of 2000 bytes'],
  ['toHaveEvictedBuffers', [{ bytes: 2000 }], pooled, fetched, '0 buffers evicted'],
  ['toHavePeakPoolBytes', [{ atMost: 2500 }], fetched, pooled, 'a peak of 3,000 bytes'],
  ['toHaveFinding', ['refresh-storm'], refreshed(2), refreshed(1), 'no finding'],
];

describe('matchers', () => {
  it('are each covered here', () => {
    assert.deepEqual([...new Set(cases.map(([name]) => name))].sort(), Object.keys(matchers).sort());
  });

  for (const [name, args, holds, fails, received] of cases) {
    it(`${name}(${JSON.stringify(args).slice(1, -1)}) passes and fails when it should, and so does its negation`, async () => {
      assert.equal(await failure(name, args, holds), undefined);
      assert.ok(
        (await failure(name, args, fails)).includes(`\nReceived: ${received}`),
        await failure(name, args, fails),
      );
      assert.equal(await failure(name, args, fails, { isNot: true }), undefined);
      assert.match(await failure(name, args, holds, { isNot: true }), /\.not\..*\nExpected: anything but /);
    });
  }

  it("print the claim, both values, the wait and the request's timeline", async () => {
    assert.match(
      await failure('toHaveServedFromCache', ['GET /a'], fetched),
      /^expect\(app\)\.toHaveServedFromCache\('GET \/a'\) failed\nExpected: a cache hit\nReceived: a network .*\nWaited: {3}\d+ ms\nRequest 1: .* app .*\n(.*\n)+.* server {2}GET \/a -> 200\n/,
    );
  });

  it('fail both ways when there is nothing to judge', async () => {
    const nothing = [
      ['toHaveServedFromCache', ['GET /typo']],
      ['toHaveRefreshedToken', []],
      ['toHaveEvictedBuffers', [{ limitBytes: 1 }]],
      ['toHaveReceivedInOrder', [['GET /a', 'GET /typo']]],
    ];
    for (const [name, args] of nothing) {
      for (const isNot of [false, true])
        assert.ok(await failure(name, args, fetched, { isNot }), `${name}, negated: ${isNot}`);
    }
  });

  it('judge the latest request on the route', async () => {
    const timeline = told((s) => [s.request('GET /a').cache('hit').end(), s.request('GET /a').fetch().end()]);
    assert.match(await failure('toHaveServedFromCache', ['GET /a'], timeline), /Request 2:/);
  });

  it('wait for work that a timer starts, but not to be let off a negation', async () => {
    assert.equal(await failure('toHaveServedFromCache', ['GET /a'], [fetched, hit], { wait: 10_000 }), undefined);
    assert.ok(await failure('toHaveServedFromCache', ['GET /a'], [hit, fetched], { wait: 10_000, isNot: true }));
  });

  it('take an option that is undefined for one that was left out', async () => {
    assert.equal(await failure('toHaveReceived', ['GET /a', { times: undefined }], fetched), undefined);
  });

  const refusals = [
    ['toHaveReceived', ['GET /a', { time: 2 }], /toHaveReceived: The field "time" is unknown. Did you mean "times"/],
    ['toHaveReceived', ['GET /a', { times: { atLeast: 1, atmost: 0 } }], /Did you mean "atMost"/],
    ['toHaveReceived', ['GET /a', { times: { atLeast: 2, atMost: 1 } }], /both in order/],
    ['toHaveReceived', ['GET /a', { times: { atMost: undefined } }], /both in order/],
    ['toHaveReceived', ['GET /a', { times: 1.5 }], /a whole number/],
    ['toHaveReceived', ['GET /a', { times: '1' }], /not "1"/],
    ['toHaveReceived', ['GET /a', { wait: NaN }], /"wait" must be a number/],
    ['toHaveReceived', ['GET /a', {}, { times: 1 }], /takes nothing after its options/],
    ['toHaveReceived', ['POST', '/a'], /must be/],
    ['toHaveReceived', [], /missing/],
    ['toHaveRetried', ['GET /a', 2], /not 2/],
    ['toHaveRetried', ['GET /a', { reason: '5xx' }], /"5xx" is unknown. Use timeout/],
    ['toHaveAttempted', ['GET /a', { reasons: 'timeout' }], /a list/],
    ['toHaveAttempted', ['GET /a', { timeoutsMs: ['2500'] }], /timeoutsMs\[0\]/],
    ['toHaveFailed', ['GET /a', { status: '404' }], /not "404"/],
    ['toHaveFetched', ['GET /a', { cache: 'missed' }], /Did you mean "miss"/],
    ['toHaveFetched', ['GET /a', { cache: 'hit' }], /"hit" is unknown/],
    ['toHaveDelivered', ['GET /a', { on: 'ui' }], /"ui" is unknown/],
    ['toHaveCancelled', ['GET /a', { sent: 'no' }], /true or false/],
    ['toHaveLogged', [''], /some text/],
    ['toHaveLogged', [{ times: 1 }], /The line must be/],
    ['toHavePeakPoolBytes', [{ atmost: 1 }], /Did you mean "atMost"/],
    ['toHaveFinding', ['write-retry'], /Did you mean "write-retried"/],
  ];
  for (const [name, args, message] of refusals)
    it(`refuse ${name}(${JSON.stringify(args).slice(1, -1)})`, () => assert.throws(() => claimOf(name, args), message));

  it('leave a claim without a verdict where the evidence is not enough', async () => {
    const unreadable = told((s) =>
      s.arrive('POST', 'https://a.test/a', { body: '{"n":1}' }).arrive('POST', 'https://a.test/a'),
    );
    unreadable.exchanges[1].request.bodyError = 'The request body is not valid gzip.';
    const thenOther = told((s) => s.request('GET /a').fetch().end() && s.arrive('GET', 'https://a.test/a'));
    const doubts = [
      ['toHaveFailed', ['GET /a', { error: 'TimeoutErorr' }], fetched, /Did you mean "TimeoutError"/],
      [
        'toHaveFailed',
        ['GET /a', { error: 'SocketTimeoutException' }],
        retried,
        /Name its kind, such as "TimeoutError"/,
      ],
      ['toHaveFailed', ['GET /a'], thenOther, /only the server saw/],
      ['toHaveFinding', ['body-dropped'], thenOther, /body-dropped was not judged/],
      ['toHaveReceived', [{ json: { n: 2 } }], unreadable, /not valid gzip/],
      ['toHaveReceived', [{ json: { n: 1 } }, { times: 1 }], unreadable, /not valid gzip/],
    ];
    for (const [name, args, timeline, message] of doubts)
      for (const isNot of [false, true]) assert.match(await failure(name, args, timeline, { isNot }), message);
    assert.equal(await failure('toHaveReceived', [{ json: { n: 1 } }], unreadable), undefined);
    assert.equal(await failure('toHaveFailed', ['GET /a', { error: 'OwnError' }], fetched, { isNot: true }), undefined);
  });
});
