import assert from 'node:assert/strict';
import { runRules } from '../../../harness/trace/findings.js';
import { buildTimeline } from '../../../harness/trace/timeline.js';
import { compileRoute } from '../../../server/match/route.js';
import { findingsIn, readTraces, rulesForVolley, rulesOfTraffic, sources } from './real-traces.js';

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
  'never-arrived': [court],
  'silent-resend': [booking],
  'write-retried': [booking],
  'write-retried of urlconnection': [booking, booking],
  'retry-burst': [court],
  'empty-body-parse-error': [booking],
  'cache-across-users': ['GET /me', 'GET /me'],
};

describe('the rules, on traces of OkHttp and HttpURLConnection from the real probe', () => {
  it('have a bug and a look-alike for each rule that the sample app cannot show', () => {
    const traces = readTraces(sources.okhttp.folder);
    // minified-model-app.test.ts has an app of its own for that rule.
    const wanted = rulesOfTraffic.filter((rule) => !rulesForVolley.includes(rule) && rule !== 'minified-model');
    const lacking = wanted.flatMap((rule) => [`${rule}.bug`, `${rule}.sound`]).filter((name) => !traces[name]);
    assert.deepEqual(lacking, [], 'Add them to okhttp-situations.spec.ts, then: npm run save:traces -- okhttp');
  });

  const saved = (['okhttp', 'urlconnection'] as const).flatMap((client) =>
    Object.entries(readTraces(sources[client].folder)).map(([name, trace]) => ({ client, name, trace })),
  );
  for (const { client, name, trace } of saved) {
    const [rule] = name.split('.');
    if (name.endsWith('.bug')) {
      it(`find ${rule} in ${name} of ${client}, and nothing else`, () => {
        const crash = rule === 'interceptor-crash' ? ['crash'] : [];
        const named = suspects[`${rule} of ${client}`] ?? suspects[rule];
        assert.deepEqual(findingsIn(trace), [...crash, [rule, ...named].join(', ')]);
      });
    } else {
      it(`find nothing in ${name} of ${client}`, () => {
        const timeline = buildTimeline(trace);
        assert.deepEqual([...new Set(timeline.requests.map((request) => request.client))], [client]);
        assert.deepEqual(findingsIn(trace), []);
        assert.ok(!runRules(timeline, {}, compileRoute).notJudged.some((gap) => gap.rule === rule));
      });
    }
  }
});
