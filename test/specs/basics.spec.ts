import { app, backend, clock } from 'backcourt/wdio';
import { byId, open, publish, textFeed, typeCredentials } from './screens.js';

describe('Four things that a screen does not show', () => {
  it('shows the cached feed until it expires, then revalidates', async () => {
    backend.stub('GET /feed', { fixture: 'feed.json', maxAgeSeconds: 60, revalidate: true });
    await app.launch();

    await $('~Refresh').click();
    await expect(app).toHaveServedFromCache('GET /feed');

    await clock.advance({ seconds: 61 });
    await $('~Refresh').click();
    await expect(app).toHaveRevalidated('GET /feed');
    await expect(backend).toHaveReceived('GET /feed', { times: 2 });
  });

  it('retries after a timeout, and waits twice as long the second time', async () => {
    backend.stub('GET /feed', [{ fault: 'stall' }, { json: textFeed('Second time lucky.') }]);
    await app.launch();

    await expect(app).toHaveRetried('GET /feed', { times: 1, reason: 'timeout', timeoutsMs: [2500, 5000] });
    await expect(byId('text')).toHaveText('Second time lucky.');
  });

  it('answers a 401 with one token refresh and a replay', async () => {
    await open('new-post');
    await typeCredentials();
    await publish('Anyone for doubles?');

    backend.issuer().expireTokens();
    await publish('Court 2 at six.');

    await expect(app).toHaveRefreshedToken({ times: 1 });
    await expect(app).toHaveRetried('POST /posts', { times: 1, reason: 'auth' });
    await expect(byId('status')).toHaveText('Published: Court 2 at six.');
  });

  it('reads the next reply into the buffer that the last one gave back', async () => {
    backend.stub('GET /feed', { json: textFeed('A long rally. '.repeat(150)) });
    await app.launch();
    await expect(app).not.toHaveReusedBuffer('GET /feed');

    await $('~Refresh').click();
    await expect(app).toHaveReusedBuffer('GET /feed');
  });
});
