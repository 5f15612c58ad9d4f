import { app, backend, clock } from 'backcourt/wdio';
import { byId, open, publish, reader, signIn, tap, typeCredentials } from './screens.js';

describe('Signing in', () => {
  it('[A2] comes first, and the upload and the post follow from its callback', async () => {
    const tokens = backend.hold('POST /oauth/token');
    await open('new-post');
    await typeCredentials();
    await tap('Attach photo');
    await publish('Under the lights.');
    await tokens.arrived;
    await expect(backend).not.toHaveReceived('POST /photos');

    tokens.release();
    await expect(backend).toHaveReceivedInOrder([
      { route: 'POST /oauth/token', form: { username: reader.email } },
      { route: 'POST /photos', multipart: [{ name: 'photo', fileName: 'photo.png' }] },
      { route: 'POST /posts', json: { text: 'Under the lights.', photo: '/photos/hard.png' } },
    ]);
    await expect(byId('status')).toHaveText('Published: Under the lights.');
  });

  it('fails with a wrong password, and sends nothing more', async () => {
    await open('account');
    await signIn({ ...reader, password: 'double-fault' });

    await expect(byId('status')).toHaveText('Wrong email or password.');
    await expect(backend).not.toHaveReceived('GET /me');
  });
});

// The account screen makes five requests at once: /me and four under it.
describe('An access token', () => {
  beforeEach(async () => {
    await open('account');
    await signIn();
  });

  it('[A4] that is known to have expired is refreshed before the call, off the main thread', async () => {
    await clock.advance({ minutes: 6 });
    await tap('Refresh');

    await expect(app).toHaveRefreshedToken({ times: 1 });
    await expect(app).toHaveAttempted('GET /me', { times: 1 });
    await expect(app).toHaveDelivered('GET /me', { status: 200 });

    const waits = (await app.timeline()).events.flatMap((event) => (event.type === 'block' ? event : []));
    expect(waits).not.toHaveLength(0);
    expect(waits.filter(({ main }) => main)).toEqual([]);
  });

  it('[A5] that gets 401 on five calls at once is refreshed once, and all five succeed', async () => {
    backend.issuer().expireTokens();
    const refresh = backend.hold('POST /oauth/token');
    await tap('Refresh');
    await refresh.arrived;
    refresh.release();

    await expect(app).toHaveRefreshedToken({ times: 1 });
    await expect(app).toHaveRetried('GET /me', { times: 1, reason: 'auth' });
    for (const path of ['/me', '/me/bookings', '/me/matches', '/me/friends', '/me/messages']) {
      await expect(app).toHaveDelivered(`GET ${path}`, { status: 200 });
    }
  });

  it('[A5] is not refreshed when the challenge says that its issuer is invalid', async () => {
    backend.issuer().rejectTokens('The issuer is invalid');
    await tap('Refresh');

    await expect(app).toHaveFailed('GET /me', { error: 'AuthFailureError', status: 401 });
    await expect(app).not.toHaveRefreshedToken();
  });

  it('that was revoked signs the user out after one refused refresh', async () => {
    backend.issuer().revoke();
    await tap('Refresh');

    await expect(app).toHaveRefreshedToken({ times: 1 });
    await expect($('~Sign in')).toBeDisplayed();
  });
});
