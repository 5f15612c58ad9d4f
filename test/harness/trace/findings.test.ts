import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { findFindings } from '../../../harness/trace/findings.js';
import { compileRoute } from '../../../server/match/route.js';
import { told } from '../../support/story.js';
import {
  eventFields,
  eventsIn,
  readTraces,
  rulesForVolley,
  rulesOfTheRun,
  rulesOverTime,
  savedFolder,
} from './real-traces.js';

const find = (tell, settings = {}, test?) => findFindings(told(tell), settings, compileRoute, test);
function writeThenHit(s, stored, unsent) {
  const added = { cacheKey: 'reader:/a' };
  s.request('POST /a', added).attempt().arrive({ body: stored }).received(200).cache('stored').end();
  s.request('POST /a', added)
    .event('cache', { result: 'hit', bodyCrc: crc32(unsent) })
    .end();
}
const key = (value) => ({ 'idempotency-key': value });
const refresh = (result = 'ok') => ({ token: { action: 'refresh', result } });
const as = (subject) => ({
  headers: { authorization: `Bearer ${subject}` },
  token: { action: 'guard', result: 'ok', subject },
});
const opaque = (token) => ({ headers: { authorization: `Bearer ${token}` } });
const renew = (s, sent, issued) =>
  s
    .step('tap')
    .request('POST /renew')
    .fetch({ body: `{"refreshToken":"${sent}"}`, reply: `{"refreshToken":"${issued}"}` })
    .end();
const bigReplies = (count) => (s) => {
  for (let i = 0; i < count; i++) s.request(`GET /big?page=${i}`).fetch().take(i, 9000, false).giveBack(i, 9000).end();
};
const ownRoute = { refreshRoute: 'POST /renew' };

