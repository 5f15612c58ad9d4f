import assert from 'node:assert/strict';
import { sample } from '../../../common/paths.js';
import { faultNames } from '../../../harness/commands/audit/faults.js';
import { auditJourney } from '../../../harness/commands/audit/loop.js';
import { distinctFindings, judgeRuns } from '../../../harness/commands/audit/verdict.js';
import { startDevices } from '../../../harness/devices/start.js';
import { resultAfter } from '../../../harness/journey/journey.js';
import { journeyOfSteps } from '../../../harness/journey/steps.js';
import { connect } from '../../../harness/session/connect.js';

const tap = (target) => ({ type: 'tap', target });
const type = (target, text) => ({ type: 'type', target, text });
const cheer = { steps: [tap('Cheer')], routes: ['POST /posts/:id/cheers'] };
const feed = { steps: [], routes: ['GET /feed'] };
const account = {
  deepLink: 'courtside://account',
  steps: [type('Email', 'reader@example.test'), type('Password', 'open-sesame'), tap('Sign in')],
  routes: ['GET /me', 'POST /oauth/token'],
};

/** A storm needs a call that wants a token while a refresh is under way. Holds bring the fifth call to that moment. */
const withSlowRefresh = (journey) => ({
  async run(session, rehearsal) {
    const tallies = session.server.hold('GET /me/:tally');
    const refresh = session.server.hold({ route: 'POST /oauth/token', form: { grant_type: 'refresh_token' } });
    await journey.run(session, rehearsal);
    tallies.release();
    await session.idle();
    refresh.release();
    return resultAfter(session.idle(), session);
  },
});
const slowAccount = { ...account, routes: ['GET /me'], wrap: withSlowRefresh };

describe('an audit of the sample app', function () {
  this.timeout(600_000);
  let running, session;

  before(async () => {
    running = await startDevices({ app: sample.apk });
    session = await connect(running.devices[0], { fixtures: sample.fixtures });
  });
  after(async () => {
    await session?.close();
    await running?.stop();
  });

  async function audit({ steps, routes, deepLink, wrap = (journey) => journey }, faults, extras?) {
    const journey = wrap(journeyOfSteps({ deepLink, extras }, steps));
    const runs = await auditJourney(session, journey, { routes, faults }, {}, () => {});
    assert.ok(runs.length > 1);
    return distinctFindings(judgeRuns(runs, {})).map(({ rule, fault }) => `${rule} under ${fault}`);
  }

  const revealed = [
    ['write-retried', cheer, 'cut-body'],
    ['silent-resend', cheer, 'close'],
    ['retry-burst', feed, '503'],
    ['refresh-storm', slowAccount, '401'],
    ['refresh-storm', { ...account, routes: undefined }, 'expired-tokens'],
  ];
  for (const [bug, journey, fault] of revealed) {
    it(`catches ${bug} under ${fault}, and not in the clean run`, async () => {
      const found = await audit(journey, [fault], { bug });
      assert.ok(found.includes(`${bug} under ${fault}`) && !found.includes(`${bug} under null`), `${found}`);
    });
  }

  it('finds no storm in the sound app, however slow its refresh', async () => {
    assert.deepEqual(await audit(slowAccount, ['401']), []);
  });

  it('reports a bug of the clean run once, and not under each fault', async () => {
    assert.deepEqual(await audit(feed, ['500', '204'], { bug: 'crash' }), ['crash under null']);
  });

  for (const [name, journey] of Object.entries({ feed, cheer, account })) {
    it(`finds nothing in the sound app's ${name}`, async () => assert.deepEqual(await audit(journey, faultNames), []));
  }
});
