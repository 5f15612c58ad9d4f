import { app, backend, clock } from 'backcourt/wdio';
import { lab } from './lab.js';
import { since } from './version.js';

describe('A call that gets no whole reply', () => {
  it('[O15] ends at the read timeout, and is not tried again', async () => {
    backend.stub('GET /scores', { fault: 'stall' });
    await lab.open({ readTimeoutMs: 1000 });
    await lab.send('GET /scores');

    await expect(app).toHaveAttempted('GET /scores', { timeoutsMs: [1000] });
    await expect(app).toHaveFailed('GET /scores', { error: 'TimeoutError' });
    await expect(app).toHaveFailed('GET /scores', { error: 'SocketTimeoutException' });
    await expect(backend).toHaveReceived('GET /scores', { times: 1 });
    expect(await lab.results()).toEqual(['failed with java.net.SocketTimeoutException']);
  });

  it('[O15] waits 10 s by default, which a spec need not sit out', async () => {
    backend.stub('GET /scores', { fault: 'stall' });
    await lab.open();
    await lab.start('GET /scores');
    await clock.runFor({ seconds: 11 });

    await expect(app).toHaveAttempted('GET /scores', { timeoutsMs: [10_000] });
    await expect(app).toHaveFailed('GET /scores', { error: 'SocketTimeoutException' });
    // For a minute of app time.
    await expect(backend).toHaveReceived('GET /scores', { times: { atMost: 1 }, wait: 60_000 });
  });

  // 3.8 has no call timeout.
  if (since('3.12')) {
    it('[O15] ends at the call timeout, which does not count as a cancel', async () => {
      backend.stub('GET /scores', { fault: 'stall' });
      await lab.open({ callTimeoutMs: 2000 });
      await lab.start('GET /scores');
      await clock.runFor({ seconds: 3 });

      await expect(app).toHaveFailed('GET /scores', { error: 'TimeoutError' });
      await expect(app).toHaveFailed('GET /scores', { error: 'InterruptedIOException' });
      await expect(app).not.toHaveCancelled('GET /scores');
      await expect(backend).toHaveReceived('GET /scores', { times: 1 });
      expect(await lab.results()).toEqual(['failed with java.io.InterruptedIOException']);
    });
  }

  it('[O15] fails as the app reads a body that was cut short, and by default would wait 10 s', async () => {
    backend.stub('GET /scores', { text: 'Game, set and match', fault: 'truncate' });
    await lab.open();
    await lab.send('GET /scores');

    await expect(app).toHaveAttempted('GET /scores', { timeoutsMs: [10_000] });
    await expect(app).toHaveFailed('GET /scores', { error: 'NetworkError' });
    const error = await lab.thrown('java.net.ProtocolException');
    await expect(app).toHaveFailed('GET /scores', { error });
    await expect(backend).toHaveReceived('GET /scores', { times: 1 });
    expect(await lab.results()).toEqual([`failed with ${error}`]);
  });

  it('fails when the TLS handshake with its host does', async () => {
    backend.stub('api.courts.test/*', { fault: 'fail-handshake' });
    await lab.open();
    await lab.send('GET /scores');
    await expect(app).toHaveFailed('GET /scores', { error: 'SSLHandshakeException' });
    await expect(backend).not.toHaveReceived('GET /scores');
  });

  it('fails offline as on a phone, where the host cannot be looked up', async () => {
    backend.stub('GET /scores', { text: 'Ace' });
    await lab.open();
    await app.goOffline();
    await lab.send('GET /scores');

    await expect(app).toHaveFailed('GET /scores', { error: 'NoConnectionError' });
    await expect(app).toHaveFailed('GET /scores', { error: 'UnknownHostException' });
    await expect(backend).not.toHaveReceived('GET /scores');

    await app.goOnline();
    await lab.send('GET /scores');
    expect(await lab.results()).toEqual(['failed with java.net.UnknownHostException', 'got 200 Ace']);
  });
});

describe('Retrofit with Gson', () => {
  const retrofit = true;

  beforeEach(() => lab.open());

  it('[O18] converts a reply that fits the model', async () => {
    backend.stub('GET /court', { json: { name: 'Centre' } });
    await lab.send('GET /court', { retrofit });

    await expect(app).toHaveDelivered('GET /court', { status: 200, parsedOn: 'worker' });
    await expect(backend).toHaveReceived('GET /court', { times: 1 });
    expect(await lab.results()).toEqual(['got 200 court Centre']);
  });

  it('[O18] fails on a 200 that is not JSON, or is empty, although OkHttp succeeded', async () => {
    backend.stub('GET /court', [{ text: '<html>Sign in to this Wi-Fi</html>' }, { status: 200 }]);
    await lab.send('GET /court', { retrofit });
    await expect(app).toHaveFailed('GET /court', { error: 'ParseError', status: 200 });
    await lab.send('GET /court', { retrofit, execute: true });
    await expect(app).toHaveFailed('GET /court', { error: 'ParseError', status: 200 });

    await expect(backend).toHaveReceived('GET /court', { times: 2 });
    // R8 renames Gson's own exceptions.
    expect(await lab.results()).toEqual([expect.stringMatching(/^failed/), 'failed with java.io.EOFException']);
  });

  it('[O18] fails on an empty 201, so a write that worked looks lost', async () => {
    backend.stub('POST /court', { status: 201 });
    await lab.send('POST /court', { retrofit });

    await expect(app).toHaveFailed('POST /court', { error: 'ParseError', status: 201 });
    await expect(app).toHaveFinding('empty-body-parse-error');
    await expect(backend).toHaveReceived('POST /court', { times: 1 });
    expect(await lab.results()).toEqual(['failed with java.io.EOFException']);
  });

  it('[O18] gives a reply with a null body for a 204 and for a 500', async () => {
    backend.stub('GET /court', [{ status: 204 }, { status: 500, text: 'Oops' }]);
    await lab.send('GET /court', { retrofit });
    await expect(app).toHaveDelivered('GET /court', { status: 204 });
    await lab.send('GET /court', { retrofit });
    await expect(app).toHaveDelivered('GET /court', { status: 500 });

    await expect(backend).toHaveReceived('GET /court', { times: 2 });
    expect(await lab.results()).toEqual(['got 204 null', 'got 500 null']);
  });
});