/** For each rule: the stories that it must report, and the look-alikes that no rule may. */
const cases = {
  'write-retried': {
    bugs: {
      'a POST retried after a timeout': (s) => s.request('POST /a').fetch({ status: 0 }).retry('timeout').fetch().end(),
      'a new key on each attempt': (s) =>
        s
          .request('PATCH /a')
          .fetch({ status: 0, headers: key('1') })
          .retry('timeout')
          .fetch({ headers: key('2') })
          .end(),
      "the app's own second try": (s) => {
        s.request('POST /a').fetch({ status: 0, body: 'x' }).end('TimeoutError');
        s.request('POST /a').fetch({ body: 'x' }).end();
      },
    },
    sound: {
      'a retried GET': (s) => s.request('GET /a').fetch({ status: 0 }).retry('timeout').fetch().end(),
      'a shared key': (s) =>
        s
          .request('POST /a')
          .fetch({ status: 0, headers: key('1') })
          .retry('timeout')
          .fetch({ headers: key('1') })
          .end(),
      'a replay after 401': (s) => s.request('POST /a').fetch({ status: 401 }).retry('auth').fetch().end(),
      'the user trying again': (s) => {
        s.request('POST /a').fetch({ status: 0 }).end('TimeoutError');
        s.step('tap').request('POST /a').fetch().end();
      },
    },
  },
  'silent-resend': {
    bugs: {
      'two arrivals for one attempt': (s) =>
        s.request('POST /a').attempt().arrive({ status: 0 }).arrive().received(200).end(),
    },
    sound: {
      'a redirect': (s) =>
        s
          .request('POST /a')
          .attempt()
          .arrive({ status: 307 })
          .arrive({ url: 'https://api.example.test/b' })
          .received(200)
          .end(),
      'a resent GET': (s) => s.request('GET /a').attempt().arrive({ status: 0 }).arrive().received(200).end(),
    },
  },
  'write-from-cache': {
    bugs: {
      'a POST that hits': (s) => s.request('POST /a', { cacheKey: '1-https://api.example.test/a' }).cache('hit').end(),
      'a key per user that ignores the body': (s) => writeThenHit(s, 'first', 'second'),
      'a POST merged with another': (s) => s.request('POST /a').cache('miss').event('joined').end(),
    },
    sound: {
      'a key of its own and the same body': (s) => writeThenHit(s, 'first', 'first'),
      'a key that covers the body': (s) => s.request('POST /a', { cacheKey: 'search:tennis' }).cache('hit').end(),
    },
  },
  'body-dropped': {
    bugs: {
      'a DELETE that arrives empty': (s) =>
        s.request('DELETE /a').attempt({ bodyBytes: 9 }).arrive().received(200).end(),
    },
    sound: {
      'a stack that sends it': (s) =>
        s.request('DELETE /a').attempt({ bodyBytes: 1 }).arrive({ body: 'x' }).received(200).end(),
    },
  },
  'retry-burst': {
    bugs: {
      'no pause after 503': (s) => s.request('GET /a').fetch({ status: 503 }).retry('server').fetch().end(),
      'a pause shorter than Retry-After': (s) => {
        s.request('GET /a')
          .fetch({ status: 429, replyHeaders: { 'retry-after': '2' } })
          .end('ClientError');
        s.pass(500).request('GET /a').fetch().end();
      },
    },
    sound: {
      'a pause': (s) => {
        s.request('GET /a').fetch({ status: 503 }).end('ServerError');
        s.pass(200).request('GET /a').fetch().end();
      },
      'a twin that goes next': (s) => {
        const [first, twin] = [s.request('GET /a'), s.request('GET /a').event('joined')];
        first.fetch({ status: 503 }).end('ServerError');
        twin.fetch().end();
      },
    },
  },
  'refresh-storm': {
    bugs: {
      'two at once': (s) =>
        [s.request('POST /token'), s.request('POST /token')].forEach((call) => call.fetch(refresh()).end()),
      'one straight after another': (s) => [1, 2].forEach(() => s.request('POST /token').fetch(refresh()).end()),
    },
    sound: {
      'one per expiry': (s) => [1, 2].forEach(() => s.step('clock').request('POST /token').fetch(refresh()).end()),
    },
  },
  'refresh-token-reused': {
    bugs: {
      "the issuer's word": (s) =>
        s
          .request('POST /token')
          .fetch({ status: 400, ...refresh('reused') })
          .end('ClientError'),
      "a replaced token on the app's own route": (s) => ['b', 'c'].forEach((issued) => renew(s, 'a', issued)),
    },
    sound: {
      'a token that is never replaced': (s) => ['a', 'a'].forEach((issued) => renew(s, 'a', issued)),
      'each token once': (s) => [renew(s, 'a', 'b'), renew(s, 'b', 'c')],
    },
  },
  'cache-across-users': {
    bugs: {
      'another subject': (s) => {
        s.request('GET /me').fetch(as('one')).cache('stored').end();
        s.request('POST /token')
          .fetch({ token: { action: 'sign-in', result: 'ok', subject: 'two' } })
          .end();
        s.request('GET /me').cache('hit').end();
      },
      'other opaque credentials, seen only afterwards': (s) => {
        s.request('GET /me').fetch(opaque('one')).cache('stored').end();
        s.request('POST /login').fetch().end();
        s.request('GET /me').cache('hit').end();
        s.request('GET /inbox').fetch(opaque('two')).end();
      },
    },
    sound: {
      'a public reply': (s) => {
        s.request('GET /news')
          .fetch({ ...as('one'), replyHeaders: { 'cache-control': 'public, max-age=60' } })
          .cache('stored')
          .end();
        s.request('GET /inbox').fetch(as('two')).end();
        s.request('GET /news').cache('hit').end();
      },
      'a refreshed token': (s) => {
        s.request('GET /me').fetch(opaque('one')).cache('stored').end();
        renew(s, 'a', 'b');
        s.request('GET /inbox').fetch(opaque('two')).end();
        s.request('GET /me').cache('hit').end();
      },
    },
  },
  'empty-body-parse-error': {
    bugs: {
      'a 204': (s) =>
        s
          .request('PUT /a')
          .fetch({ status: 204 })
          .parse({ status: 204, bodyBytes: 0, error: 'ParseError' })
          .end('ParseError'),
    },
    sound: { 'bad JSON': (s) => s.request('GET /a').fetch().parse({ error: 'ParseError' }).end('ParseError') },
  },
  'charset-mismatch': {
    bugs: { 'UTF-8 with no charset': (s) => s.request('GET /a').fetch().parse({ sent: 'é', read: 'Ã©' }).end() },
    sound: {
      'a server that says Latin-1': (s) =>
        s
          .request('GET /a')
          .fetch({ replyHeaders: { 'content-type': 'text/plain; charset=ISO-8859-1' } })
          .parse({ sent: 'é', read: 'Ã©' })
          .end(),
    },
  },
  'pool-thrash': { bugs: { 'five large replies': bigReplies(5) }, sound: { 'four large replies': bigReplies(4) } },
  'main-thread-wait': {
    bugs: { 'a wait on the main thread': (s) => s.event('block', { main: true, timeoutMs: 100 }) },
    sound: { 'a wait on a worker': (s) => s.event('block', { main: false, timeoutMs: 100 }) },
  },
  'never-finished': {
    bugs: { 'a twin with no leader': (s) => s.request('GET /a').cache('expired').event('joined') },
    sound: {
      'a held reply': (s) => s.request('GET /a').attempt().arrive({ status: 0, state: 'held' }),
      'a killed process': (s) => [s.request('GET /a').attempt(), s.step('kill')],
      'stale, then fresh': (s) => s.request('GET /a').cache('hit').cache('stale').deliver().fetch().end(),
    },
  },
  'never-arrived': {
    bugs: {
      cleartext: (s) =>
        s
          .request('GET http://api.example.test/a')
          .attempt()
          .failed('java.io.IOException: Cleartext HTTP traffic to api.example.test not permitted')
          .end('NoConnectionError'),
      'a wrong port': (s) =>
        s
          .request('GET http://127.0.0.1:9/a')
          .attempt()
          .failed('java.net.ConnectException: Failed to connect')
          .end('NoConnectionError'),
    },
    sound: {
      offline: (s) =>
        s.step('offline').request('GET /a').attempt().failed('java.net.ConnectException').end('NoConnectionError'),
    },
  },
  unmatched: {
    bugs: {
      'no stub': (s) =>
        s.request('GET /a').fetch({ status: 404, unmatched: 'No stub answers GET /a.' }).end('ClientError'),
    },
    sound: { 'a stubbed 404': (s) => s.request('GET /a').fetch({ status: 404 }).end('ClientError') },
  },
  crash: {
    bugs: { 'an exception': (s) => [s.request('GET /a'), s.event('crash', { error: 'Boom', stack: 'Boom' })] },
    sound: {},
  },
};

