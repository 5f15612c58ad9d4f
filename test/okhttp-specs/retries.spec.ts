import { app, backend } from 'backcourt/wdio';
import { lab } from './lab.js';
import { since } from './version.js';

const booked = { status: 201, text: 'Booked' };

describe('A POST whose connection drops before the reply', () => {
  beforeEach(() => {
    backend.stub('GET /scores', { text: 'Ace' });
    backend.stub('POST /bookings', [{ fault: 'close' }, booked]);
  });

  it('[O8] is sent again if the connection was a reused one, and the app never knows', async () => {
    await lab.open();
    await lab.send('GET /scores');
    await lab.send('POST /bookings');

    await expect(app).toHaveRetried('POST /bookings', { times: 1, reason: 'connection' });
    await expect(app).toHaveFinding('silent-resend');
    await expect(backend).toHaveReceived('POST /bookings', { times: 2 });
    expect(await lab.results()).toEqual(['got 200 Ace', 'got 201 Booked']);
  });

  it('[O8] fails with retryOnConnectionFailure(false)', async () => {
    await lab.open({ retryOnConnectionFailure: false });
    await lab.send('GET /scores');
    await lab.send('POST /bookings');

    const error = await lab.thrown('java.io.IOException');
    await expect(app).toHaveFailed('POST /bookings', { error });
    await expect(app).not.toHaveRetried('POST /bookings');
    await expect(backend).toHaveReceived('POST /bookings', { times: 1 });
    expect(await lab.results()).toEqual(['got 200 Ace', `failed with ${error}`]);
  });

  it('[O9] fails if the connection was a new one', async () => {
    await lab.open();
    await lab.send('POST /bookings');

    await expect(app).toHaveFailed('POST /bookings', { error: 'NoConnectionError' });
    await expect(app).not.toHaveRetried('POST /bookings');
    await expect(backend).toHaveReceived('POST /bookings', { times: 1 });
    expect(await lab.results()).toEqual([`failed with ${await lab.thrown('java.io.IOException')}`]);
  });

  it('[O9] is sent again even then, if the host has a second address', async () => {
    await lab.open({ addresses: 2 });
    await lab.send('POST /bookings');

    await expect(app).toHaveRetried('POST /bookings', { times: 1, reason: 'connection' });
    await expect(app).toHaveFinding('silent-resend');
    await expect(backend).toHaveReceived('POST /bookings', { times: 2 });
    expect(await lab.results()).toEqual(['got 201 Booked']);
  });
});

describe('A status that asks for another try', () => {
  it('[O10] 408 makes OkHttp send even a POST again', async () => {
    backend.stub('POST /bookings', [{ status: 408 }, booked]);
    await lab.open();
    await lab.send('POST /bookings');

    await expect(app).toHaveRetried('POST /bookings', { times: 1, reason: 'server' });
    await expect(app).toHaveFinding('silent-resend');
    await expect(backend).toHaveReceived('POST /bookings', { times: 2 });
    expect(await lab.results()).toEqual(['got 201 Booked']);
  });

  // 3.8 does not read Retry-After.
  if (since('3.12')) {
    it('[O10] so does 503 with Retry-After: 0, even with retryOnConnectionFailure(false)', async () => {
      backend.stub('POST /bookings', [{ status: 503, headers: { 'Retry-After': '0' } }, booked]);
      await lab.open({ retryOnConnectionFailure: false });
      await lab.send('POST /bookings');

      await expect(app).toHaveRetried('POST /bookings', { times: 1, reason: 'server' });
      await expect(app).toHaveFinding('silent-resend');
      await expect(backend).toHaveReceived('POST /bookings', { times: 2 });
      expect(await lab.results()).toEqual(['got 201 Booked']);
    });
  }

  it('[O11] does not come back after a Retry-After that is not 0, however long it is given', async () => {
    backend.stub('POST /bookings', [{ status: 503, headers: { 'Retry-After': '30' } }, booked]);
    await lab.open();
    await lab.send('POST /bookings');

    await expect(app).not.toHaveRetried('POST /bookings', { wait: 60_000 });
    await expect(backend).toHaveReceived('POST /bookings', { times: 1 });
  });

  it('[O11] any other refusal is tried once, and handed to the app as a reply', async () => {
    await lab.open();
    for (const [name, error, reply] of [
      ['no-authenticator', 'AuthFailureError', { status: 401 }],
      ['forbidden', 'AuthFailureError', { status: 403 }],
      ['misdirected', 'ClientError', { status: 421 }],
      ['too-many', 'ClientError', { status: 429 }],
      ['broken', 'ServerError', { status: 500 }],
      ['busy', 'ServerError', { status: 503 }],
      ['busy-for-a-second', 'ServerError', { status: 503, headers: { 'Retry-After': '1' } }],
    ] as const) {
      const route = `GET /${name}`;
      backend.stub(route, reply);
      await lab.send(route);

      await expect(app).toHaveAttempted(route, { times: 1 });
      await expect(app).toHaveDelivered(route, { status: reply.status });
      await expect(app).toHaveFailed(route, { error });
      await expect(backend).toHaveReceived(route, { times: 1 });
      expect((await lab.results()).at(-1)).toBe(`got ${reply.status}`);
    }
  });
});

