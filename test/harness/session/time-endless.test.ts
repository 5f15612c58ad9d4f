import assert from 'node:assert/strict';
import { ofType } from '../../../harness/trace/events.js';
import { appSession } from '../../support/app-session.js';
import { testApp } from '../../support/test-apps.js';
import { meetsBound } from './time/endless.js';
import { launchWith, marksOf, minute, tapGo } from './time/play.js';

describe('running time forward beside work without end', function () {
  this.timeout(180_000);
  const app = appSession(() => testApp('late-work'));
  const notAwaited = () => ofType(app.session.timeline().events, 'not-awaited').map(({ work }) => work);

  it('names a repeating task at the bound', () => meetsBound(app.session, 'executor', /a repeating \S+EndlessTimers/));

  it('names a thread that sleeps in a loop at the bound', () =>
    meetsBound(app.session, 'sleep', /a sleep of thread endless\/sleep, in \S+EndlessTimers/));

  for (const [way, work] of [
    ['handler', /^its main thread keeps posting messages$/],
    ['sleep', /^thread endless\/sleep (keeps waking|is running)$/],
  ] as const) {
    it(`gives up aloud on a ${way} with no delay, and runs to the end`, async () => {
      await launchWith(app.session, [`endless/${way}`], 0);
      const tappedAt = await tapGo(app.session);
      await app.session.runFor(10 * minute);
      assert.ok(app.session.now() >= tappedAt + 10 * minute);
      assert.match(notAwaited()[0], work);
    });
  }

  it('runs the other timers of a main thread that posts without end', async () => {
    app.session.server.stub('GET /mark', { status: 204 });
    const extras = { mode: 'hop', hops: '2000000000', tap: 'handler/at-time', ms: `${10 * minute}` };
    await app.session.launch({ extras });
    const tappedAt = await tapGo(app.session);
    await app.session.runFor(60 * minute);
    assert.deepEqual(
      marksOf(app.session).map(({ at, what }) => `${Math.round((at - tappedAt) / (10 * minute))} ${what}`),
      ['1 first', '3 second'],
    );
  });
});
