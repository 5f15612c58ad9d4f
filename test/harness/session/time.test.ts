import assert from 'node:assert/strict';
import { NotIdleError } from '../../../harness/session/session.js';
import { appSession } from '../../support/app-session.js';
import { testApp } from '../../support/test-apps.js';
import { clientScenes } from './time/client-scenes.js';
import { meetsBound } from './time/endless.js';
import { launchWith, marksOf, minute, playForward, tapGo } from './time/play.js';
import { timerScenes } from './time/timer-scenes.js';

const unitMs = 10 * minute;

/** One of each mechanism, whose first mark is due after one unit. */
const dueAtOne = [
  'handler/post-delayed',
  'handler/thread',
  'view/attached',
  'sleep/thread',
  'sleep/system-clock',
  'sleep/park',
  'wait/object',
  'wait/condition',
  'wait/latch',
  'wait/future',
  'timer/once',
  'executor/single/once',
  'coroutine/default/delay',
  'coroutine/main/delay',
  'rx3/timer',
];
/** With half a unit, these too, against a stall. */
const clients = ['volley/timeout', 'okhttp/read-timeout', 'okhttp/call-timeout', 'urlconnection/timeout'];

describe('running an app’s time forward', function () {
  this.timeout(120_000);
  const app = appSession(() => testApp('late-work'));
  const marks = () => marksOf(app.session).map(({ what }) => what);
  const marked = () => marksOf(app.session).map(({ journey }) => journey);
  const runUntil = (at: number) => app.session.runFor(at - app.session.now());

  beforeEach(() => {
    app.session.idleTimeoutMs = 30_000;
  });

  async function assertNoneFired() {
    // A run returns as soon as it has made its last skip, and a mark that this set off would be on its way.
    await app.session.runFor(0);
    assert.deepEqual(marks(), []);
  }

  async function start(journeys: string[], ms = unitMs) {
    await launchWith(app.session, journeys, ms);
    return tapGo(app.session);
  }

  function startStalled(journeys: string[], ms = unitMs / 2) {
    app.session.server.stub('GET api.example.test/*', { fault: 'stall' });
    return start(journeys, ms);
  }

  // time-difference.test.ts holds real time to the same outcomes.
  describe('gives the requests, order and outcome of real time', () => {
    for (const scene of [...timerScenes, ...clientScenes])
      it(`for ${scene.title}`, () => playForward(app.session, scene));
  });

  for (const [what, journeys, begin] of [
    ['timer', dueAtOne, start],
    ['client’s timeout', clients, startStalled],
  ] as const) {
    it(`fires no ${what} early, and leaves what remains of it to real time`, async () => {
      const dueAt = (await begin(journeys)) + unitMs;
      await runUntil(dueAt - minute);
      await assertNoneFired();
      await runUntil(dueAt - 300);
      await app.session.server.waitForRequest('GET /mark', { count: journeys.length, timeoutMs: 20_000 });
      assert.deepEqual(marked().sort(), [...journeys].sort());
      assert.deepEqual(
        marksOf(app.session).filter(({ at }) => at < dueAt - 20),
        [],
      );
    });
  }

  it('fires nothing when the clock is only advanced, and keeps each delay as it was', async () => {
    // A Timer goes by the wall clock, on Android too.
    const journeys = dueAtOne.filter((name) => name !== 'timer/once');
    const tappedAt = await start(journeys);
    await app.session.idle();
    await app.session.advanceClock(6 * unitMs);
    await runUntil(tappedAt + unitMs - minute);
    await assertNoneFired();
    await app.session.runFor(2 * minute);
    assert.deepEqual(marked().sort(), journeys.sort());
  });

  it('puts steps, events and exchanges on the timeline in app time', async () => {
    const tappedAt = await startStalled(['volley/back-off'], unitMs);
    await app.session.runFor(8 * unitMs);
    await app.session.act('device', 'look');
    const { steps, requests } = app.session.timeline();
    const units = (at = NaN) => Math.round((at - tappedAt) / unitMs) + 0;
    assert.deepEqual(
      steps.slice(1).map(({ type, at }) => `${units(at)} ${type}`),
      ['0 tap', '0 wait', '8 device'],
    );
    assert.deepEqual(
      requests[0].attempts.map(({ startedAt, arrivals, endedAt }) =>
        [startedAt, arrivals[0].receivedAt, endedAt].map(units).join(' '),
      ),
      ['0 0 1', '1 1 3', '3 3 7'],
    );
  });

  it('delivers a held reply that is released before the timeout', async () => {
    const hold = app.session.server.hold('GET api.example.test/*');
    await start(clients);
    await app.session.runFor(unitMs);
    hold.release({ text: 'late' });
    await app.session.runFor(3 * unitMs);
    assert.deepEqual(
      marks().filter((what) => what !== 'status 200'),
      clients.map(() => 'got late'),
    );
  });

  it('polls 120 times in an hour, and still takes a tap as a tap', async () => {
    app.session.server.stub('GET /volley/poll', { text: 'news' });
    const polls = () => app.session.timeline().requests.filter(({ outcome }) => outcome === 'delivered').length;
    const tappedAt = await start(['volley/poll'], minute / 2);
    await runUntil(tappedAt + 60 * minute - 15_000);
    assert.equal(polls(), 120);
    await app.tap('Go');
    assert.equal(polls(), 121);
  });

  it('keeps two taps apart in real time too, so that Android takes them for no double tap', async () => {
    await start(['handler/post-delayed']);
    const firstEndedAt = performance.now();
    await app.session.runFor(minute);
    await app.session.act('tap', 'tap Go');
    assert.ok(performance.now() - firstEndedAt > 300);
  });

  it('stops at the first rest at which `until` holds', async () => {
    const tappedAt = await start(['rx3/interval']);
    await app.session.runFor(9 * unitMs, { until: () => app.session.timeline().requests.length === 2 });
    assert.deepEqual(marks(), ['got 0', 'got 1']);
    assert.equal(Math.round((app.session.now() - tappedAt) / unitMs), 2);
  });

  // time-endless.test.ts has the kinds that take seconds.
  describe('a timer without end', () => {
    it('meets the bound, whose message names it', () => meetsBound(app.session, 'handler', /a post of \S+Ticker/));

    it('meets the bound on real time', async () => {
      await start(['endless/handler'], 20);
      let rests = 0;
      await assert.rejects(
        app.session.runFor(unitMs, { maxRealMs: 0, until: () => ++rests > 5 }),
        /bound of 0 ms of real time/,
      );
    });

    it('fails the run as not idle when it is on an executor and has no delay', async () => {
      await app.session.launch({ extras: { tap: 'hop', via: 'scheduled', hops: '2000000000' } });
      await tapGo(app.session);
      app.session.idleTimeoutMs = 500;
      await assert.rejects(app.session.runFor(unitMs), NotIdleError);
    });
  });

  describe('pendingTimers', () => {
    /** A class is named without its package, or the number that the compiler gave its lambda. */
    async function pending() {
      const timers = await app.session.pendingTimers();
      return timers.map(
        ({ inMs, what }) => `${Math.round(inMs / minute)} min: ${what.replace(/dev\.\S+\.|\$\S+/g, '')}`,
      );
    }

    it('lists the app’s and the server’s, soonest first, with the time that is left', async () => {
      app.session.server.stub('GET /urlconnection/timeout', { delayMs: 15 * minute });
      await start(['view/attached', 'urlconnection/timeout']);
      await app.session.runFor(minute);
      assert.deepEqual(await pending(), [
        '9 min: a post of Views',
        "14 min: the server's delay of GET https://api.example.test/urlconnection/timeout",
        '19 min: the read timeout of https://api.example.test/urlconnection/timeout',
      ]);
    });

    it('leaves out those that ran, or were removed or cancelled', async () => {
      await start(['handler/token', 'view/attached-removed', 'timer/task-cancelled', 'executor/single/cancelled']);
      await app.session.runFor(11 * minute);
      assert.deepEqual((await pending()).sort(), [
        "19 min: a Timer's Timers",
        '19 min: a post of Handlers',
        '19 min: a post of Views',
        '29 min: a scheduled ScheduledExecutors',
      ]);
    });
  });
});
