// The run whose saved timelines are in ../results.
import { app, backend } from 'backcourt/wdio';

const json = { posts: [{ id: 1, author: 'Club office', text: 'New balls, please.' }] };

describe('the feed', () => {
  it('passes', async () => {
    backend.stub('GET /feed', [{ status: 503 }, { json }]);
    await app.launch();
    await expect(app).toHaveRetried('GET /feed');
  });

  it('fails by a matcher', async () => {
    backend.stub('GET /feed', { json });
    await app.launch();
    await $('~Refresh').click();
    await expect(app).toHaveServedFromCache('GET /feed', { wait: 0 });
  });

  it('fails by a finding', async () => {
    backend.stub('GET /feed', { json });
    await app.launch({ extras: { bug: 'empty-body-parse-error' } });
    await $('~Cheer').click();
  });

  it('fails by a request that no stub answers', async () => {
    await app.launch({ extras: { bug: 'unmatched' } });
  });

  it.skip('is skipped', () => {});
});
