import assert from 'node:assert/strict';
import { assertNothingFound, type LiveScreen } from './screen.js';

export function eventStreamTests(screen: LiveScreen) {
  const { app, pushes, open, shown, exchanges, showsOnceIdle, isNeverIdle, waitsForSlowPush } = screen;
  const route = 'GET /live';
  const secure = 'https://api.example.com/live';
  const plain = 'http://api.example.com/live';

  for (const [reader, url, protocol] of [
    ['sse', secure, 'h2'],
    ['sse', plain, undefined],
    ['retrofit', secure, 'h2'],
    ['urlconnection', secure, undefined],
  ] as const) {
    describe(`read by ${reader} over ${protocol ?? 'HTTP/1.1'}`, () => {
      it('has handled each push, a close and a drop by the time it is idle', async () => {
        const events = app.session.server.eventStream(route);
        await open({ url, reader, handling: 'coroutine' });
        assert.equal(shown(), 'state open');
        assert.equal(exchanges()[0].protocol, protocol);
        for (let count = 0; count < pushes / 2; count++) {
          events.send({ data: `é${count}` });
          await showsOnceIdle(`message é${count}`);
        }
        // Node's HTTP/2 writes past the socket's buffer.
        if (!protocol) await waitsForSlowPush((data) => events.send({ data }));
        assertNothingFound(app.session);
        events.close();
        await showsOnceIdle('state closed');
        await app.tap('Connect');
        events.drop();
        await showsOnceIdle(/^state failed/);
        await app.tap('Connect');
        await app.tap('Close');
        assert.equal(exchanges()[2].stream?.end?.by, 'app');
      });

      it("times out in app time, counted from a script's last event", async () => {
        const steps = [{ text: 'one', delayMs: 50_000 }, { text: 'two', delayMs: 50_000 }, { fault: 'stall' } as const];
        app.session.server.stub(route, { eventStream: { steps } });
        await open({ url, reader, readTimeoutMs: 60_000 });
        await app.session.runFor(140_000);
        assert.equal(shown(), 'message two');
        await app.session.runFor(30_000);
        assert.equal(shown(), 'state failed SocketTimeoutException');
        await app.session.idle();
      });
    });
  }

  it('waits for a listener that sleeps, also for the last event before a close', async () => {
    const events = app.session.server.eventStream(route);
    await open({ url: secure, handling: 'slow' });
    events.send({ data: 'late' });
    await showsOnceIdle('message late');
    events.send({ data: 'last' });
    events.close();
    await showsOnceIdle('state closed');
  });

  it('says so when an event is not read', async () => {
    const events = app.session.server.eventStream(route);
    await open({ url: secure, reader: 'nobody' });
    events.send({ data: 'lost' });
    await isNeverIdle(/has not read \d+ bytes of the event stream https:\/\/api.example.com\/live/);
  });

  it('says so when the probe does not follow the client', async () => {
    app.session.server.eventStream(route);
    const url = app.session.server.url('/live');
    await isNeverIdle(/the probe does not follow the client of/, () => open({ url, reader: 'reflection' }));
  });
}
