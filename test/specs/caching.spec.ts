import { app, backend, clock } from 'backcourt/wdio';
import { byId, lab, open, tap, textFeed } from './screens.js';

describe("Caching by the reply's headers", () => {
  const softly = { maxAgeSeconds: 60, staleWhileRevalidateSeconds: 600, revalidate: true };

  beforeEach(() => open('lab'));

  it('[Q6] misses, then hits, then fetches again once the entry has expired', async () => {
    backend.stub('GET /lab', [{ text: 'Old', maxAgeSeconds: 60 }, { text: 'New' }]);

    await lab.press('String');
    await expect(app).toHaveFetched('GET /lab', { cache: 'miss' });
    await lab.press('String');
    await expect(app).toHaveServedFromCache('GET /lab');

    await clock.advance({ seconds: 61 });
    await lab.press('String');
    await expect(app).toHaveFetched('GET /lab', { cache: 'expired' });
    await lab.shows('Queued', 'Text: "New"');
  });

  it('[Q6] delivers a soft-expired entry at once, and then the fresh reply', async () => {
    backend.stub('GET /lab', [
      { text: 'Old', ...softly },
      { text: 'New', ...softly },
    ]);
    await lab.press('String');
    await clock.advance({ seconds: 61 });
    await lab.press('String');

    await expect(app).toHaveServedStale('GET /lab');
    await expect(app).toHaveDelivered('GET /lab', { times: 2 });
    await lab.shows('Text: "Old"', 'Text: "New"');
  });

  it('[Q6] makes no second delivery when a 304 confirms the stale one', async () => {
    backend.stub('GET /lab', { text: 'Same', ...softly });
    await lab.press('String');
    await clock.advance({ seconds: 61 });
    await lab.press('String');

    await expect(app).toHaveServedStale('GET /lab');
    await expect(app).toHaveRevalidated('GET /lab');
    await expect(app).toHaveDelivered('GET /lab', { times: 1 });
  });

  it('[Q6] merges a request with its twin in flight', async () => {
    const reply = backend.hold('GET /lab');
    await lab.press('Twins');
    await reply.arrived;
    reply.release({ text: 'Shared', maxAgeSeconds: 60 });

    await expect(app).toHaveMerged('GET /lab');
    await expect(backend).toHaveReceived('GET /lab', { times: 1 });
    await lab.shows('Text: "Shared"', 'Text: "Shared"');
  });
});

// In the fixtures, both /courts and /lab/search say no-cache.
describe('Forced caching', () => {
  it('[C1] ignores the headers: fresh for three minutes, and usable for 24 hours', async () => {
    await open('courts');

    await clock.advance({ minutes: 2 });
    await tap('Refresh');
    await expect(app).toHaveServedFromCache('GET /courts');

    await clock.advance({ minutes: 1 });
    await tap('Refresh');
    await expect(app).toHaveServedStale('GET /courts');

    await clock.advance({ hours: 23, minutes: 55 });
    await tap('Refresh');
    await expect(app).toHaveServedStale('GET /courts');

    await clock.advance({ hours: 24, seconds: 1 });
    await tap('Refresh');
    await expect(app).toHaveFetched('GET /courts', { cache: 'expired' });
  });

  it('[C2] caches a POST on purpose, by its body and in spite of no-cache', async () => {
    await open('lab');
    await lab.press('Search', 'clay');
    await lab.press('Search', 'grass');
    await lab.shows('Court: Best for grass');

    await lab.press('Search', 'clay');
    await expect(app).toHaveServedFromCache('POST /lab/search');
    await expect(backend).toHaveReceived('POST /lab/search', { times: 2 });
    await lab.shows('Court: Best for clay');
  });
});

describe('The cache and the life of the app', () => {
  it('[C3] renders from the cache after a rotation', async () => {
    backend.stub('GET /feed', { json: textFeed('Change of ends.'), maxAgeSeconds: 600 });
    await app.launch();
    await app.rotate('LANDSCAPE');

    await expect(app).toHaveServedFromCache('GET /feed');
    await expect(byId('text')).toHaveText('Change of ends.');
    await expect(backend).toHaveReceived('GET /feed', { times: 1 });
  });

  it('[C4] shows cached content and then an error, when restarted offline past the soft limit', async () => {
    await open('courts');
    await app.kill();
    await clock.advance({ minutes: 4 });
    await app.goOffline();
    await open('courts');

    await expect(app).toHaveServedStale('GET /courts');
    await expect(app).toHaveFailed('GET /courts', { error: 'NoConnectionError' });
    await expect(byId('name')).toHaveText('Centre court');
    await expect(byId('status')).toHaveText('No connection.');
  });
});
