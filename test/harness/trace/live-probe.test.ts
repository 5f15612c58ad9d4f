import assert from 'node:assert/strict';
import type { Trace } from '../../../harness/trace/types.js';
import { eventFields, eventsIn, readTraces, rulesFoundIn, savedFolder, sources, takeTraces } from './real-traces.js';

describe('the live probe (after a change to it: npm run save:traces)', function () {
  this.timeout(600_000);
  const saved = readTraces(savedFolder);
  let live: Record<string, Trace>;
  before(async () => (live = readTraces(await takeTraces(sources.volley))));

  it('gives just the event types and fields that the saved traces have', () => {
    assert.deepEqual(eventFields(eventsIn(live)), eventFields(eventsIn(saved)));
  });

  it('gives traces in which the same rules find something', () => {
    assert.deepEqual(rulesFoundIn(live), rulesFoundIn(saved));
  });
});
