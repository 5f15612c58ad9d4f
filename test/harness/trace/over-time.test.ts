import assert from 'node:assert/strict';
import { findFindings, runRules } from '../../../harness/trace/findings.js';
import { compileRoute } from '../../../server/match/route.js';
import { told } from '../../support/story.js';
import { at, okhttp, urlconnection } from './okhttp-story.js';

const minute = 60_000;
const both = ['endless-retry', 'no-back-off'];
const times = (count: number, ms: number | ((index: number) => number)) =>
  Array.from({ length: count }, (_, index) => (typeof ms === 'number' ? ms : ms(index)));
/** Scattered over 0 to 1, and the same on each run. */
const scatter = (index: number) => ((index + 1) * 0.618) % 1;

/** One whole call that ends with this status, by each client. */
const clients = {
  volley: (s, route, more) =>
    s
      .request(route)
      .fetch(more)
      .end(more.status === 200 ? undefined : 'ServerError'),
  okhttp: (s, route, more) => okhttp(s, route).fetch(more).reply(more.status),
  urlconnection: (s, route, more) => urlconnection(s, route).fetch(more).reply(more.status),
  unhooked: (s, route, more) => s.arrive(route.split(' ')[0], at(route.split(' ')[1]), more),
};

/** A call, and another after each pause, while time is run forward. */
function calls(s, pauses: number[], { route = 'GET /a', call = clients.volley, ...reply } = {}) {
  for (const pauseMs of [0, ...pauses]) call(s.step('wait').pass(pauseMs), route, { status: 500, ...reply });
  return s;
}

const once = told((s) => calls(s, [], { status: 200 }).pass(3 * minute));
const polling = (ms: number, more = {}) => told((s) => calls(s, times(4, ms), { status: 200, ...more }));

/** The rules that find something, and with a `?` those of `judged` that could not tell. */
function verdict(tell, undisturbed?, judged = both, more = {}) {
  const timeline = { ...told(tell), ...more };
  const gaps = runRules(timeline, { undisturbed }, compileRoute).notJudged.filter(({ rule }) => judged.includes(rule));
  const found = findFindings(timeline, { undisturbed }, compileRoute);
  return [...found.map(({ rule }) => rule), ...gaps.map(({ rule }) => `${rule}?`)];
}

