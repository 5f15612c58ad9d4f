import assert from 'node:assert/strict';
import { mobile } from '../../../../harness/devices/driver.js';
import { startDevices, type RunningDevices } from '../../../../harness/devices/start.js';
import { doStep } from '../../../../harness/journey/step.js';
import { connect } from '../../../../harness/session/connect.js';
import type { Session } from '../../../../harness/session/session.js';
import { ofType } from '../../../../harness/trace/events.js';
import { Project } from '../../../support/cli.js';
import { awkward, usePhones } from '../../../support/phones.js';

const screen = { activity: '.ScreenActivity' };
/** Longer than idle takes to find a resting app idle, and shorter than the probe waits for an input. */
const lateMs = 700;

describe('what Android does and the embedded device does not', function () {
  this.timeout(300_000);
  const desk = usePhones();
  before(() => awkward.build());

  describe('in a session', () => {
    let running: RunningDevices;
    let session: Session;
    const notes = () => ofType(session.timeline().events, 'log').map(({ message }) => message);
    const pid = async () => (await desk.phone.device.packages()).find((app) => app.packageName === awkward.id)?.pid;

    async function tap(target: string) {
      await doStep(session, { type: 'tap', target });
      await session.idle();
    }

    before(async () => {
      running = await startDevices({ app: awkward.apk, device: desk.phone.serial });
      session = await connect(running.devices[0]);
    });
    beforeEach(async () => {
      desk.phone.activities.lateMs = 0;
      await session.reset();
    });
    after(async () => {
      await session?.close();
      await running?.stop();
    });

    it('is not idle before a tap has arrived, on a screen or in a dialog', async () => {
      await session.launch(screen);
      desk.phone.activities.lateMs = lateMs;
      await tap('Tap');
      assert.equal(notes().at(-1), 'tapped');
      await tap('Ask');
      await tap('Yes');
      assert.equal(notes().at(-1), 'agreed');
    });

    it('is idle in the end when a tap never arrives, and says so', async () => {
      await session.launch(screen);
      await session.lateInput.before('elementClick', []);
      await session.idle();
      assert.deepEqual(notes(), ['created upright', 'resumed']);
      assert.equal(
        ofType(session.timeline().events, 'not-awaited').at(-1)?.work,
        'an input has not been seen to arrive',
      );
    });

    it('is not idle before the next frame', async () => {
      await session.launch(screen);
      await tap('Draw');
      assert.equal(notes().at(-1), 'drawn');
    });

    it("starts the next test's app only when the last one's task can no longer kill it", async () => {
      await session.launch(screen);
      desk.phone.activities.lateMs = 2000;
      await session.reset();
      assert.deepEqual([...desk.phone.activities.removing], []);
    });

    it('starts the next test upright, though the launcher hides that the screen was turned', async () => {
      await session.launch(screen);
      session.orientationChanges();
      await desk.phone.device.send('POST', '/session/any/orientation', { orientation: 'LANDSCAPE' });
      await session.reset();
      await session.launch(screen);
      assert.equal(notes()[0], 'created upright');
    });

    it('shows an app with an old target, and no warning over it', async () => {
      await session.launch();
      assert.equal((await session.driver.findElements('accessibility id', 'Echo')).length, 1);
    });

    it('does not wait for a list on a screen that has none', async () => {
      await session.launch();
      const query = 'new UiScrollable(new UiSelector().scrollable(true)).scrollIntoView(new UiSelector().text("No"))';
      await session.driver.findElements('-android uiautomator', query).catch(() => []);
      assert.equal(desk.phone.waitedForListsMs, 0);
    });

    it('takes a frozen process for idle, and waits for it again once it has thawed', async () => {
      await session.launch(screen);
      await desk.phone.device.pressKey(3);
      await session.idle();
      desk.phone.activities.freeze();
      await session.idle();
      await session.advanceClock(1000);
      await mobile(session.driver, 'startActivity', { component: `${awkward.id}/.ScreenActivity`, wait: true });
      await session.idle();
      assert.deepEqual(notes().slice(-2), ['stopped', 'resumed']);
    });

    it('ends a process that waits behind the crash dialog', async () => {
      await session.launch(screen);
      await tap('Crash');
      assert.equal(await pid(), null);
      assert.deepEqual(
        ofType(session.timeline().events, 'crash', 'exit').map(({ type }) => type),
        ['crash'],
      );
    });

    it("leaves alone a process that the app's own crash handler keeps alive", async () => {
      await session.launch(screen);
      await tap('Survive');
      await tap('Tap');
      assert.equal(notes().at(-1), 'tapped');
    });

    it('launches an activity that is not exported, with its extras and link and no other screen', async () => {
      await session.launch({ activity: '.InnerActivity', deepLink: 'demo://x', extras: { a: 1 } });
      assert.deepEqual(notes(), ['inner demo://x [a] root=true']);
    });

    it('leaves that activity closed to other apps', () => {
      const [{ application }] = desk.phone.packages.list().filter((app) => app.package === awkward.id);
      const open = application.activities.filter(({ exported, permission }) => exported && !permission);
      assert.deepEqual(
        open.map(({ name }) => name.split('.').at(-1)),
        ['EchoActivity', 'ScreenActivity'],
      );
    });

    it("keeps other apps' lines out of the log", async () => {
      await session.launch({ extras: { lines: 1, text: 'own' } });
      let log: string[];
      do log = await session.deviceLog();
      while (!log.some((line) => line.endsWith(': 1 own')));
      assert.deepEqual(
        log.filter((line) => /messages/i.test(line)),
        [],
      );
      assert.ok(log.some((line) => line.includes('ActivityManager: Start proc')));
    });
  });

  describe('in a spec, on a phone that refuses global settings', () => {
    it('lets each command return only when the app has got it', async () => {
      desk.phone.faults.refusesGlobalSettings = true;
      desk.phone.activities.lateMs = lateMs;
      const project = new Project({
        'late.spec.mjs': `
        import { app } from 'backcourt/wdio';
        const notes = async () => (await app.timeline()).events.filter(({ type }) => type === 'log');
        async function after(action, ...expected) {
          const before = (await notes()).length;
          await action();
          expect((await notes()).slice(before).map(({ message }) => message)).toEqual(expected);
        }
        describe('a late', () => {
          beforeEach(() => app.launch(${JSON.stringify(screen)}));
          it('click', async () => {
            await after(() => $('~Tap').click(), 'tapped');
            await $('~Ask').click();
            expect(await browser.getPageSource()).toContain('Sure?');
            await browser.back();
            expect(await browser.getPageSource()).not.toContain('Sure?');
          });
          it('rotation and Back', async () => {
            await after(() => browser.setOrientation('LANDSCAPE'), 'stopped', 'destroyed', 'created wide', 'resumed');
            await after(() => browser.back(), 'stopped', 'destroyed');
          });
          it('Home and return', async () => {
            await after(() => app.background(), 'stopped');
            await after(() => app.foreground(), 'resumed');
            await app.kill();
            await app.foreground();
            expect(await browser.getPageSource()).toContain('Echo');
          });
        });`,
      });
      const run = project.backcourt('test', 'late.spec.mjs', '--app', awkward.apk, '--device', desk.phone.serial);
      const { code, output } = await run.ended;
      assert.equal(code, 0, output);
      assert.equal(project.junit().length, 3);
    });
  });
});
