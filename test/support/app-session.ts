import { startDevices, type RunningDevices } from '../../harness/devices/start.js';
import { doStep, type JourneyStep } from '../../harness/journey/step.js';
import { connect } from '../../harness/session/connect.js';
import type { Session, SessionOptions } from '../../harness/session/session.js';

/** The harness's own session with an app, by default on the embedded device, for the enclosing suite. A crash fails the test. */
export function appSession(apk: () => Promise<string>, device?: () => string, options?: SessionOptions) {
  let running: RunningDevices | undefined;

  async function step(action: JourneyStep, patienceMs?: number) {
    const done = await doStep(app.session, action, patienceMs);
    await app.session.idle();
    return done;
  }

  const app = {
    session: undefined as unknown as Session,
    tap: (target: string, patienceMs?: number) => step({ type: 'tap', target }, patienceMs),
    type: (target: string, text: string, patienceMs?: number) => step({ type: 'type', target, text }, patienceMs),
  };

  before(async function () {
    this.timeout(900_000);
    running = await startDevices({ app: await apk(), device: device?.() });
    app.session = await connect(running.devices[0], options);
    app.session.crashIsFatal = () => true;
  });
  beforeEach(() => app.session.reset());
  after(async () => {
    await app.session?.close();
    await running?.stop();
  });
  return app;
}