describe('endless-retry and no-back-off', () => {
  for (const [name, call] of Object.entries(clients)) {
    it(`find a retry each second for ever, by ${name}`, () =>
      assert.deepEqual(
        verdict((s) => calls(s, times(30, 1000), { call }), once),
        both,
      ));
  }

  const offline = (s, route) => s.request(route).attempt().failed('java.io.IOException').end('NetworkError');
  const after = (seconds: number) => ({ status: 429, replyHeaders: { 'retry-after': String(seconds) } });
  const inOneCall = (pauses: number[]) => (s) => {
    const call = okhttp(s, 'GET /a').fetch({ status: 500 });
    for (const pauseMs of pauses) {
      s.pass(pauseMs);
      call.retry('interceptor').fetch({ status: 500 });
    }
    call.reply(500);
  };
  const timingOut = (timeouts: number[]) => (s) => {
    const call = s.request('GET /a');
    for (const timeoutMs of timeouts) {
      call.attempt({ timeoutMs }).arrive({ status: 0, state: 'aborted' });
      s.pass(timeoutMs);
      call.failed('java.net.SocketTimeoutException').retry('timeout');
    }
    call.end('TimeoutError');
  };

  const retrying = (s) => {
    s.request('GET /a').fetch({ status: 0 }).retry('timeout').attempt().arrive({ status: 0, state: 'open' });
    s.step('kill');
  };

  /** The story, the undisturbed run if there is one, and the verdict. */
  const cases = {
    'a retry each minute': [(s) => calls(s, times(24, minute)), once, both],
    'a retry while offline': [(s) => calls(s, times(30, 1000), { call: offline }), once, both],
    'a loop with no pause': [(s) => calls(s, times(30, 0), { call: offline }), undefined, both],
    'such a loop on a 500': [(s) => calls(s, times(30, 0)), undefined, ['retry-burst', 'endless-retry']],
    'one try at once and then a fixed pause': [(s) => calls(s, [0, ...times(30, 1000)], { status: 404 }), once, both],
    'a fixed pause on a slow machine': [(s) => calls(s, [1300, 1010, 1400, ...times(27, 1020)]), once, both],
    'jitter with no growth': [
      (s) =>
        calls(
          s,
          times(30, (index) => 500 + 1000 * scatter(index)),
        ),
      once,
      ['endless-retry'],
    ],
    'a slow poll that retries fast': [(s) => calls(s, times(30, 1000)), polling(minute), both],
    'a retry that stops once it works': [
      (s) => calls(calls(s, times(30, 1000)), [], { status: 200 }).pass(5000),
      undefined,
      ['retry-burst', ...both],
    ],
    'three retries a second apart': [(s) => calls(s, times(3, 1000)).pass(minute), undefined, ['no-back-off']],
    'thirty, and then no more': [(s) => calls(s, times(30, 1000)).pass(minute), once, ['no-back-off']],
    "an interceptor's fixed pause": [inOneCall(times(3, 500)), undefined, ['no-back-off']],
    'a timeout that stays the same': [timingOut(times(4, 2500)), undefined, ['no-back-off']],

    'two retries': [(s) => calls(s, times(2, 1000)).pass(minute), once, []],
    "an interceptor's growing pause": [inOneCall([200, 400, 800]), undefined, []],
    "Volley's growing timeout": [timingOut([2500, 5000, 10_000, 20_000]), undefined, []],
    'back-off with a cap': [(s) => calls(s, [1000, 2000, ...times(40, 4000)]), once, []],
    'back-off with a cap and full jitter': [
      (s) =>
        calls(
          s,
          times(40, (index) => 100 + Math.min(30_000, 1000 * 2 ** index) * scatter(index)),
        ),
      once,
      [],
    ],
    "WorkManager's exponential back-off": [(s) => calls(s, [30_000, minute, 2 * minute]), once, []],
    "WorkManager's linear back-off": [
      (s) =>
        calls(
          s,
          times(30, (index) => 10_000 * (index + 1)),
        ),
      once,
      [],
    ],
    'an honoured Retry-After': [(s) => calls(s, times(30, 2000), after(2)), once, []],
    'a poll, as the undisturbed run shows': [(s) => calls(s, times(30, 5000)), polling(5000), []],
    'a poll that slows down when it fails': [(s) => calls(s, times(30, 30_000)), polling(5000), []],
    'a poll that worked at first': [
      (s) => calls(calls(s, [], { status: 200 }).pass(5000), times(30, 5000)),
      undefined,
      [],
    ],
    "a poll's call that is retrying as the last one did before it gave up": [
      (s) => (timingOut([2500, 5000])(s), retrying(s.step('tap'))),
      undefined,
      [],
    ],
    'a user who keeps tapping': [(s) => times(30, 0).forEach(() => calls(s.pass(1500).step('tap'), [])), once, []],
    'rows that each ask for one missing image': [(s) => calls(s, times(8, 5), { status: 404 }).pass(minute), once, []],

    'a poll or a retry': [(s) => calls(s, times(30, 5000)), undefined, ['endless-retry?', 'no-back-off?']],
    'a call in its first retry': [retrying, undefined, ['endless-retry?', 'no-back-off?']],
    'one retry so far': [(s) => calls(s, [1000]), once, ['endless-retry?', 'no-back-off?']],
    'five so far': [(s) => calls(s, times(5, 1000)), once, ['no-back-off', 'endless-retry?']],
    'a retry that a kill cut short': [
      (s) => calls(s, [1000]).step('kill').pass(minute),
      once,
      ['endless-retry?', 'no-back-off?'],
    ],
  };
  for (const [name, [tell, undisturbed, expected]] of Object.entries(cases))
    it(`say ${expected.join(' and ') || 'nothing'} of ${name}`, () =>
      assert.deepEqual(verdict(tell, undisturbed), expected));

  it("give the count, the pace and the client's own fix", () => {
    const timeline = told((s) => calls(s, times(24, minute)));
    const [endless, flat] = findFindings(timeline, { undisturbed: once }, compileRoute);
    assert.match(endless.message, /^GET \S+\/a kept failing and was tried 25 times in 1,440 s, with no sign/);
    assert.match(flat.message, /retried 24 times, each time after about 60,00\d ms\.$/);
    assert.match(endless.fix, /RetryPolicy/);
  });
});

