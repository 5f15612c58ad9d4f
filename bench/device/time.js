// What running time forward costs in real time, through Appium, on the late-work app.
import assert from 'node:assert/strict';
import { doStep } from '../../dist/harness/journey/step.js';
import { kibibyte, testApp } from './in-process.js';
import { median, timed } from './measure.js';
import { withAppium } from './through-appium.js';

const turns = 5;

/** Each turn has a new process. The first also translates the app's classes, and is not counted. */
async function medianOf(turn) {
  return withAppium(await testApp('late-work'), {}, async (session) => {
    const times = [];
    for (let count = 0; count <= turns; count++) {
      await session.reset();
      session.server.stub('GET /mark', { status: 204 });
      times.push(await turn(session));
    }
    return median(times.slice(1));
  });
}

const callsOf = (session) => session.timeline().requests.filter(({ url }) => url.endsWith('/late'));

export function hourOfPollingMs() {
  return medianOf(async (session) => {
    session.server.stub('GET /late', kibibyte);
    await session.launch({ extras: { mode: 'volley/poll', ms: '30000' } });
    // Each poll is posted a little after the one before it ran, so the last is due just past the hour.
    const ms = await timed(() => session.runFor(3_615_000));
    assert.equal(callsOf(session).filter(({ outcome }) => outcome === 'delivered').length, 121);
    return ms;
  });
}

/** From just after the tap that makes the call until the app has its exception and is at rest. */
export function okHttpTimeoutMs() {
  return medianOf(async (session) => {
    session.server.stub('GET /late', { fault: 'stall' });
    await session.launch({ extras: { tap: 'okhttp/read-timeout', ms: '5000' } });
    await doStep(session, { type: 'tap', target: 'Go' });
    const ms = await timed(() => session.runFor(11_000));
    assert.equal(callsOf(session)[0].exception, 'java.net.SocketTimeoutException');
    return ms;
  });
}
