import { appSession } from '../../support/app-session.js';
import { testApp } from '../../support/test-apps.js';
import { runInRealTime } from './system/plan.js';
import { platformPlans } from './system/platform-plans.js';
import { workPlans } from './system/work-plans.js';

/** A plan of up to this many seconds is played once more, with its start skipped. */
const short = 30;

describe('the system, in real time, gives what running forward does', function () {
  this.timeout(240_000);

  for (const [name, plans] of [
    ['platform', platformPlans],
    ['current', workPlans],
  ] as const) {
    describe(`to the ${name} app:`, () => {
      const app = appSession(() => testApp(name));

      for (const plan of plans) {
        if (!plan.lastsInRealTime) continue;
        it(plan.title, () => runInRealTime(app.session, plan));
        if (plan.lastsInRealTime <= short)
          it(`${plan.title}, after a skip`, () => runInRealTime(app.session, plan, 5000));
      }
    });
  }
});
