import assert from 'node:assert/strict';
import { told } from '../../support/story.js';
import { failure } from './judged.js';

const a = 'GET /a';
const at = (path) => `https://api.example.test${path}`;
const okhttp = { client: 'okhttp', gives: ['attempts', 'cache', 'queueing', 'cancelling', 'bodies'] };
const urlconnection = { client: 'urlconnection', gives: ['attempts', 'bodies'] };

const one = (tell, client = okhttp) => told((s) => tell(s.request(a, client)));
const handOver = (call, status = 200) => call.event('deliver', { main: false, status });
const finish = (call) => call.event('finish', { cancelled: false });
const reply = (call, status = 200) => finish(handOver(call, status));
const thrown = (call, error, exception) => finish(call.event('deliver', { main: false, error, exception }));
const goTo = (call, method, path, more = {}) =>
  call
    .attempt({ method, url: at(path) })
    .arrive({ url: at(path), ...more })
    .received(more.status ?? 200);
const refresh = { token: { action: 'refresh', result: 'ok' } };

/** Each call, with claims on it: true or false for a verdict, or what is said in place of one. */
const calls = {
  'a plain reply': [
    one((call) => reply(call.fetch())),
    [true, 'toHaveDelivered', a, { times: 1, status: 200 }],
    [true, 'toHaveFetched', a, { cache: 'off' }],
    [false, 'toHaveFailed', a, { error: 'SocketTimeoutException' }],
    [/Did you mean "SocketTimeoutException"/, 'toHaveFailed', a, { error: 'SocketTimeOutException' }],
    [/this OkHttp call.*Retrofit's converter/, 'toHaveFailed', a, { error: 'ParseError' }],
    [/this OkHttp call.*Retrofit's converter/, 'toHaveDelivered', a, { parsedOn: 'worker' }],
    [/no meaning for OkHttp.*Leave out "on"/, 'toHaveDelivered', a, { on: 'worker' }],
    [/it is for Volley, and has no meaning for OkHttp/, 'toHaveFinding', 'pool-thrash'],
    [/no meaning for OkHttp.*toHaveReceived/, 'toHaveMerged', a],
    [/no meaning for OkHttp, which has no ByteArrayPool/, 'toHaveReusedBuffer', a],
    [/no meaning for OkHttp, which has no ByteArrayPool/, 'toHaveAllocatedBuffers', { times: 0 }],
    [/no meaning for OkHttp, which has no ByteArrayPool/, 'toHavePeakPoolBytes', { atMost: 1 }],
  ],
  'a reply that Retrofit converted': [
    one((call) => reply(call.fetch()).parse()),
    [true, 'toHaveDelivered', a, { parsedOn: 'worker' }],
    [false, 'toHaveFailed', a, { error: 'ParseError' }],
  ],
  'a reply that Retrofit could not convert': [
    one((call) => reply(call.fetch()).parse({ error: 'ParseError', exception: 'a.Json$Bad' })),
    [false, 'toHaveDelivered', a, { status: 200 }],
    [true, 'toHaveFailed', a, { error: 'ParseError', status: 200 }],
    [true, 'toHaveFailed', a, { error: 'Bad' }],
  ],
  'a 500': [
    one((call) => reply(call.fetch({ status: 500 }), 500)),
    [false, 'toHaveDelivered', a],
    [true, 'toHaveDelivered', a, { status: 500 }],
    [true, 'toHaveFailed', a, { error: 'ServerError', status: 500 }],
    [false, 'toHaveFailed', a, { error: 'IOException' }],
    [/"HttpException" is unknown/, 'toHaveFailed', a, { error: 'HttpException' }],
    [/"VolleyError" is unknown/, 'toHaveFailed', a, { error: 'VolleyError' }],
  ],
  'a 500 whose body nobody read': [
    one((call) => handOver(call.fetch({ status: 500 }), 500)),
    [true, 'toHaveFailed', a],
  ],
  'a timeout': [
    one((call) => thrown(call.fetch({ status: 0 }), 'TimeoutError', 'java.net.SocketTimeoutException')),
    [true, 'toHaveFailed', a, { error: 'TimeoutError' }],
    [true, 'toHaveFailed', a, { error: 'SocketTimeoutException' }],
    [true, 'toHaveFailed', a, { error: 'java.net.SocketTimeoutException' }],
    [false, 'toHaveFailed', a, { error: 'SSLHandshakeException' }],
    [false, 'toHaveFailed', a, { error: 'ParseError' }],
    [/subclass does not count/, 'toHaveFailed', a, { error: 'IOException' }],
    [/subclass does not count/, 'toHaveFailed', a, { error: 'java.io.InterruptedIOException' }],
    [/is unknown/, 'toHaveFailed', a, { error: 'java.io.SocketTimeoutException' }],
  ],
  'a body that is still open': [
    one((call) => handOver(call.fetch())),
    [/neither read its body to the end nor closed it/, 'toHaveDelivered', a],
    [true, 'toHaveFetched', a],
  ],
  'a call cancelled after its headers': [
    one((call) => handOver(call.cache('miss').fetch()).cancelled()),
    [false, 'toHaveDelivered', a],
    [false, 'toHaveFailed', a],
    [true, 'toHaveCancelled', a, { sent: true }],
  ],
  'a made-up 504': [
    one((call) => reply(call.cache('unsatisfiable'), 504)),
    [false, 'toHaveServedFromCache', a],
    [false, 'toHaveFetched', a],
    [false, 'toHaveAttempted', a],
    [true, 'toHaveFailed', a, { status: 504 }],
  ],
  'a cached 404': [one((call) => reply(call.cache('hit'), 404)), [true, 'toHaveServedFromCache', a]],
  'a conditional request answered 304': [
    one((call) => reply(call.cache('expired').fetch({ status: 304 }))),
    [true, 'toHaveRevalidated', a],
    [true, 'toHaveDelivered', a, { status: 200 }],
    [true, 'toHaveDelivered', a, { status: 304 }],
    [false, 'toHaveFetched', a],
    [false, 'toHaveServedFromCache', a],
  ],
  'a conditional request answered 200': [
    one((call) => reply(call.cache('expired').fetch())),
    [false, 'toHaveRevalidated', a],
    [true, 'toHaveFetched', a, { cache: 'expired' }],
  ],
  'a 304 that the app asked for itself': [
    one((call) => reply(call.fetch({ status: 304 }), 304)),
    [false, 'toHaveRevalidated', a],
    [false, 'toHaveFetched', a],
  ],
  'a cache hit after a redirect': [
    one((call) =>
      reply(
        call
          .cache('miss')
          .fetch({ status: 302 })
          .cache('hit', { url: at('/b') }),
      ),
    ),
    [false, 'toHaveServedFromCache', a],
    [/its answer then came from the cache/, 'toHaveFetched', a],
    [/only one step of the call GET .*\/a/, 'toHaveServedFromCache', 'GET /b'],
  ],
  'a redirect to a route that was called earlier': [
    told((s) => {
      reply(s.request('GET /b', okhttp).fetch());
      reply(goTo(s.request(a, okhttp).fetch({ status: 302 }).retry('redirect'), 'GET', '/b', { status: 500 }), 500);
    }),
    [/only one step of the call GET .*\/a/, 'toHaveDelivered', 'GET /b'],
    [true, 'toHaveAttempted', a, { reasons: ['redirect'] }],
  ],
  'a call whose URL an interceptor changed': [
    one((call) => reply(goTo(call, 'GET', '/v2/a'))),
    [true, 'toHaveDelivered', a],
    [true, 'toHaveDelivered', 'GET /v2/a'],
  ],
  'two refreshes within one call': [
    one((call) => {
      goTo(call, 'POST', '/token', refresh).retry('interceptor');
      reply(goTo(call, 'POST', '/token', refresh).retry('interceptor').fetch());
    }),
    [true, 'toHaveRefreshedToken', { times: 2 }],
    [true, 'toHaveRetried', a, { times: 2, reason: 'interceptor' }],
    [/only one step/, 'toHaveDelivered', 'POST /token'],
  ],
  'an attempt that never connected': [
    one((call) => reply(call.attempt({ timeoutMs: undefined }).failed('refused').retry('connection').fetch())),
    [/timeout of attempt 1 is not known/, 'toHaveAttempted', a, { timeoutsMs: [2500] }],
    [/timeout of attempt 1 is not known/, 'toHaveRetried', a, { timeoutsMs: [2500, 2500] }],
    [true, 'toHaveRetried', a, { reason: 'connection' }],
  ],
  'an attempt with no reason': [
    one((call) => reply(call.fetch().fetch())),
    [/not known why attempt 2/, 'toHaveRetried', a, { reason: 'auth' }],
  ],
  'a client that tells little': [
    one((call) => reply(call.fetch()), urlconnection),
    [true, 'toHaveFetched', a],
    [/this HttpURLConnection call.*what its cache decided/, 'toHaveFetched', a, { cache: 'off' }],
    [/what its cache decided/, 'toHaveServedFromCache', a],
    [/whether the app cancelled it/, 'toHaveCancelled', a],
    [/HttpURLConnection, which has no interceptors/, 'toHaveRetried', a, { reason: 'interceptor' }],
    [/toHaveReceivedInOrder/, 'toHaveDispatchedInOrder', [a, a]],
  ],
  'a redirect that HttpURLConnection followed': [
    told((s) => {
      reply(s.request('GET /b', urlconnection).fetch());
      const call = s.request(a, urlconnection).attempt().arrive({ status: 302 });
      reply(call.arrive({ url: at('/b') }).received(200));
    }),
    [true, 'toHaveFetched', a],
    [true, 'toHaveAttempted', a, { times: 1 }],
    [/arrived 2 times/, 'toHaveRetried', a],
    [/arrived 2 times/, 'toHaveAttempted', a, { reasons: [] }],
    [/only one step/, 'toHaveDelivered', 'GET /b'],
  ],
  "a redirect into HttpURLConnection's cache": [
    one(
      (call) =>
        reply(
          call
            .attempt()
            .arrive({ status: 302, replyHeaders: { location: '/b' } })
            .received(200),
        ),
      urlconnection,
    ),
    [/its answer then came from the cache/, 'toHaveFetched', a],
  ],
  'queued calls, and then one that only the server saw': [
    told((s) => {
      for (const route of [a, 'GET /b']) reply(s.request(route, okhttp).fetch());
      s.arrive('GET', at('/a'));
    }),
    [/Only the server saw/, 'toHaveDispatchedInOrder', [a, 'GET /b']],
    [/only the server saw/, 'toHaveDelivered', a],
  ],
  'a call that only the server saw, and then queued ones': [
    told((s) => {
      s.arrive('GET', at('/a'));
      for (const route of [a, 'GET /b']) reply(s.request(route, okhttp).fetch());
    }),
    [true, 'toHaveDispatchedInOrder', [a, 'GET /b']],
  ],
};

describe("matchers, on other clients' calls", () => {
  for (const [title, [timeline, ...claims]] of Object.entries(calls)) {
    it(`judge ${title}`, async () => {
      for (const [verdict, name, ...args] of claims) {
        for (const isNot of [false, true]) {
          const message = await failure(name, args, timeline, { isNot });
          const claim = `${isNot ? 'not.' : ''}${name}(${JSON.stringify(args)}): ${message ?? 'passed'}`;
          if (verdict instanceof RegExp) assert.match(message ?? '', verdict, claim);
          else assert.equal(message === undefined, verdict !== isNot, claim);
          if (typeof verdict === 'boolean') assert.doesNotMatch(message ?? '', /no verdict|is unknown/, claim);
        }
      }
    });
  }
});
