import assert from 'node:assert/strict';
import { findNotJudged, ruleNames } from '../../../harness/trace/findings.js';
import { buildTimeline } from '../../../harness/trace/timeline.js';
import { compileRoute } from '../../../server/match/route.js';
import { findingsIn, readTraces, rulesForVolley, sources } from './real-traces.js';

const court = 'GET /court';
const booking = 'POST /bookings';

/** The requests that the finding in each of a rule's traces names. */
const suspects = {
  'refresh-deadlock': ['POST /session', ...Array(5).fill(court)],
  'auth-loop': [court],
  'body-leaked': [court],
  'interceptor-crash': [court],
  'client-per-call': Array(3).fill(court),
  'gzip-not-decoded': [court],
  'offline-cache-miss': [court, court],
  'silent-resend': [booking],
  'write-retried': [booking],
  'retry-burst': [court],
  'empty-body-parse-error': [booking],
  'cache-across-users': ['GET /me', 'GET /me'],
};

describe('the rules, on traces of OkHttp from the real probe', () => {
  const traces = readTraces(sources.okhttp.folder);

  it('have a bug and a look-alike for each rule that the sample app cannot show', () => {
    const wanted = ruleNames.filter((rule) => !rulesForVolley.includes(rule));
    const lacking = wanted.flatMap((rule) => [`${rule}.bug`, `${rule}.sound`]).filter((name) => !traces[name]);
    assert.deepEqual(lacking, [], 'Add them to okhttp-situations.spec.ts, then: npm run save:traces -- okhttp');
  });

  for (const [name, trace] of Object.entries(traces)) {
    const [rule] = name.split('.');
    if (name.endsWith('.bug')) {
      it(`find ${rule} in ${name}, and nothing else`, () => {
        const crash = rule === 'interceptor-crash' ? ['crash'] : [];
        assert.deepEqual(findingsIn(trace), [...crash, [rule, ...suspects[rule]].join(', ')]);
      });
    } else {
      it(`find nothing in ${name}`, () => {
        const timeline = buildTimeline(trace);
        assert.deepEqual([...new Set(timeline.requests.map(({ client }) => client))], ['okhttp']);
        assert.deepEqual(findingsIn(trace), []);
        assert.ok(!findNotJudged(timeline, {}, compileRoute).some((gap) => gap.rule === rule));
      });
    }
  }
});
