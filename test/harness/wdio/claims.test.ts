import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InputError } from '../../../common/errors.js';
import { needOf, ruleNames } from '../../../harness/trace/findings.js';
import { matchersOf } from '../../../harness/wdio/matchers/all.js';
import { judge } from '../../../harness/wdio/matchers/judge.js';
import { readCall } from '../../../harness/wdio/matchers/matcher.js';
import { told } from '../../support/story.js';
import { socket } from '../trace/stream-story.js';

const matchers = { ...matchersOf.app, ...matchersOf.backend };
const settings = { seed: 20_261_231, numRuns: 3000 };
const one = fc.constantFrom;

const route = one('GET /a', 'GET /b', 'POST /a');
const reason = one('timeout', 'auth', 'server');
const status = one(200, 304, 401, 500, 503);
const happening = fc.record({
  route,
  by: one('volley', 'volley', 'volley', 'other', 'tap', 'log', 'socket'),
  cache: one(undefined, 'miss', 'hit', 'expired', 'stale'),
  statuses: fc.array(fc.oneof(status, one(0)), { maxLength: 3 }),
  reason,
  buffer: one(undefined, 1024, 9000),
  token: one(undefined, { action: 'refresh', result: 'ok' }),
  ending: one('result', 'TimeoutError', 'OwnError', 'cancel', 'none'),
});
const timeline = fc.array(happening, { maxLength: 6 }).map((happenings) =>
  told((s) => {
    for (const { route, by, cache, statuses, reason, buffer, token, ending } of happenings) {
      const [method, path] = route.split(' ');
      const sent = { body: '{"n":1}', headers: { mood: 'good' }, token };
      if (by === 'tap') s.step('tap');
      if (by === 'log') s.event('log', { message: ending });
      if (by === 'other') s.arrive(method, `https://api.example.test${path}`, { ...sent, status: statuses[0] });
      if (by === 'socket') socket(s, path, { said: statuses.map((n) => `{"n":${n}}`), omitted: buffer && 1 });
      if (by !== 'volley') continue;
      const call = s.request(route);
      if (cache) call.cache(cache);
      statuses.forEach((status, index) => (index > 0 ? call.retry(reason) : call).fetch({ ...sent, status }));
      if (buffer) call.take(1, buffer, s.now % 2 === 0).giveBack(1, buffer);
      if (ending === 'cancel') call.cancelled();
      else if (ending !== 'none') call.parse().end(ending === 'result' ? undefined : ending);
    }
  }),
);

const some = (fields) => fc.record(fields, { requiredKeys: [] });
const times = fc.oneof(fc.nat(2), one({ atLeast: 1 }, { atMost: 1 }, { atLeast: 1, atMost: 2 }));
const rules = fc.record(
  { route, json: one({ n: 1 }, { n: 2 }), headers: one({ mood: { contains: 'oo' } }, { mood: { absent: true } }) },
  { requiredKeys: ['route'] },
);
const match = fc.oneof(route, rules);
const timeoutsMs = one([2500], [2500, 2500]);
const thread = one('main', 'worker');
const buffers = [some({ times, bytes: one(1024, 9000), limitBytes: one(4096, 1) })];
const plain = [route, some({ wait: one(0) })];
const argumentsOf = {
  toHaveServedFromCache: plain,
  toHaveServedStale: plain,
  toHaveRevalidated: plain,
  toHaveMerged: plain,
  toHaveReusedBuffer: plain,
  toHaveFetched: [route, some({ cache: one('miss', 'expired', 'stale', 'off') })],
  toHaveAttempted: [route, some({ times, reasons: fc.array(reason, { maxLength: 2 }), timeoutsMs })],
  toHaveRetried: [route, some({ times, reason, timeoutsMs })],
  toHaveFailed: [route, some({ error: one('TimeoutError', 'ServerError', 'OwnError'), status })],
  toHaveDelivered: [route, some({ times, on: thread, parsedOn: thread, status })],
  toHaveCancelled: [route, some({ sent: fc.boolean() })],
  toHaveDispatchedInOrder: [fc.tuple(route, route), some({ message: one('Order') })],
  toHaveReceivedInOrder: [fc.tuple(match, match), some({ message: one('Order') })],
  toHaveReceived: [match, some({ times })],
  toHaveSentMessage: [match, one(/200/, { contains: '50' }, { json: { n: 401 } }), some({ times })],
  toHaveRefreshedToken: [some({ times })],
  toHaveLogged: [one('result', /Error$/), some({ times })],
  toHaveReusedBuffers: buffers,
  toHaveAllocatedBuffers: buffers,
  toHaveEvictedBuffers: buffers,
  toHavePeakPoolBytes: [times, some({ limitBytes: one(4096) })],
  toHaveFinding: [one(...ruleNames.filter((rule) => needOf(rule) !== 'process')), some({ route })],
};
const claim = fc.oneof(...Object.entries(argumentsOf).map(([name, args]) => fc.tuple(one(name), fc.tuple(...args))));

/** Every way to change one key. Keys of JSON and header names are the user's own, so any spelling of them is valid. */
function misspellings(value, slip: (key: string) => string, isData = false): unknown[] {
  if (typeof value !== 'object' || value instanceof RegExp) return [];
  return Object.entries(value).flatMap(([key, item]) => {
    const others = { ...value };
    delete others[key];
    const inside = key === 'json' ? [] : misspellings(item, slip, key === 'headers');
    if (Array.isArray(value)) return inside.map((changed) => value.with(Number(key), changed));
    return [
      ...(isData ? [] : [{ ...others, [slip(key)]: item }]),
      ...inside.map((changed) => ({ ...others, [key]: changed })),
    ];
  });
}

const slip = fc.tuple(fc.nat(), fc.nat(3)).map(([place, kind]) => (key: string) => {
  const at = place % key.length;
  const letter = key[at];
  const otherCase = letter === letter.toUpperCase() ? letter.toLowerCase() : letter.toUpperCase();
  return key.slice(0, at) + ['', letter + letter, 'z', otherCase][kind] + key.slice(at + 1);
});

describe('any valid claim', () => {
  it('is made by this test, for each matcher', () =>
    assert.deepEqual(Object.keys(argumentsOf).sort(), Object.keys(matchers).sort()));

  it('never passes together with its negation, on any timeline', async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(claim, timeline, async ([name, args], timeline) => {
        const source = { findingSettings: {}, settledTimeline: async () => timeline };
        const passes = async (isNot) => {
          const assertion = { subject: 'app', name, args, isNot, wait: 0, interval: 0 };
          return (await judge(readCall(name, matchers[name], args).claim, source, assertion)).pass !== isNot;
        };
        const outcome = `${await passes(false)} ${await passes(true)}`;
        seen.add(outcome);
        return outcome !== 'true true';
      }),
      settings,
    );
    assert.deepEqual([...seen].sort(), ['false false', 'false true', 'true false']);
  });

  it('is refused with any one key misspelt', () => {
    let tried = 0;
    fc.assert(
      fc.property(claim, slip, ([name, args], slip) => {
        for (const changed of misspellings(args, slip)) {
          tried++;
          assert.throws(() => readCall(name, matchers[name], changed), InputError, JSON.stringify(changed));
        }
      }),
      settings,
    );
    assert.ok(tried > settings.numRuns);
  });
});