describe('the other rules, while time is run forward', () => {
  const beat = { route: 'POST /beat', body: 'alive' };
  const beats = (s, ...statuses: number[]) =>
    statuses.forEach((status) => calls(s.pass(30_000), [], { ...beat, status }));
  const found = (tell, undisturbed?) => verdict(tell, undisturbed, []);

  it('find a write that is retried a minute later, and tell of it once', () =>
    assert.deepEqual(
      found((s) => calls(s, times(2, minute), beat)),
      ['write-retried'],
    ));

  it('take no heartbeat for a retried write', () => {
    assert.deepEqual(
      found((s) => beats(s, 200, 500, 200)),
      [],
    );
    assert.deepEqual(
      found((s) => beats(s, 500, 500), polling(30_000, beat)),
      [],
    );
  });

  it('take no retry for a heartbeat: one that comes early, follows other bodies, or follows a single double', () => {
    const early = (s) => (beats(s, 200, 200), calls(s.pass(30_000), [1000], beat));
    assert.deepEqual(found(early), ['write-retried']);
    const failing = (s) => beats(s, 500, 500);
    const counting = told((s) =>
      times(4, 0).forEach((_, n) => calls(s.pass(30_000), [], { ...beat, body: `${n}`, status: 200 })),
    );
    assert.deepEqual(found(failing, counting), ['write-retried']);
    const twice = told((s) => beats(s, 200, 200));
    assert.deepEqual(found(failing, twice), ['write-retried']);
  });

  it("take a poll's next turn after a slow 500 for no burst", () => {
    const slow = (s) => {
      const call = s.request('GET /a').attempt().arrive({ status: 500 });
      s.pass(980);
      call.received(500).end('ServerError');
      calls(s, [], { status: 200 });
    };
    assert.deepEqual([found(slow, polling(1000)), found(slow, once)], [[], ['retry-burst']]);
  });

  it('excuse no second refresh by the time that passed', () => {
    const refresh = { route: 'POST /token', body: 'grant_type=refresh_token', status: 200 };
    assert.deepEqual(
      found((s) => calls(s, [300], refresh)),
      ['refresh-storm'],
    );
  });

  it('call no request never-finished where time stopped in the middle of it', () => {
    const atRest = (tell) => verdict(tell, undefined, ['never-finished'], { endsAtRest: true });
    const stalled = (s) => s.request('GET /a').attempt().arrive({ status: 0, state: 'open' });
    const asleep = (s) => okhttp(s, 'GET /a').fetch({ status: 500 }).close();
    assert.deepEqual([atRest(stalled), atRest(asleep), found(asleep)], [[], ['never-finished?'], ['never-finished']]);
  });

  it('blame no client for a connection that its pool had closed', () => {
    const everyFew = (minutes: number) => (s) => {
      for (const instance of [1, 2, 3])
        okhttp(s.pass(minutes * minute), 'GET /a')
          .run({ instance })
          .fetch({ connection: instance })
          .reply();
    };
    assert.deepEqual([found(everyFew(1)), found(everyFew(15))], [['client-per-call'], []]);
  });
});
