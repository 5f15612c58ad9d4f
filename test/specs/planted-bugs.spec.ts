// Proof that the checks can fail: the launch extra `bug` puts one mistake into the sample app.
import { app, backend, clock } from 'backcourt/wdio';
import { open, publish, tap, textFeed, typeCredentials } from './screens.js';
import { traps } from './traps.js';

const now = { wait: 0 };

describe('A matcher rejects the app', () => {
  it('that caches nothing', async () => {
    await app.launch({ extras: { bug: 'no-cache' } });
    await tap('Refresh');

    const check = expect(app).toHaveServedFromCache('GET /feed', now);
    await expect(check).rejects.toThrow('Received: a network fetch');
  });

  it('that never retries', async () => {
    // A launch would sit out a stalled reply, but not a held one.
    backend.hold('GET /feed');
    await app.launch({ extras: { bug: 'no-retry' } });
    await clock.runFor({ seconds: 3 });
    await expect(app).toHaveFailed('GET /feed', { error: 'TimeoutError' });

    const check = expect(app).toHaveRetried('GET /feed', now);
    await expect(check).rejects.toThrow('Received: 0 retries');
  });

  it('that never refreshes its token', async () => {
    await open('new-post', { bug: 'no-refresh' });
    await typeCredentials();
    await publish('Anyone for doubles?');
    backend.issuer().expireTokens();
    await publish('Court 2 at six.');

    const check = expect(app).toHaveRefreshedToken(now);
    await expect(check).rejects.toThrow('Received: 0 token refreshes');
  });

  it('that pools no buffers', async () => {
    backend.stub('GET /feed', { json: textFeed('A long rally. '.repeat(150)) });
    await app.launch({ extras: { bug: 'no-pool' } });
    await tap('Refresh');

    const check = expect(app).toHaveReusedBuffer('GET /feed', now);
    await expect(check).rejects.toThrow('Received: a reply read into a new buffer');
  });
});

describe('A finding names the planted bug', () => {
  for (const [rule, situation, trap] of traps) {
    it(`${rule}, when ${situation}`, async () => {
      // A crash would end the test at once, before the claim below.
      if (rule === 'crash') app.allow(rule);
      await trap({ bug: rule });
      await expect(app).toHaveFinding(rule);
    });
  }
});
