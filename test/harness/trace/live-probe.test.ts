import assert from 'node:assert/strict';
import type { Trace } from '../../../harness/trace/types.js';
import { eventFields, eventsIn, findingsIn, readTraces, savedFolder, takeTraces } from './real-traces.js';

describe('the live probe (after a change to it: npm run save:traces)', function () {
  this.timeout(600_000);
  const saved = readTraces(savedFolder);
  let live: Record<string, Trace>;
  before(async () => (live = readTraces(await takeTraces())));

  it('gives just the event types and fields that the saved traces have', () => {
    assert.deepEqual(eventFields(eventsIn(live)), eventFields(eventsIn(saved)));
  });

  it('gives traces in which the same rules find something', () => {
    // Which requests a finding names may depend on how the app's threads raced.
    const rulesIn = (trace: Trace) => findingsIn(trace).map((finding) => finding.split(',')[0]);
    const found = (traces: typeof saved) => Object.entries(traces).map(([name, trace]) => [name, rulesIn(trace)]);
    assert.deepEqual(found(live), found(saved));
  });
});
