// What keeping the screen after each step costs a test that passes, through Appium.
import { sample } from '../../dist/common/paths.js';
import { startDevices } from '../../dist/harness/devices/start.js';
import { doStep } from '../../dist/harness/journey/step.js';
import { connect } from '../../dist/harness/session/connect.js';
import { Screens } from '../../dist/harness/wdio/screens.js';
import { testApp } from './in-process.js';
import { median, timed } from './measure.js';

const warmPairs = 3;
const pairs = 15;

const tap = (target) => ({ type: 'tap', target });
const type = (target, text) => ({ type: 'type', target, text });

export const signIns = {
  'the sample app': async () => ({
    app: sample.apk,
    fixtures: sample.fixtures,
    launch: { deepLink: 'courtside://account' },
    steps: [type('Email', 'reader@example.test'), type('Password', 'open-sesame'), tap('Sign in'), tap('Sign out')],
  }),
  'the Compose app': async () => ({
    app: await testApp('current'),
    stubs: { 'GET /courts': [], 'POST /session': { access_token: 'token-of-ann' }, 'GET /me': { name: 'Ann' } },
    steps: [tap('account'), type('email', 'ann@example.test'), type('Password', 'hunter-22'), tap('submit')],
  }),
};

/** A new WebDriver session starts with the device keeping nothing. */
async function turnMs(device, { fixtures, stubs = {}, launch, steps }, keeps) {
  const session = await connect(device, { fixtures });
  const screens = new Screens(session, keeps);
  return timed(async () => {
    await session.reset();
    await screens.beginTest();
    for (const [route, json] of Object.entries(stubs)) session.server.stub(route, { json });
    await session.launch(launch);
    for (const step of steps) {
      await doStep(session, step);
      await session.idle();
    }
  }).finally(session.close);
}

/** The median ratio over pairs of turns, whose order alternates. */
export async function stepScreensCost(journey) {
  const { devices, stop } = await startDevices({ app: journey.app });
  const times = [];
  try {
    for (let count = 0; count < warmPairs + pairs; count++) {
      const pair = {};
      for (const keeps of count % 2 ? [true, false] : [false, true])
        pair[keeps ? 'withMs' : 'withoutMs'] = await turnMs(devices[0], journey, keeps);
      if (count >= warmPairs) times.push(pair);
    }
  } finally {
    await stop();
  }
  const [withMs, withoutMs] = ['withMs', 'withoutMs'].map((key) => Math.round(median(times.map((pair) => pair[key]))));
  const ratio = median(times.map((pair) => pair.withMs / pair.withoutMs));
  return { added: ratio - 1, figure: `${withMs} ms against ${withoutMs} ms` };
}
