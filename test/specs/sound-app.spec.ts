// The other half of the proof: with no bug planted, the same traps and some innocent traffic raise nothing.
import { app, backend, clock } from 'backcourt/wdio';
import { byId, publish, signIn, tap, textFeed } from './screens.js';
import { traps } from './traps.js';

const expectNoFinding = async () => expect(await app.findings()).toEqual([]);

describe('The sound app raises no finding', () => {
  for (const [rule, situation, trap] of traps) {
    it(`when ${situation} (${rule})`, async () => {
      await trap({});
      await expectNoFinding();
    });
  }

  it('on a tour of its screens', async () => {
    await app.launch();
    await tap('Courts');
    await expect(byId('notice')).toHaveText('The café is open until nine.');
    await browser.back();

    await tap('Account');
    await signIn();
    await expect(byId('matches')).toHaveText('14');
    await browser.back();

    await tap('New post');
    await tap('Attach photo');
    await publish('What a tie-break!');
    await expect(byId('status')).toHaveText('Published: What a tie-break!');
    await expectNoFinding();
  });

  it('when it follows a redirect', async () => {
    backend.stub('GET /feed', { status: 302, headers: { Location: '/v2/feed' } });
    backend.stub('GET /v2/feed', { json: textFeed('We have moved.') });
    await app.launch();

    await expect(byId('text')).toHaveText('We have moved.');
    await expectNoFinding();
  });

  it('when it retries a GET whose body was cut short', async () => {
    const json = textFeed('The whole story.');
    backend.stub('GET /feed', [{ json, fault: 'truncate' }, { json }]);
    await app.launch();

    await expect(app).toHaveRetried('GET /feed', { reason: 'network' });
    await expectNoFinding();
  });

  it('when it repeats a POST under the same idempotency key', async () => {
    backend.stub('GET /feed', { json: textFeed('Match point.') });
    backend.stub('POST /posts/1/cheers', [{ status: 500 }, { status: 204 }]);
    await app.launch();
    await tap('Cheer');

    const arrivals = (await app.timeline()).requests.at(-1)?.arrivals ?? [];
    const [first, second] = arrivals.map(({ request }) => request.headers['idempotency-key']);
    expect(first).toBeDefined();
    expect(second).toBe(first);
    await expectNoFinding();
  });

  it('when it shows a stale feed and then the fresh one', async () => {
    const stale = { json: textFeed('Old news.'), maxAgeSeconds: 60, staleWhileRevalidateSeconds: 600 };
    backend.stub('GET /feed', [stale, { json: textFeed('Fresh news.') }]);
    await app.launch();
    await clock.advance({ minutes: 2 });
    await tap('Refresh');

    await expect(app).toHaveDelivered('GET /feed', { times: 2 });
    await expect(byId('text')).toHaveText('Fresh news.');
    await expectNoFinding();
  });
});
