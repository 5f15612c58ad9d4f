import { app, backend, clock } from 'backcourt/wdio';
import { lab, open, textFeed } from './screens.js';

describe('Retries and errors', () => {
  beforeEach(() => open('lab'));

  it('[Q3] by default, waits 2,500 ms, retries once and doubles the timeout', async () => {
    backend.stub('GET /lab', [{ fault: 'stall' }, { status: 403 }]);
    await lab.start('Default policy');
    await clock.runFor({ seconds: 3 });

    // A 403 is worth a retry too, but the only one has been spent.
    await expect(app).toHaveAttempted('GET /lab', { times: 2, reasons: ['timeout'], timeoutsMs: [2500, 5000] });
    await expect(app).toHaveFailed('GET /lab', { status: 403 });
  });

  it('[Q3] [Q7] adds timeout x multiplier on each retry, and ends in a TimeoutError', async () => {
    backend.stub('GET /lab', { fault: 'stall' });
    await lab.start('Impatient'); // 400 ms, two retries, multiplier 0.5
    await clock.runFor({ seconds: 2 });

    await expect(app).toHaveAttempted('GET /lab', { timeoutsMs: [400, 600, 900] });
    await expect(app).toHaveFailed('GET /lab', { error: 'TimeoutError' });
  });

  for (const { what, reply, error, attempts } of [
    { what: 'a 401', reply: { status: 401 }, error: 'AuthFailureError', attempts: 2 },
    { what: 'a 403', reply: { status: 403 }, error: 'AuthFailureError', attempts: 2 },
    { what: 'a 404', reply: { status: 404 }, error: 'ClientError', attempts: 1 },
    { what: 'a 500', reply: { status: 500 }, error: 'ServerError', attempts: 1 },
    { what: 'a closed connection', reply: { fault: 'close' }, error: 'NoConnectionError', attempts: 1 },
    { what: 'a body cut short', reply: { text: 'Game, set', fault: 'truncate' }, error: 'NetworkError', attempts: 2 },
  ] as const) {
    it(`[Q7] turns ${what} into ${error}, ${attempts === 1 ? 'with no retry' : 'after one retry'}`, async () => {
      backend.stub('GET /lab', reply);
      await lab.press('String');

      await expect(app).toHaveFailed('GET /lab', { error });
      await expect(app).toHaveAttempted('GET /lab', { times: attempts });
      await expect(backend).toHaveReceived('GET /lab', { times: attempts });
    });
  }

  it('[Q7] delivers a 204 as an empty body', async () => {
    backend.stub('GET /lab', { status: 204 });
    await lab.press('String');

    await expect(app).toHaveDelivered('GET /lab', { status: 204 });
    await lab.shows('Text: ""');
  });
});

describe('Backing off', () => {
  beforeEach(async () => {
    backend.stub('GET /feed', { json: textFeed('Match point.') });
    await app.launch();
  });

  it('leaves the server alone for as long as Retry-After asks', async () => {
    backend.stub('POST /posts/1/cheers', [{ status: 503, headers: { 'Retry-After': 3 } }, { status: 204 }]);
    await $('~Cheer').click();
    await clock.runFor({ seconds: 4 });

    await expect(app).toHaveRetried('POST /posts/1/cheers', { times: 1, reason: 'server' });
    // The timeline is in app time, so it shows the pause that nobody sat through.
    const [first, second] = (await app.timeline()).requests.at(-1)?.attempts ?? [];
    expect((second?.startedAt ?? 0) - (first?.startedAt ?? 0)).toBeGreaterThanOrEqual(2990);
  });

  it('gives up after one retry, and sends nothing more in the next ten minutes', async () => {
    backend.stub('POST /posts/1/cheers', { status: 500 });
    await $('~Cheer').click();
    await clock.runFor({ seconds: 1 });

    await expect(app).toHaveFailed('POST /posts/1/cheers', { status: 500 });
    await expect(backend).toHaveReceived('POST /posts/1/cheers', { times: 2, wait: 600_000 });
  });

  it('does not fetch a feed again by itself, within an hour of its failure', async () => {
    backend.stub('GET /feed', { status: 404 });
    await $('~Refresh').click();

    await expect(app).toHaveFailed('GET /feed', { status: 404 });
    await expect(backend).not.toHaveReceived('GET /feed', { times: { atLeast: 3 }, wait: 3_600_000 });
  });
});
