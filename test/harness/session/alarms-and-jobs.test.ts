import assert from 'node:assert/strict';
import { appSession } from '../../support/app-session.js';
import { testApp } from '../../support/test-apps.js';
import { runForward } from './system/plan.js';
import { platformPlans, startOf } from './system/platform-plans.js';

describe('alarms and jobs', function () {
  this.timeout(120_000);
  const app = appSession(() => testApp('platform'));
  const pending = async () => (await app.session.pendingTimers()).map(({ what }) => what);

  for (const plan of platformPlans) it(`runs forward ${plan.title}`, () => runForward(app.session, plan));

  it('waits for a due job, and says so if the system does not start it', async () => {
    const setWifi = (wifi: boolean) => app.session.driver.executeScript('mobile: setConnectivity', [{ wifi }]);
    await setWifi(false);
    const read = await startOf('jobs', 'unmetered')(app.session);
    assert.match(
      JSON.stringify(app.session.timeline()),
      /"not-awaited".*"job 1 of dev.backcourt.testapp.platform.JobPlans is due and has not started"/,
    );
    assert.deepEqual(await read(), []);
    await setWifi(true);
    await app.session.idle();
    assert.deepEqual(
      (await read()).map(({ what }) => what),
      ['thrifty'],
    );
  });

  it('lists the alarms that can still ring', async () => {
    await startOf('alarms', 'changed')(app.session);
    assert.deepEqual(
      (await pending()).filter((what) => what.includes('alarm')),
      ['an alarm'],
    );
  });

  it('lists a retry by its job', async () => {
    await startOf('jobs', 'linear')(app.session);
    assert.deepEqual(
      (await pending()).filter((what) => what.includes('job')),
      ['a retry of job 1 of dev.backcourt.testapp.platform.JobPlans'],
    );
  });
});
