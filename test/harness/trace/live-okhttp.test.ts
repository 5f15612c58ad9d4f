import assert from 'node:assert/strict';
import { okHttpApp } from '../../support/test-apps.js';
import { eventFields, eventsIn, readTraces, rulesFoundIn, sources, takeTraces } from './real-traces.js';

describe('the live probe on OkHttp (after a change to it: npm run save:traces -- okhttp)', function () {
  this.timeout(900_000);
  const saved = readTraces(sources.okhttp.folder);

  it('gives the events and the findings of the saved traces', async () => {
    const live = readTraces(await takeTraces(sources.okhttp));
    assert.deepEqual(eventFields(eventsIn(live)), eventFields(eventsIn(saved)));
    assert.deepEqual(rulesFoundIn(live), rulesFoundIn(saved));
  });

  it('gives the same findings for an R8 build', async () => {
    const live = readTraces(await takeTraces({ ...sources.okhttp, app: () => okHttpApp('4', 'r8') }));
    assert.deepEqual(rulesFoundIn(live), rulesFoundIn(saved));
  });
});
