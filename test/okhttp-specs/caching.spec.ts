import { app, backend, clock } from 'backcourt/wdio';
import { lab } from './lab.js';
import { since } from './version.js';

const old = { text: 'Old', maxAgeSeconds: 60 };

/** Leaves an entry in the cache that expired a minute ago. */
async function fetchAndExpire() {
  await lab.send('GET /scores');
  await clock.advance({ minutes: 2 });
}

const cacheEvents = async () => (await lab.heard()).filter((event) => event?.startsWith('cache'));

describe('OkHttp with no Cache, as it is by default', () => {
  it('[O1] fetches each time, whatever the reply allows', async () => {
    backend.stub('GET /scores', [old, { text: 'New' }]);
    await lab.open();
    await lab.send('GET /scores');
    await lab.send('GET /scores');

    await expect(app).toHaveFetched('GET /scores', { cache: 'off' });
    await expect(backend).toHaveReceived('GET /scores', { times: 2 });
    expect(await lab.results()).toEqual(['got 200 Old', 'got 200 New']);
  });
});

describe('OkHttp with a Cache', () => {
  // A listener hears of the cache from OkHttp 4 on.
  beforeEach(() => lab.open({ cache: true, listener: since('4') }));

  it('[O1] misses, and then answers from the cache', async () => {
    backend.stub('GET /scores', [old, { text: 'New' }]);
    await lab.send('GET /scores');
    await expect(app).toHaveFetched('GET /scores', { cache: 'miss' });
    await lab.send('GET /scores');

    await expect(app).toHaveServedFromCache('GET /scores');
    await expect(backend).toHaveReceived('GET /scores', { times: 1 });
    expect(await lab.results()).toEqual(['got 200 Old', 'got 200 Old']);
  });

  it('[O2] revalidates an expired entry by its ETag, and gives the app a 200 with the stored body', async () => {
    backend.stub('GET /scores', [{ ...old, headers: { ETag: '"v1"' } }, { status: 304 }]);
    await fetchAndExpire();
    await lab.send('GET /scores');

    await expect(app).toHaveRevalidated('GET /scores');
    await expect(backend).toHaveReceived({ route: 'GET /scores', headers: { 'If-None-Match': '"v1"' } }, { times: 1 });
    expect(await lab.results()).toEqual(['got 200 Old', 'got 200 Old']);
    if (since('4')) expect(await cacheEvents()).toEqual(['cacheMiss', 'cacheConditionalHit', 'cacheHit']);
  });

  for (const status of [200, 500]) {
    it(`[O3] gives the app the ${status} that answers a revalidation, and never the expired entry`, async () => {
      backend.stub('GET /scores', [
        { ...old, headers: { ETag: '"v1"' } },
        { status, text: 'New' },
      ]);
      await fetchAndExpire();
      await lab.send('GET /scores');

      await expect(app).toHaveFetched('GET /scores', { cache: 'expired' });
      await expect(app).not.toHaveRevalidated('GET /scores');
      await expect(backend).toHaveReceived('GET /scores', { times: 2 });
      expect(await lab.results()).toEqual(['got 200 Old', `got ${status} New`]);
      // The listener's name for it misleads: nothing came from the cache.
      if (since('4')) expect(await cacheEvents()).toContain('cacheConditionalHit');
    });
  }

  it("[O4] revalidates by the reply's Date when there is no other validator", async () => {
    const date = new Date().toUTCString();
    backend.stub('GET /scores', [{ ...old, headers: { Date: date } }, { status: 304 }]);
    await fetchAndExpire();
    await lab.send('GET /scores');

    await expect(app).toHaveRevalidated('GET /scores');
    await expect(backend).toHaveReceived(
      { route: 'GET /scores', headers: { 'If-Modified-Since': date } },
      { times: 1 },
    );
    expect(await lab.results()).toEqual(['got 200 Old', 'got 200 Old']);
  });

  it('[O5] makes up a 504 for only-if-cached when the entry has expired', async () => {
    backend.stub('GET /scores', old);
    await fetchAndExpire();
    await lab.send('GET /scores', { headers: { 'Cache-Control': 'only-if-cached' } });

    await expect(app).toHaveFailed('GET /scores', { status: 504 });
    await expect(app).toHaveAttempted('GET /scores', { times: 0 });
    await expect(app).toHaveFinding('offline-cache-miss');
    await expect(backend).toHaveReceived('GET /scores', { times: 1 });
    expect(await lab.results()).toEqual(['got 200 Old', 'got 504']);
  });

  it('[O5] serves the expired entry, with a Warning, once max-stale allows it', async () => {
    backend.stub('GET /scores', old);
    await fetchAndExpire();
    await lab.send('GET /scores', { headers: { 'Cache-Control': 'only-if-cached, max-stale=3600' } });

    await expect(app).toHaveServedStale('GET /scores');
    await expect(app).toHaveLogged('warned 110');
    await expect(backend).toHaveReceived('GET /scores', { times: 1 });
    expect(await lab.results()).toEqual(['got 200 Old', 'got 200 Old']);
  });

  it('[O6] keeps one variant for each URL, so a change of language evicts the other', async () => {
    backend.stub('GET /scores', { ...old, headers: { Vary: 'Accept-Language' } });
    const askIn = (language: string) => lab.send('GET /scores', { headers: { 'Accept-Language': language } });

    await askIn('en');
    await askIn('en');
    await expect(app).toHaveServedFromCache('GET /scores');
    await askIn('fr');
    await expect(app).toHaveFetched('GET /scores', { cache: 'miss' });
    await askIn('en');
    await expect(app).toHaveFetched('GET /scores', { cache: 'miss' });
    await expect(backend).toHaveReceived('GET /scores', { times: 3 });
  });

  it('[O7] drops an entry after a POST to its URL, and does not store the reply to the POST', async () => {
    backend.stub('GET /scores', [old, { text: 'New' }]);
    backend.stub('POST /scores', { text: 'Saved', maxAgeSeconds: 60 });
    await lab.send('GET /scores');
    await lab.send('POST /scores');
    await lab.send('GET /scores');

    await expect(app).toHaveFetched('GET /scores', { cache: 'miss' });
    await expect(backend).toHaveReceived('GET /scores', { times: 2 });
    expect(await lab.results()).toEqual(['got 200 Old', 'got 200 Saved', 'got 200 New']);
  });
});
