import assert from 'node:assert/strict';
import { okHttpApp } from '../../support/test-apps.js';
import { eventFields, eventsIn, readTraces, rulesFoundIn, sources, takeTraces } from './real-traces.js';

describe('the live probe, beside Volley (after a change to it: npm run save:traces)', function () {
  this.timeout(900_000);

  for (const client of ['okhttp', 'urlconnection'] as const) {
    it(`gives the events and the findings of the saved traces of ${client}`, async () => {
      const saved = readTraces(sources[client].folder);
      const live = readTraces(await takeTraces(sources[client]));
      assert.deepEqual(eventFields(eventsIn(live)), eventFields(eventsIn(saved)));
      assert.deepEqual(rulesFoundIn(live), rulesFoundIn(saved));
    });
  }

  it('gives the same findings for an R8 build of OkHttp', async () => {
    const live = readTraces(await takeTraces({ ...sources.okhttp, app: () => okHttpApp('4', 'r8') }));
    assert.deepEqual(rulesFoundIn(live), rulesFoundIn(readTraces(sources.okhttp.folder)));
  });
});
