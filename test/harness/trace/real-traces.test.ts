import assert from 'node:assert/strict';
import { findingsIn, readTraces, rulesForVolley, rulesOfTheRun, rulesOverTime, savedFolder } from './real-traces.js';

const cheer = 'POST /posts/1/cheers';
const refresh = 'POST /oauth/token';

/** The requests that the one finding in each rule's trace names. */
const suspects = {
  crash: [],
  unmatched: ['GET /feeds'],
  'never-arrived': ['GET /feed'],
  'write-retried': [cheer],
  'silent-resend': [cheer],
  'write-from-cache': ['POST /posts'],
  'body-dropped': ['DELETE /posts/1/cheers'],
  'retry-burst': ['GET /feed'],
  'refresh-storm': Array(4).fill(refresh),
  'refresh-token-reused': [refresh],
  'cache-across-users': ['GET /me', 'GET /me'],
  'empty-body-parse-error': [cheer],
  'charset-mismatch': ['GET /notice'],
  'pool-thrash': Array(5).fill('GET /feed'),
  'main-thread-wait': ['GET /feed'],
  'never-finished': ['GET /courts'],
};

describe('the rules, on traces from the real probe', () => {
  const traces = readTraces(savedFolder);

  for (const rule of rulesForVolley.filter((name) => ![...rulesOfTheRun, ...rulesOverTime].includes(name))) {
    it(`find ${rule} in the app with that bug, and nothing else`, () => {
      assert.ok(traces[`${rule}.bug`], 'It has no trace. Add a trap to test/specs/traps.ts, then: npm run save:traces');
      assert.deepEqual(findingsIn(traces[`${rule}.bug`]), [[rule, ...suspects[rule]].join(', ')]);
    });
  }

  for (const [name, trace] of Object.entries(traces).filter(([name]) => name.endsWith('.sound'))) {
    it(`find nothing in ${name}`, () => {
      assert.ok(trace.events.some(({ type }) => type === 'finish'));
      assert.deepEqual(findingsIn(trace), []);
    });
  }
});
