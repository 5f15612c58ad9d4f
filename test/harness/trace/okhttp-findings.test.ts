// The edges of each rule on OkHttp and HttpURLConnection. client-traces.test.ts has the plain cases, from a real app.
import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { findFindings, runRules } from '../../../harness/trace/findings.js';
import { compileRoute } from '../../../server/match/route.js';
import { told } from '../../support/story.js';
import { okhttp, urlconnection } from './okhttp-story.js';
import { eventFields, eventsIn, readTraces, sources } from './real-traces.js';

const find = (tell, settings = {}) => findFindings(told(tell), settings, compileRoute);
const notJudged = (tell, settings = {}) => runRules(told(tell), settings, compileRoute).notJudged;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const pay = (s) => okhttp(s, 'POST /pay');
const get = (s) => okhttp(s, 'GET /a');
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });
const crcOf = (token) => ({ authorizationCrc: crc32(`Bearer ${token}`) });
const refresh = { to: 'POST /token', token: { action: 'refresh', result: 'ok' } };
const cleartext = 'java.net.UnknownServiceException: CLEARTEXT communication to a.test not permitted';
const refused = (call, error = cleartext) => call.attempt().failed(error).thrown();
const unchecked = ['java.lang.IllegalStateException', { error: 'IllegalStateException', stack: 'Boom' }] as const;
const unparsed = { error: 'ParseError', exception: 'java.io.EOFException' };

function refusals(s, tokens) {
  const call = get(s);
  tokens.forEach((token, index) => (index ? call.retry('auth') : call).fetch({ status: 401, ...bearer(token) }));
  call.reply(401);
}

/** Five calls get this status and block, and then another is queued behind them. */
function starved(s, route, { status = 401, thread = 'main' } = {}) {
  const blocked = times(5, () => get(s)).map((call) => call.fetch({ status }));
  const queued = okhttp(s, route, { thread }).event('starved', { behind: blocked.map(({ request }) => request) });
  s.event('not-awaited', { work: 'request 1 is blocked', afterMs: 3000 });
  return { blocked, queued };
}

function starvedForAWhile(s, route, options = {}) {
  const { blocked, queued } = starved(s, route, options);
  for (const call of blocked) call.reply(401);
  queued.fetch().reply();
}

const withClient = (s, index, route, more = {}) =>
  okhttp(s, route)
    .run({ instance: index + 1 })
    .fetch({ connection: index + 1, ...more });

const store = (s, more = {}, client = okhttp) =>
  client(s, 'GET /me')
    .lookUp('miss', crcOf('one'))
    .fetch({ ...bearer('one'), ...more })
    .reply();
const hit = (s, token, client = okhttp) => client(s, 'GET /me').lookUp('hit', crcOf(token)).reply();
const miss = (s, token = 'one') => okhttp(s, 'GET /me').lookUp('unsatisfiable', crcOf(token)).reply(504);
const renew = (s, issued) =>
  okhttp(s, 'POST /token')
    .fetch({ ...refresh, reply: `{"access_token":"${issued}"}` })
    .reply();

