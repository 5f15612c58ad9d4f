import assert from 'node:assert/strict';
import { assertNothingFound, logOf, type LiveScreen } from './screen.js';

export function webSocketTests(screen: LiveScreen) {
  const { app, pushes, open, shown, exchanges, showsOnceIdle, isNeverIdle, waitsForSlowPush } = screen;
  const route = 'GET /live';
  const stream = () => exchanges().at(-1)?.stream;

  for (const [url, handling] of [
    ['wss://api.example.com/live', 'coroutine'],
    ['ws://api.example.com/live', 'executor'],
  ]) {
    it(`has handled and answered each push by the time it is idle, at ${url}`, async () => {
      const socket = app.session.server.webSocket(route);
      await open({ url, handling, acknowledge: true });
      assert.equal(shown(), 'state open');
      for (let count = 0; count < pushes; count++) {
        socket.send(`${count}`);
        await showsOnceIdle(`message ${count}`);
        assert.equal(stream()?.messages.at(-1)?.text, `got ${count}`);
      }
      await waitsForSlowPush((text) => socket.send(text));
    });
  }

  it('is one call for each handshake, and has noticed a close or a drop by the time it is idle', async () => {
    const socket = app.session.server.webSocket(route);
    await open({});
    for (const end of ['drop', 'close', 'drop', 'close']) {
      if (end === 'drop') socket.drop();
      else socket.close(4001, 'moved');
      await showsOnceIdle(end === 'drop' ? /^state failed/ : 'state closed 4001 moved');
      await app.session.runFor(30_000);
      await app.tap('Connect');
    }
    await app.tap('Close');
    assert.deepEqual(stream()?.end, { by: 'app', how: 'close', code: 1000, reason: 'bye' });
    const calls = app.session.timeline().requests.filter(({ url }) => url.endsWith('/live'));
    assert.deepEqual(
      calls.map(({ client, status, outcome, arrivals }) => [client, status, outcome, arrivals.length]),
      Array(5).fill(['okhttp', 101, 'delivered', 1]),
    );
    assertNothingFound(app.session);
  });

  it('is idle when the app leaves a close unanswered, and connects again', async () => {
    const socket = app.session.server.webSocket(route);
    await open({ ignoreClose: true });
    socket.close(1001);
    await showsOnceIdle('state closed 1001');
    await app.tap('Connect');
    socket.send('again');
    await showsOnceIdle('message again');
  });

  it('waits for a listener that sleeps, and says so of one that never returns', async () => {
    const socket = app.session.server.webSocket(route);
    await open({ handling: 'slow' });
    socket.send('late');
    await showsOnceIdle('message late');
    await open({ handling: 'blocked' });
    socket.send('lost');
    await isNeverIdle(/has not come back to read a WebSocket/);
  });

  it("runs a script's delays in app time", async () => {
    const steps = [{ text: 'one', delayMs: 60_000 }, { text: 'two', delayMs: 60_000 }, { close: true }] as const;
    app.session.server.stub(route, { webSocket: { steps: [...steps] } });
    await open({});
    await app.session.runFor(90_000);
    assert.equal(shown(), 'message one');
    await app.session.runFor(60_000);
    assert.deepEqual(logOf(app.session).slice(-2), ['message two', 'state closed 1000']);
  });

  it('gets a pong for each of its pings in app time, and fails by them once the server stalls', async () => {
    const socket = app.session.server.webSocket(route);
    await open({ pingIntervalMs: 60_000 });
    await app.session.runFor(pushes * 60_000);
    assert.equal(shown(), 'state open');
    socket.stall();
    await showsOnceIdle('state open');
    await app.session.runFor(130_000);
    assert.equal(shown(), 'state failed SocketTimeoutException');
  });

  it('ends at the server with its process', async () => {
    app.session.server.webSocket(route);
    await open({});
    await app.session.kill();
    await app.session.idle();
    assert.equal(stream()?.end?.by, 'app');
  });

  it('fails when the device goes offline', async () => {
    app.session.server.webSocket(route);
    await open({});
    await app.session.setOffline(true);
    await showsOnceIdle(/^state failed/);
  });
}
