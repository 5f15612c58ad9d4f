import assert from 'node:assert/strict';
import { mobile } from '../../../harness/devices/driver.js';
import { startDevices, type RunningDevices } from '../../../harness/devices/start.js';
import { connect } from '../../../harness/session/connect.js';
import type { Session } from '../../../harness/session/session.js';
import { ofType, type EventType } from '../../../harness/trace/events.js';
import { testApp } from '../../support/test-apps.js';

describe('a session with an app that works late', () => {
  let running: RunningDevices;
  let session: Session;
  const events = <T extends EventType>(...types: T[]) => ofType(session.timeline().events, ...types);

  async function tap(mode: string, extras = {}) {
    await session.launch({ extras: { tap: mode, ...extras } });
    const [go] = Object.values(await session.driver.findElement('accessibility id', 'Go'));
    await session.driver.elementClick(go);
    await session.idle();
  }

  before(async function () {
    this.timeout(900_000);
    running = await startDevices({ app: await testApp('late-work') });
    session = await connect(running.devices[0]);
  });
  beforeEach(() => session.reset());
  after(async () => {
    await session?.close();
    await running?.stop();
  });

  describe('an app that ends', () => {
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
