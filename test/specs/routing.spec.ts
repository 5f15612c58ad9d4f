import { startServer } from 'backcourt/server';
import { app, backend } from 'backcourt/wdio';
import { byId, tap, textFeed } from './screens.js';

async function closedPort() {
  const server = await startServer();
  await server.stop();
  return server.port;
}

describe('Reaching the mock', () => {
  it('[A3] takes a base URL at launch, and a dispatcher routes by prefix and falls back to 204', async () => {
    backend.stub('/v2/*', ({ path }) =>
      path.startsWith('/v2/feed') ? { json: textFeed('Served by a dispatcher.') } : { status: 204 },
    );
    await app.launch({ extras: { baseUrl: backend.url('/v2') } });
    await expect(byId('text')).toHaveText('Served by a dispatcher.');

    await tap('Cheer');
    await expect(app).toHaveDelivered('POST /v2/posts/1/cheers', { status: 204 });
  });

  for (const { mistake, baseUrl, cause } of [
    { mistake: 'a wrong scheme', baseUrl: () => 'htps://api.example.test', cause: 'its scheme or URL is wrong' },
    {
      mistake: 'a wrong port',
      baseUrl: async () => `http://127.0.0.1:${await closedPort()}`,
      cause: 'nothing listens',
    },
    { mistake: 'forbidden cleartext', baseUrl: () => 'http://api.example.test', cause: "the app's cleartext policy" },
  ]) {
    it(`[A7] fails a test whose call is lost to ${mistake}, and says so`, async () => {
      await app.launch({ extras: { baseUrl: await baseUrl() } });

      expect(await app.findings()).toMatchObject([
        { rule: 'never-arrived', level: 'fail', message: expect.stringContaining(`never reached the mock: ${cause}`) },
      ]);
      // Without this line, that message would be this test's failure.
      app.allow('never-arrived');
    });
  }
});
