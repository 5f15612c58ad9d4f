import assert from 'node:assert/strict';
import { toStored } from '../../../harness/report/results/format.js';
import { clockTime, ticksIn } from '../../../harness/report/view/clock.js';
import { viewTest } from '../../../harness/report/view/test.js';
import { told } from '../../support/story.js';
import { polled, refreshed } from './stories.js';

const viewOf = (recording) => viewTest(toStored({ title: '', recording })).view;

/** Each line from top to bottom, as its request and what the app saw. */
function read(recording) {
  const { rows } = viewOf(recording);
  return rows.flatMap((row) => {
    if (row.kind === 'step') return row.text;
    const { url, lines } = rows.find(({ kind, number }) => kind === 'request' && number === row.number);
    const own = lines.slice(row.first, row.first + row.count);
    return own.map(({ app }) => `${url} ${app.map(({ text }) => text).join(', ')}`);
  });
}

describe("the order of a report's rows", () => {
  it('has a refresh above the replay that waited for it', () =>
    assert.deepEqual(read(refreshed), ['launch', '/me 401', '/token 200', '/me 200']));

  const orders = {
    'a refresh above a first attempt that waited for it': [
      (story) => {
        const call = story.request('GET /me');
        story.request('POST /token').fetch().end();
        call.fetch().end();
      },
      ['/token 200', '/me 200'],
    ],
    'a refresh above a replay that had begun, and waited for it in its headers': [
      (story) => {
        const call = story.request('GET /me').fetch({ status: 401 }).retry('auth').attempt();
        story.request('POST /token').fetch().end();
        call.arrive().received(200).end();
      },
      ['/me 401', '/token 200', '/me 200'],
    ],
    'a step between a redirect and its next attempt': [
      (story) => {
        const call = story.request('GET /old').fetch({ status: 302 }).retry('redirect');
        story.step('offline');
        call.attempt().failed('java.io.IOException').end('NoConnectionError');
      },
      ['/old 302', 'offline', '/old IOException, NoConnectionError'],
    ],
    'a reply below the step that it came after': [
      (story) => {
        const call = story.request('GET /slow').attempt().arrive();
        story.step('tap');
        call.received(200).end();
      },
      ['/slow ends later', 'tap', '/slow 200, delivered'],
    ],
    'a delivery below the request that overtook it': [
      (story) => {
        const call = story.request('GET /search?q=a').fetch();
        story.request('GET /search?q=ab').fetch().end();
        story.pass(500);
        call.end();
      },
      ['/search?q=a 200, ends later', '/search?q=ab 200', '/search?q=a delivered'],
    ],
    'a request above the step that it was queued before, and its attempt below': [
      (story) => {
        const call = story.request('GET /queued');
        story.step('online');
        call.fetch().end();
      },
      ['/queued sent later', 'online', '/queued 200'],
    ],
    'one row for each of two that ran side by side': [
      (story) => {
        const calls = ['GET /a', 'GET /b'].map((route) => story.request(route));
        for (const call of calls) call.attempt().arrive();
        for (const call of calls.reverse()) {
          story.pass(100);
          call.received(200).end();
        }
      },
      ['/a 200', '/b 200'],
    ],
  } as const;
  for (const [name, [tell, lines]] of Object.entries(orders))
    it(`has ${name}`, () => assert.deepEqual(read(told(tell)), lines));

  it('goes by the order of the events within one millisecond', () => {
    const events = refreshed.events.map((event) => ({ ...event, at: refreshed.steps[0].at }));
    const exchanges = refreshed.exchanges.map((exchange) => ({ ...exchange, receivedAt: refreshed.steps[0].at }));
    assert.deepEqual(read({ ...refreshed, events, exchanges }), read(refreshed));
  });

  it('folds the rounds of a poll, but not its ends or the one that differs', () => {
    const kept = viewOf(polled).rows.filter(({ kind, isRepeat }) => kind === 'request' && !isRepeat);
    assert.deepEqual(
      kept.map(({ number }) => number),
      [1, 59, 60, 61, 120],
    );
    const inTurn = told((story) => {
      for (let round = 0; round < 20; round++) for (const path of 'ab') story.request(`GET /${path}`).fetch().end();
    });
    assert.equal(viewOf(inTurn).rows.filter(({ isRepeat }) => !isRepeat).length, 4);
  });
});

describe("a report's clock", () => {
  it('reads as a stopwatch', () =>
    assert.deepEqual([0, 1250, 1_746_740, 3_599_999.6, 90_061_001].map(clockTime), [
      '0:00.000',
      '0:01.250',
      '29:06.740',
      '1:00:00.000',
      '25:01:01.001',
    ]));

  it('has round ticks, whose digits follow the zoom', () => {
    const ticks = (from, to) =>
      ticksIn(
        [
          [0, 0],
          [7_200_000, 100],
        ],
        from,
        to,
      ).map(({ text }) => text);
    assert.deepEqual(ticks(0, 100), ['0:00', '30:00', '1:00:00', '1:30:00']);
    assert.deepEqual(ticks(25, 25 + 1 / 72), ['30:00', '30:00.3', '30:00.5', '30:00.8']);
  });
});
