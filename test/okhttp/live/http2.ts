import assert from 'node:assert/strict';
import type { Extras } from '../../../harness/session/intent.js';
import { assertNothingFound, logOf, type App } from './screen.js';

export function http2Tests(app: App) {
  const route = 'GET /scores';
  const ok = { text: 'ok' };
  const open = (extras: Extras = {}) =>
    app.session.launch({ activity: 'dev.backcourt.testapp.lab.LabActivity', extras: { ...extras, order: route } });
  const calls = () => app.session.timeline().requests.filter(({ url }) => url.endsWith('/scores'));

  it('shares a connection, is idle with replies held on it, and knows the read timeout of each stream', async () => {
    app.session.server.stub(route, ok);
    await open({ readTimeoutMs: 70_000 });
    const hold = app.session.server.hold(route);
    await app.type('Order', JSON.stringify({ route, times: 3 }));
    await app.tap('Send');
    assert.equal(logOf(app.session).length, 1);
    hold.release();
    await app.session.idle();
    assert.deepEqual(logOf(app.session), Array(4).fill('got 200 ok'));
    const [{ connection }] = calls()[0].arrivals;
    assert.deepEqual(
      calls().map(({ attempts: [{ timeoutMs }], arrivals: [first] }) => [timeoutMs, first.protocol, first.connection]),
      Array(4).fill([70_000, 'h2', connection]),
    );
  });

  for (const fault of ['refuse-stream', 'goaway'] as const) {
    it(`tries again after ${fault}`, async () => {
      app.session.server.stub(route, [ok, { fault }, ok]);
      await open();
      await app.type('Order', route);
      await app.tap('Send');
      assert.deepEqual(logOf(app.session), ['got 200 ok', 'got 200 ok']);
      assert.deepEqual(
        calls()[1].attempts.map(({ reason, status, arrivals }) => [reason, status, arrivals.length]),
        [
          [undefined, undefined, 1],
          ['connection', 200, 1],
        ],
      );
    });
  }

  it('fails on a stream that is reset', async () => {
    app.session.server.stub(route, { fault: 'reset-stream' });
    await open();
    assert.deepEqual(
      calls().map(({ error, attempts }) => [error, attempts.length]),
      [['NoConnectionError', 1]],
    );
  });

  it('times a held reply out in app time, and lets a slow one through', async () => {
    const hold = app.session.server.hold(route);
    await open({ readTimeoutMs: 60_000 });
    await app.session.runFor(50_000);
    assert.equal(calls()[0].outcome, 'pending');
    await app.session.runFor(15_000);
    assert.equal(calls()[0].error, 'TimeoutError');
    assert.equal(calls()[0].arrivals[0].state, 'aborted');

    hold.release();
    app.session.server.stub(route, { ...ok, delayMs: 55_000, bodyDelayMs: 55_000 });
    await app.type('Order', route);
    app.session.skipsWaits = true;
    const usualMs = app.session.idleTimeoutMs;
    app.session.idleTimeoutMs = 120_000;
    await app.tap('Send').finally(() => Object.assign(app.session, { skipsWaits: false, idleTimeoutMs: usualMs }));
    assert.equal(logOf(app.session).at(-1), 'got 200 ok');
    assertNothingFound(app.session);
  });
}
