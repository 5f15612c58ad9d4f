import { app, backend, clock } from 'backcourt/wdio';
import { lab } from './lab.js';
import { since, version } from './version.js';

describe("The app's own code inside OkHttp", () => {
  beforeEach(() => {
    backend.stub('GET /scores', [{ text: 'First' }, { text: 'Second' }]);
  });

  it('[O14] an interceptor may proceed twice, if it closes the first reply', async () => {
    await lab.open({ interceptor: 'repeat' });
    await lab.send('GET /scores');

    await expect(app).toHaveRetried('GET /scores', { times: 1, reason: 'interceptor' });
    await expect(backend).toHaveReceived('GET /scores', { times: 2 });
    expect(await lab.results()).toEqual(['got 200 Second']);
  });

  it(`[O14] one that leaves it open ${since('4') ? 'is refused' : 'leaks it, before OkHttp 4'}`, async () => {
    await lab.open({ interceptor: 'repeat-unclosed' });
    await lab.send('GET /scores', { execute: true });

    await expect(app).toHaveFinding('body-leaked');
    if (since('4')) {
      await expect(app).toHaveFailed('GET /scores', { error: 'IllegalStateException' });
      await expect(backend).toHaveReceived('GET /scores', { times: 1 });
      expect(await lab.results()).toEqual(['failed with java.lang.IllegalStateException']);
    } else {
      await expect(app).toHaveRetried('GET /scores', { times: 1, reason: 'interceptor' });
      await expect(backend).toHaveReceived('GET /scores', { times: 2 });
      expect(await lab.results()).toEqual(['got 200 Second']);
    }
  });

  it('an interceptor that throws fails the call before it is sent', async () => {
    await lab.open({ interceptor: 'throw-io' });
    await lab.send('GET /scores');

    await expect(app).toHaveFailed('GET /scores', { error: 'IOException' });
    await expect(app).toHaveAttempted('GET /scores', { times: 0 });
    await expect(backend).not.toHaveReceived('GET /scores');
    expect(await lab.results()).toEqual(['failed with java.io.IOException']);
  });

  it('an interceptor that sleeps keeps the app busy, so a spec needs no wait of its own', async () => {
    await lab.open({ interceptor: 'sleep', sleepMs: 1000 });
    await lab.send('GET /scores');

    // This looks once, where a matcher would try again.
    expect(await lab.results()).toEqual(['got 200 First']);
  });

  it('an interceptor that backs off for a minute costs no real time under clock.runFor', async () => {
    await lab.open({ interceptor: 'sleep', sleepMs: 60_000 });
    await lab.start('GET /scores');
    await clock.runFor({ seconds: 61 });

    expect(await lab.results()).toEqual(['got 200 First']);
    const [call] = (await app.timeline()).requests;
    expect((call?.endedAt ?? 0) - (call?.addedAt ?? 0)).toBeGreaterThanOrEqual(59_990);
  });

  it('a network interceptor, a Dns and an authenticator run as they do without the probe', async () => {
    backend.stub('GET /me', [{ status: 401 }, { text: 'Ann' }]);
    await lab.open({ interceptor: 'report', networkInterceptor: 'report', authenticator: 'once', addresses: 1 });
    await lab.send('GET /me');

    await expect(app).toHaveLogged('dns asked for api.courts.test', { times: 1 });
    await expect(app).toHaveLogged('interceptor saw []', { times: 1 });
    await expect(app).toHaveLogged('interceptor saw [Accept-Encoding, Connection, Host, User-Agent]', { times: 1 });
    await expect(app).toHaveLogged('authenticator saw []', { times: 1 });
    // The probe marks each attempt with a header, for the server alone. No request or reply that these get has it.
    await expect(app).not.toHaveLogged(/X-Backcourt/i);
    await expect(app).toHaveRetried('GET /me', { times: 1, reason: 'auth' });
    const userAgent = { contains: `okhttp/${version}.` };
    await expect(backend).toHaveReceived({ route: 'GET /me', headers: { 'User-Agent': userAgent } }, { times: 2 });
  });

  // 3.8 takes no listener.
  if (since('3.12')) {
    it('an EventListener hears each event once, in the usual order, and no header of the probe', async () => {
      await lab.open({ listener: true });
      await lab.send('GET /scores');

      await expect(app).toHaveDelivered('GET /scores');
      expect(await lab.heard()).toEqual([
        'callStart',
        'dnsStart',
        'connectStart',
        'requestHeadersEnd',
        'responseHeadersEnd',
        'callEnd',
      ]);
      await expect(app).toHaveLogged('heard requestHeadersEnd [Accept-Encoding, Connection, Host, User-Agent]');
    });
  }
});