describe('findings', () => {
  it('has a case for every rule that is for Volley', () =>
    assert.deepEqual([...Object.keys(cases), ...rulesOfTheRun, ...rulesOverTime].sort(), [...rulesForVolley].sort()));

  for (const [rule, { bugs, sound }] of Object.entries(cases)) {
    for (const [name, tell] of Object.entries(bugs)) {
      it(`${rule} reports ${name}`, () =>
        assert.deepEqual(
          find(tell, ownRoute).map((found) => found.rule),
          [rule],
        ));
    }
    for (const [name, tell] of Object.entries(sound)) {
      it(`${rule} is quiet about ${name}`, () => assert.deepEqual(find(tell, ownRoute), []));
    }
  }

  describe('the hand-written events', () => {
    const real = eventsIn(readTraces(savedFolder));
    const stories = Object.values(cases).flatMap(({ bugs, sound }) => Object.values({ ...bugs, ...sound }));
    // No case above cancels, and every part of the builder is to be checked.
    stories.push((s) => s.request('GET /a').cancelled());
    const written = stories.flatMap((tell) => told(tell).events);

    it('have only types and fields that the real probe gives', () => {
      const given = eventFields(real);
      assert.deepEqual(
        eventFields(written).filter((field) => !given.includes(field)),
        [],
      );
    });

    it('have each field that the real probe always gives', () => {
      const lacking = written.flatMap((event) => {
        const alike = real.filter(({ type }) => type === event.type);
        const always = Object.keys(alike[0] ?? {}).filter((name) => alike.every((other) => name in other));
        return always.filter((name) => event[name] === undefined).map((name) => `${event.type}.${name}`);
      });
      assert.deepEqual([...new Set(lacking)], []);
    });
  });

  describe('settings', () => {
    const bug = cases['write-retried'].bugs['a POST retried after a timeout'];
    const levels = (settings, test?) => find(bug, settings, test).map(({ level }) => level);
    const allowing = (where) => ({ allow: [{ rule: 'write-retried', ...where }] });

    it('warn by default, and can fail or be off', () => {
      assert.deepEqual(
        [undefined, 'fail', 'off'].map((level) => levels({ rules: { 'write-retried': level } })),
        [['warn'], ['fail'], []],
      );
      assert.equal(find(cases.unmatched.bugs['no stub'])[0].level, 'fail');
    });

    it('allow a rule for one host, route or test, and nowhere else', () => {
      for (const where of [{ host: 'api.example.test' }, { route: 'POST /a' }, { test: 'posts' }]) {
        assert.deepEqual(levels(allowing(where), 'the app posts'), []);
      }
      for (const where of [{ host: 'other.test' }, { route: 'POST /b' }, { test: 'uploads' }]) {
        assert.deepEqual(levels(allowing(where), 'the app posts'), ['warn']);
      }
    });

    it('move a threshold', () => assert.equal(find(bigReplies(2), { poolThrashRequests: 2 }).length, 1));

    it('do not take a sign-in on the refresh route for a refresh', () => {
      const tell = (s) =>
        ['password', 'refresh_token'].forEach((grant) =>
          s
            .request('POST /renew')
            .fetch({ body: `grant_type=${grant}` })
            .end(),
        );
      assert.deepEqual(find(tell, ownRoute), []);
    });
  });
});

describe('a crash with a deep stack', () => {
  it('is shortened, but keeps its causes and notes', () => {
    const frames = Array.from({ length: 50 }, (_, n) => `\tat a.b${n}()`);
    const stack = ['Boom', ...frames, '\tSuppressed: Note: a part', 'Caused by: Root', ...frames].join('\n');
    const [{ message }] = find((s) => s.event('crash', { error: 'Boom', stack }));
    assert.match(message, /at a\.b28\(\)\n\tSuppressed: Note: a part\nCaused by: Root(\n(?!\tat)|$)/);
  });
});