/** Each story, with the rules that find something in it, and after a `?` those that cannot judge it. */
const cases: Record<string, Record<string, [(s) => unknown, ...string[]]>> = {
  'a call that does not arrive': {
    'forbidden cleartext': [(s) => refused(get(s)), 'never-arrived'],
    'a redirect to forbidden cleartext': [
      (s) => refused(get(s).fetch({ status: 302 }).retry('redirect')),
      'never-arrived',
    ],
    "the app's own Dns": [(s) => refused(get(s), 'java.net.UnknownHostException: blocked')],
    'an interceptor that refuses': [(s) => get(s).run().thrown('java.net.ConnectException')],
    'a cancel while it connects': [
      (s) => get(s).attempt().event('cancel').failed('java.net.ConnectException').finish(true),
    ],
    offline: [(s) => refused(get(s.step('offline')), 'java.net.ConnectException')],
  },
  'a write that is sent again': {
    'by an interceptor, after a 500': [
      (s) => pay(s).fetch({ status: 500 }).retry('interceptor').fetch().reply(),
      'write-retried',
      'retry-burst',
    ],
    'by an interceptor, after a 200': [(s) => pay(s).fetch().retry('interceptor').fetch().reply(), 'write-retried'],
    'with another request between': [
      (s) =>
        pay(s)
          .fetch({ status: 0 })
          .retry('interceptor')
          .fetch({ to: 'GET /ping' })
          .retry('interceptor')
          .fetch()
          .reply(),
      'write-retried',
    ],
    'after the app cancelled it': [
      (s) => {
        const first = pay(s).attempt().arrive({ status: 0, state: 'aborted' }).event('cancel');
        const second = pay(s);
        first.failed().finish(true);
        second.fetch().reply();
      },
      'write-retried',
    ],
    'after a 500 that nobody closed': [
      (s) => [pay(s).fetch({ status: 500 }).handOver(500), pay(s.pass(200)).fetch().reply()],
      'write-retried',
      'body-leaked',
    ],
    'behind a redirect': [
      (s) =>
        times(2, () => pay(s).fetch({ status: 307 }).retry('redirect').fetch({ to: 'POST /v2', status: 0 }).thrown()),
      'write-retried',
    ],
    'by OkHttp, after a 408': [(s) => pay(s).fetch({ status: 408 }).retry('server').fetch().reply(), 'silent-resend'],
    'by OkHttp, after a 503': [(s) => pay(s).fetch({ status: 503 }).retry('server').fetch().reply(), 'silent-resend'],
    'by HttpURLConnection': [
      (s) => urlconnection(s, 'POST /pay').attempt().arrive({ status: 0 }).arrive().reply(),
      'silent-resend',
    ],
    'by an authenticator': [(s) => pay(s).fetch({ status: 401 }).retry('auth').fetch(bearer('a')).reply()],
    'by an authenticator, whose first connection was stale': [
      (s) => pay(s).fetch({ status: 401 }).retry('auth').attempt().failed().retry('connection').fetch().reply(),
    ],
    'with the token that a 200 asked for': [
      (s) => pay(s).fetch(bearer('a')).retry('interceptor').fetch(bearer('b')).reply(),
    ],
    'to where a 307 points': [(s) => pay(s).fetch({ status: 307 }).retry('redirect').fetch({ to: 'POST /v2' }).reply()],
    'as the GET that a 302 made of it': [
      (s) =>
        pay(s)
          .fetch({ status: 302 })
          .retry('redirect')
          .fetch({ to: 'GET /done', status: 0 })
          .retry('connection')
          .fetch({ to: 'GET /done' })
          .reply(),
    ],
  },
  'a repeat after a refusal': {
    'by an interceptor': [(s) => get(s).fetch({ status: 503 }).retry('interceptor').fetch().reply(), 'retry-burst'],
    'by a loop': [(s) => times(2, () => get(s).fetch({ status: 429 }).reply(429)), 'retry-burst'],
    'by a loop on HttpURLConnection': [
      (s) => times(2, () => urlconnection(s, 'GET /a').fetch({ status: 500 }).reply(500)),
      'retry-burst',
    ],
    'at a mirror': [
      (s) => get(s).fetch({ status: 503 }).retry('interceptor').fetch({ to: 'GET https://b.test/a' }).reply(),
    ],
    'with another body': [
      (s) =>
        times(2, (body) =>
          okhttp(s, 'PUT /a')
            .fetch({ status: 500, body: `${body}` })
            .reply(500),
        ),
    ],
    'by the network, after a made-up 504': [(s) => [get(s).lookUp('unsatisfiable').reply(504), get(s).fetch().reply()]],
  },
  'token refreshes': {
    'two by an interceptor, within one call': [
      (s) =>
        get(s)
          .fetch(refresh)
          .retry('interceptor')
          .fetch({ ...refresh, body: 'next' })
          .retry('interceptor')
          .fetch()
          .reply(),
      'refresh-storm',
    ],
    'one by an interceptor': [(s) => get(s).fetch(refresh).retry('interceptor').fetch().reply()],
  },
  'refusals in one call': {
    'three of one token': [(s) => refusals(s, ['a', 'a', 'a']), 'auth-loop'],
    'five of new tokens': [(s) => refusals(s, [...'abcde']), 'auth-loop'],
    'one more try': [(s) => refusals(s, ['a', 'a'])],
    'three tokens': [(s) => refusals(s, [...'abc'])],
  },
  'a call queued behind blocked ones': {
    'for good, after their 401': [(s) => starved(s, 'POST /session'), 'refresh-deadlock'],
    'from their thread, until they time out': [
      (s) => starvedForAWhile(s, 'POST /session', { thread: 'OkHttp' }),
      'refresh-deadlock',
    ],
    'that is an ordinary one, and gets its turn': [(s) => starvedForAWhile(s, 'GET /b'), '?refresh-deadlock'],
  },
  'an open body': {
    'at a second proceed, though closed later': [
      (s) =>
        get(s)
          .fetch()
          .event('retry', { reason: 'interceptor' })
          .fetch()
          .event('body', { attempt: 1, bytes: 0 })
          .reply(),
      'body-leaked',
    ],
    'on which Gson throws an IllegalStateException, and which Retrofit closes': [
      (s) => get(s).fetch().reply().parse({ error: 'ParseError', exception: 'java.lang.IllegalStateException' }),
    ],
    'of a call that was cancelled': [(s) => get(s).fetch().handOver().event('cancel').finish(true)],
    'of an event stream': [
      (s) =>
        get(s)
          .fetch({ replyHeaders: { 'content-type': 'text/event-stream' } })
          .handOver(),
    ],
    'of a WebSocket': [(s) => get(s).fetch({ status: 101 }).handOver(101)],
    'that is still coming': [(s) => get(s).fetch({ state: 'open' }).handOver(), '?body-leaked'],
    'at a kill': [(s) => [get(s).fetch().handOver(), s.step('kill')], '?body-leaked'],
    'while a reply is held': [
      (s) => [get(s).fetch().handOver(), get(s).attempt().arrive({ status: 0, state: 'held' })],
      '?body-leaked',
    ],
    'while a thread works on': [
      (s) => [get(s).fetch().handOver(), s.event('not-awaited', { work: 'a thread', afterMs: 3000 })],
      '?body-leaked',
    ],
  },
  'a call with no result': {
    'that is blocked': [(s) => get(s).run(), 'never-finished'],
    'that HttpURLConnection has only connected': [(s) => urlconnection(s, 'GET /a').attempt()],
  },
  'an unchecked exception': {
    'in an enqueued call': [
      (s) =>
        get(s)
          .run()
          .thrown(...unchecked),
      'interceptor-crash',
    ],
    'that the caller of execute can catch': [
      (s) =>
        get(s)
          .run({ enqueued: false })
          .thrown(...unchecked),
    ],
  },
  'a client for each call': {
    'on five routes': [(s) => times(5, (n) => withClient(s, n, `GET /${n}`).reply()), 'client-per-call'],
    'three times on one route': [(s) => times(3, (n) => withClient(s, n, 'GET /a').reply()), 'client-per-call'],
    'for four services': [(s) => times(4, (n) => withClient(s, n, `GET /${n}`).reply())],
    'for five hosts': [(s) => times(5, (n) => withClient(s, n, `GET https://${n}.a.test/`).reply())],
    'side by side': [
      (s) => times(5, (n) => withClient(s, n, 'GET /a')).map((call) => call.reply()),
      '?client-per-call',
    ],
    'where the server closes each connection': [
      (s) => times(5, (n) => withClient(s, n, 'GET /a', { replyHeaders: { connection: 'close' } }).reply()),
      '?client-per-call',
    ],
  },
  'a compressed body': {
    'that the app reads itself': [(s) => get(s).fetch().reply(200, { encoding: 'gzip' }), '?gzip-not-decoded'],
    'in another encoding, at a converter': [
      (s) => get(s).fetch().reply(200, { encoding: 'br' }).parse(unparsed),
      'gzip-not-decoded',
    ],
  },
  'an empty 201': {
    'whose length the converter did not know': [
      (s) =>
        pay(s)
          .fetch({ status: 201 })
          .reply(201)
          .parse({ status: 201, ...unparsed }),
      'empty-body-parse-error',
    ],
    'that the app parses itself': [(s) => pay(s).fetch({ status: 201 }).reply(201), '?empty-body-parse-error'],
  },
  'a cache hit': {
    'with other credentials': [(s) => [store(s), hit(s, 'two')], 'cache-across-users'],
    'on HttpURLConnection': [(s) => [store(s, {}, urlconnection), hit(s, 'two', urlconnection)], 'cache-across-users'],
    'on an entry from before the test': [(s) => hit(s, 'two'), '?cache-across-users'],
    'with the same credentials': [(s) => [store(s), hit(s, 'one')]],
    'on a public reply': [(s) => [store(s, { replyHeaders: { 'cache-control': 'public' } }), hit(s, 'two')]],
    'with the token that a refresh gave': [(s) => [store(s), renew(s, 'two'), hit(s, 'two')]],
    'with a token from elsewhere, after a refresh': [
      (s) => [store(s), renew(s, 'two'), hit(s, 'three')],
      '?cache-across-users',
    ],
    'with a signature for each request': [
      (s) => [store(s, { headers: { authorization: 'OAuth nonce="1", signature="x"' } }), hit(s, 'two')],
      '?cache-across-users',
    ],
  },
  'the made-up 504': {
    'for what was fetched': [(s) => [store(s), miss(s)], 'offline-cache-miss'],
    'for what never was': [(s) => miss(s)],
    'ahead of a fetch': [(s) => [store(s), miss(s), store(s)]],
    'after a write to its URL': [(s) => [store(s), okhttp(s, 'PUT /me').fetch().reply(), miss(s)]],
    'for the next user': [(s) => [store(s), miss(s, 'two')]],
    'for a reply that said no-store': [
      (s) => [store(s, { replyHeaders: { 'cache-control': 'no-store' } }), miss(s)],
      '?offline-cache-miss',
    ],
  },
};

