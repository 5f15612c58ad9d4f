import assert from 'node:assert/strict';
import { app, backend, clock } from 'backcourt/wdio';

const greeting = 'GET /greeting';

async function tap(name: string) {
  await $(`~${name}`).click();
  await app.idle();
}

for (const [stack, extras] of Object.entries({ HurlStack: {}, HttpClientStack: { apache: 'yes' } })) {
  describe(`the mcxiaoke fork on ${stack}`, () => {
    it('misses, hits and revalidates', async () => {
      backend.stub(greeting, { text: 'Hello', maxAgeSeconds: 60, revalidate: true });
      await app.launch({ extras });
      await tap('Fetch');
      await expect(app).toHaveFetched(greeting, { cache: 'miss' });
      await expect(app).toHaveDelivered(greeting, { on: 'main', parsedOn: 'worker' });
      await tap('Fetch');
      await expect(app).toHaveServedFromCache(greeting);
      await clock.advance({ seconds: 61 });
      await tap('Fetch');
      await expect(app).toHaveRevalidated(greeting);
    });

    it('merges a twin', async () => {
      backend.stub(greeting, { text: 'Hello', maxAgeSeconds: 60 });
      const held = backend.hold(greeting);
      await app.launch({ extras });
      await tap('Fetch');
      await tap('Fetch');
      held.release();
      await expect(app).toHaveMerged(greeting);
      await expect(backend).toHaveReceived(greeting, { times: 1 });
    });

    it('retries a timeout', async () => {
      backend.stub(greeting, [{ fault: 'stall' }, { text: 'Hello' }]);
      await app.launch({ extras: { ...extras, timeoutMs: 2500 } });
      await tap('Fetch');
      await expect(app).toHaveRetried(greeting, { times: 1, reason: 'timeout', timeoutsMs: [2500, 5000] });
      await expect(app).toHaveDelivered(greeting);
    });

    it('gives up after a second 401', async () => {
      backend.stub(greeting, { status: 401 });
      await app.launch({ extras });
      await tap('Fetch');
      await expect(app).toHaveRetried(greeting, { times: 1, reason: 'auth' });
      await expect(app).toHaveFailed(greeting, { error: 'AuthFailureError', status: 401 });
    });

    it('follows a redirect to another scheme within one request', async () => {
      backend.stub(greeting, { status: 302, headers: { Location: 'http://api.example.test/moved' } });
      backend.stub('GET /moved', { text: 'Hello' });
      await app.launch({ extras });
      await tap('Fetch');
      const { requests } = await app.timeline();
      const rows = requests.map(({ outcome, arrivals }) => [outcome, arrivals.map(({ response }) => response?.status)]);
      assert.deepEqual(rows, [['delivered', [302, 200]]]);
    });

    it('cancels in flight', async () => {
      backend.stub(greeting, { text: 'Hello' });
      const held = backend.hold(greeting);
      await app.launch({ extras });
      await tap('Fetch');
      await tap('Cancel');
      held.release();
      await expect(app).toHaveCancelled(greeting, { sent: true });
    });

    it('reuses a pooled buffer', async () => {
      backend.stub(greeting, { text: 'x'.repeat(2000) });
      await app.launch({ extras });
      await tap('Fetch');
      await expect(app).not.toHaveReusedBuffer(greeting);
      await tap('Fetch');
      await expect(app).toHaveReusedBuffer(greeting);
    });
  });
}