describe('An authenticator', () => {
  it('[O12] gets one more try for each 401', async () => {
    backend.stub('GET /me', [{ status: 401 }, { text: 'Ann' }]);
    await lab.open({ authenticator: 'once' });
    await lab.send('GET /me');

    await expect(app).toHaveRetried('GET /me', { times: 1, reason: 'auth' });
    await expect(backend).toHaveReceived(
      { route: 'GET /me', headers: { Authorization: 'Bearer renewed' } },
      { times: 1 },
    );
    expect(await lab.results()).toEqual(['got 200 Ann']);
  });

  it('[O12] that never gives up is stopped after 21 requests', async () => {
    backend.stub('GET /me', { status: 401 });
    await lab.open({ authenticator: 'always' });
    await lab.send('GET /me');

    await expect(app).toHaveRetried('GET /me', { times: 20, reason: 'auth' });
    await expect(app).toHaveFailed('GET /me', { error: 'ProtocolException' });
    await expect(app).toHaveFinding('auth-loop');
    await expect(backend).toHaveReceived('GET /me', { times: 21 });
    expect(await lab.results()).toEqual(['failed with java.net.ProtocolException']);
  });
});

describe('A redirect', () => {
  beforeEach(() => lab.open());

  it('[O13] by 302 turns a POST into a GET', async () => {
    backend.stub('POST /bookings', { status: 302, headers: { Location: '/receipt' } });
    backend.stub('GET /receipt', { text: 'Paid' });
    await lab.send('POST /bookings');

    await expect(app).toHaveRetried('POST /bookings', { times: 1, reason: 'redirect' });
    await expect(backend).toHaveReceivedInOrder(['POST /bookings', 'GET /receipt']);
    expect(await lab.results()).toEqual(['got 200 Paid']);
  });

  it(`[O13] by 307 ${since('4') ? 'repeats the POST' : 'is not followed for a POST, before OkHttp 4'}`, async () => {
    backend.stub('POST /bookings', { status: 307, headers: { Location: '/v2/bookings' } });
    backend.stub('POST /v2/bookings', booked);
    await lab.send('POST /bookings');

    await expect(app).toHaveAttempted('POST /bookings', { reasons: since('4') ? ['redirect'] : [] });
    await expect(backend).toHaveReceived('POST /v2/bookings', { times: since('4') ? 1 : 0 });
    expect(await lab.results()).toEqual([since('4') ? 'got 201 Booked' : 'got 307']);
  });

  it('[O13] to another host loses the Authorization header', async () => {
    backend.stub('GET /photo', { status: 302, headers: { Location: 'https://img.courts.test/1.png' } });
    backend.stub('GET /1.png', { text: 'Pixels' });
    await lab.send('GET /photo', { headers: { Authorization: 'Bearer secret' } });

    await expect(app).toHaveRetried('GET /photo', { times: 1, reason: 'redirect' });
    await expect(backend).toHaveReceived({ route: 'GET /photo', headers: { Authorization: 'Bearer secret' } });
    await expect(backend).toHaveReceived({ route: 'GET /1.png', headers: { Authorization: { absent: true } } });
    expect(await lab.results()).toEqual(['got 200 Pixels']);
  });
});