describe('the rules, on calls of OkHttp and HttpURLConnection', () => {
  for (const [subject, stories] of Object.entries(cases)) {
    for (const [name, [tell, ...wanted]] of Object.entries(stories)) {
      it(`give ${wanted.join(' and ') || 'nothing'} for ${subject}: ${name}`, () => {
        const settings = { refreshRoute: 'POST /token' };
        const found = find(tell, settings).map(({ rule }) => rule);
        const unknown = notJudged(tell, settings).map(({ rule }) => `?${rule}`);
        assert.deepEqual([...found, ...unknown], wanted);
      });
    }
  }

  it('are told with only the events and fields that the real probe gives', () => {
    const given = eventFields(eventsIn(readTraces(sources.okhttp.folder)));
    const stories = Object.values(cases).flatMap((stories) => Object.values(stories));
    const written = eventFields(stories.flatMap(([tell]) => told(tell).events));
    assert.deepEqual(
      written.filter((field) => !given.includes(field)),
      [],
    );
  });

  it('only warn of a call that never arrived, unless that is asked to fail or the cause is pinning', () => {
    const levelOf = (error, rules = {}) => find((s) => refused(get(s), error), { rules })[0].level;
    assert.equal(levelOf(cleartext), 'warn');
    assert.equal(levelOf(cleartext, { 'never-arrived': 'fail' }), 'fail');
    assert.equal(levelOf('javax.net.ssl.SSLPeerUnverifiedException: wrong pin'), 'fail');
  });

  it('let an allowance name the host that a redirect or an interceptor led to, and cover no other', () => {
    const lost = (host) => ({ to: `GET https://${host}/a`, status: 404, unmatched: `No stub for ${host}.` });
    const tell = (s) => get(s).fetch(lost('b.test')).retry('interceptor').fetch(lost('c.test')).reply(404);
    const left = (host) => find(tell, { allow: [{ rule: 'unmatched', host }] }).map(({ message }) => message);
    assert.deepEqual([left('b.test'), left('c.test')], [['No stub for c.test.'], ['No stub for b.test.']]);
  });

  it("give advice in the terms of the request's client", () => {
    const [ofOkHttp] = find((s) => pay(s).fetch({ status: 0 }).retry('connection').fetch().reply());
    assert.match(ofOkHttp.message, /arrived 2 times: OkHttp sent it again after its connection failed\.$/);
    assert.match(ofOkHttp.fix, /isOneShot/);
    assert.match(
      find(cases['a write that is sent again']['by HttpURLConnection'][0])[0].fix,
      /setFixedLengthStreamingMode/,
    );
    const [ofServer] = find((s) => times(2, () => s.arrive('GET', 'https://a.test/', { status: 503 })));
    assert.doesNotMatch(ofServer.fix, /Volley|OkHttp/);
  });

  it('leave the token rules unjudged when two calls each made a request that may be a refresh', () => {
    const tell = (s) =>
      times(2, (n) => okhttp(s, `GET /${n}`).fetch({ to: 'POST /renew' }).retry('interceptor').fetch().reply());
    assert.deepEqual(
      notJudged(tell).map(({ rule }) => rule),
      ['refresh-storm', 'refresh-token-reused'],
    );
  });

  it('name the client and what it did not show, where they cannot judge', () => {
    const tell = (s) =>
      s
        .request('GET /a', { client: 'okhttp', gives: ['attempts', 'queueing', 'bodies'] })
        .fetch()
        .end();
    assert.deepEqual(notJudged(tell), [
      { rule: 'cache-across-users', requests: [1], why: 'a call through OkHttp did not show what its cache decided' },
    ]);
  });
});
