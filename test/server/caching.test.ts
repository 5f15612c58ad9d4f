import assert from 'node:assert/strict';
import { call, cleanUpAfterEach, serve } from './support.js';

describe('caching', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve()));
  const statusWith = async (headers) => (await call(server, '/a', { headers })).status;

  it('writes cache headers by name, dated by the stepped clock', async () => {
    const dayMs = 86_400_000;
    server.stub('/a', {
      headers: { 'Cache-Control': 'private' },
      maxAgeSeconds: 60,
      staleWhileRevalidateSeconds: 5,
      expiresInSeconds: 90,
    });
    server.stub('/plain', {});
    await call(server, '/plain');
    server.clock.advance(dayMs);
    const { headers } = await call(server, '/a');
    assert.equal(headers.get('cache-control'), 'private, max-age=60, stale-while-revalidate=5');
    assert.equal(Date.parse(headers.get('expires')) - Date.parse(headers.get('date')), 90_000);
    for (const dated of [headers, (await call(server, '/plain')).headers]) {
      assert.ok(Date.parse(dated.get('date')) > Date.now() + dayMs / 2);
    }
  });

  it('never gives a 304 that the stub did not ask for', async () => {
    server.stub('/a', { text: 'x', headers: { ETag: '"1"' } });
    assert.equal(await statusWith({ 'if-none-match': '"1"' }), 200);
  });

  it('revalidates by ETag until the body changes', async () => {
    server.stub('/a', { text: 'old', revalidate: true, maxAgeSeconds: 9 });
    const etag = (await call(server, '/a')).headers.get('etag');
    const { status, text, headers } = await call(server, '/a', { headers: { 'if-none-match': `"other", W/${etag}` } });
    assert.deepEqual([status, text, headers.get('cache-control')], [304, '', 'max-age=9']);
    assert.equal(await statusWith({}), 200);
    server.stub('/a', { text: 'new', revalidate: true });
    assert.equal(await statusWith({ 'if-none-match': etag }), 200);
  });

  it('revalidates by date, even when the body changes within the second', async () => {
    server.stub('/a', { text: 'old', revalidate: 'last-modified' });
    const { headers } = await call(server, '/a');
    const since = { 'if-modified-since': headers.get('last-modified') };
    assert.deepEqual([headers.get('etag'), await statusWith(since)], [null, 304]);
    server.stub('/a', { text: 'new', revalidate: 'last-modified' });
    assert.equal(await statusWith(since), 200);
  });
});
