import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { mobile } from '../../../harness/devices/driver.js';
import { startDevices, type RunningDevices } from '../../../harness/devices/start.js';
import { journeyOfSteps } from '../../../harness/journey/steps.js';
import { connect } from '../../../harness/session/connect.js';
import type { Session } from '../../../harness/session/session.js';
import { ofType, type EventType } from '../../../harness/trace/events.js';
import { family, roles } from '../../support/processes.js';
import { testApp } from '../../support/test-apps.js';

describe('a session with an app that works late', () => {
  let running: RunningDevices;
  let session: Session;
  const events = <T extends EventType>(...types: T[]) => ofType(session.timeline().events, ...types);

  async function tap(mode: string, extras = {}) {
    await session.launch({ extras: { tap: mode, ...extras } });
    await tapGo();
    await session.idle();
  }

  async function tapGo() {
    const [go] = Object.values(await session.driver.findElement('accessibility id', 'Go'));
    await session.driver.elementClick(go);
  }

  before(async function () {
    this.timeout(900_000);
    running = await startDevices({ app: await testApp('late-work') });
    session = await connect(running.devices[0]);
  });
  beforeEach(() => {
    session.idleTimeoutMs = 30_000;
    return session.reset();
  });
  after(async () => {
    await session?.close();
    await running?.stop();
  });

  describe('idle', () => {
    const routes = [
      'main',
      'thread',
      'single,fixed,cached',
      'scheduled,scheduled',
      'async-task,main',
      'io,default,main',
    ];
    const loopers = ['handler-thread,looper', 'fork-join,single'];
    // Only Linux tells of a thread that was woken by code that is not woven.
    const unhooked = process.platform === 'linux' ? ['future,future', 'queue,queue', 'timer,timer'] : [];

    for (const [how, via, hops] of [
      ['with hand-offs between', 'single,frame,frame', '30'],
      ['with none', 'frame', '14'],
    ]) {
      it(`waits for work that goes from frame to frame, as Compose’s does, ${how}`, async () => {
        await tap('hop', { via, hops });
        assert.equal(events('finish').length, 1);
      });
    }

    for (const via of [...routes, ...loopers, ...unhooked]) {
      it(`waits for work that hops by ${via}`, async () => {
        await tap('hop', { via, hops: '500' });
        for (let taps = 1; taps < 10; taps++) {
          assert.equal(events('finish').length, taps);
          await tapGo();
          await session.idle();
        }
      });
    }

    it('waits for an activity that is starting', async () => {
      await tap('next-screen');
      assert.deepEqual([events('finish').length, events('not-awaited')], [1, []]);
    });

    it('does not wait for a timer that is not due', async () => {
      await tap('handler', { ms: '600000' });
      assert.deepEqual(events('request', 'not-awaited'), []);
    });

    it('does not wait for tasks that were cancelled, rejected, discarded or drained', async () => {
      await tap('lose-tasks');
      assert.deepEqual(events('not-awaited'), []);
    });

    for (const via of ['fixed', 'default', 'handler-thread']) {
      it(`gives up aloud on an endless task on ${via}, and waits for the next`, async function () {
        this.timeout(120_000);
        await tap('compute-again', { mode: 'compute', via, ms: '300' });
        assert.deepEqual(
          events('not-awaited', 'finish').map(({ type }) => type),
          ['not-awaited', 'finish'],
        );
        assert.match(events('not-awaited')[0].work, /^thread \S+ is running$/);
      });
    }

    it('does not count the time in which the device got no core', async function () {
      if (process.platform === 'win32') this.skip();
      this.timeout(120_000);
      await session.launch({ extras: { tap: 'compute', via: 'single' } });
      const jvm = family(process.pid).find(({ command }) => roles.jvm.test(command))!;
      await tapGo();
      session.idleTimeoutMs = 4500;
      const idle = session.idle();
      await session.collect();
      process.kill(jvm.pid, 'SIGSTOP');
      // The length of the stop is the input here. With the 3 s that idle gives the task, it passes the limit.
      await setTimeout(4000);
      process.kill(jvm.pid, 'SIGCONT');
      await idle;
      assert.equal(events('not-awaited').length, 1);
    });

    it('gives up aloud, and once, on a main thread that posts without end', async function () {
      this.timeout(120_000);
      await session.launch({ extras: { mode: 'hop', hops: '2000000000' } });
      await session.idle();
      assert.deepEqual(
        events('not-awaited').map(({ work }) => work),
        ['its main thread keeps posting messages'],
      );
    });
  });

  describe('an app that ends', () => {
    it('has its crash on a journey’s timeline, though only the last read of the screen set it off', async () => {
      const { timeline } = await journeyOfSteps({ extras: { tap: 'unreadable' } }, [{ type: 'tap', target: 'Go' }]).run(
        session,
      );
      assert.match(ofType(timeline.events, 'crash')[0]?.error ?? 'no crash', /while the screen was read/);
    });

    const calls = {
      exit: 'System.exit(1)',
      halt: 'Runtime.halt(1)',
      killself: 'Process.killProcess(myPid())',
      signal: 'Process.sendSignal(myPid(), 9)',
    };
    for (const [mode, call] of Object.entries(calls)) {
      it(`reports ${call} once, with its caller`, async () => {
        await tap(mode);
        const [exit, ...more] = events('exit');
        assert.deepEqual([exit?.call, more], [call, []]);
        assert.match(exit.stack ?? '', /^\tat dev\.backcourt\.testapp\.latework\.MainActivity/);
      });
    }

    it('reports only the crash when a crash handler exits', async () => {
      await tap('swallow');
      assert.deepEqual(
        events('crash', 'exit').map(({ type }) => type),
        ['crash'],
      );
    });

    it('reports a kill from outside, with no call', async () => {
      await session.launch();
      await mobile(session.driver, 'terminateApp', { appId: session.device.app.packageName });
      await session.idle();
      assert.deepEqual(
        events('exit').map(({ call }) => call),
        [undefined],
      );
    });

    it('reports nothing when the test kills the app', async () => {
      await session.launch();
      await session.kill();
      await session.idle();
      assert.deepEqual(events('exit'), []);
    });
  });
});
