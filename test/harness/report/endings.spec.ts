// Ends in every way that a test can. page.test.ts runs it, and reads the report.
import { app, backend, clock } from 'backcourt/wdio';
import { open, signIn, tap, textFeed } from '../../specs/screens.js';

describe('Endings', () => {
  it('passes', async () => {
    await open('account');
    await signIn();
  });

  it('fails', async () => {
    backend.stub('GET /feed', { json: textFeed('New balls, please.'), maxAgeSeconds: 60 });
    await app.launch();
    await clock.advance({ seconds: 61 });
    await tap('Refresh');
    await expect(app).toHaveServedFromCache('GET /feed', { wait: 0 });
  });

  describe('with little time', function () {
    this.timeout(50);
    it('times out', () => new Promise(() => undefined));
  });

  describe('with a second chance', function () {
    this.retries(1);
    let runs = 0;
    it('is flaky', () => expect(++runs).toBe(2));
  });

  describe('with a broken hook', () => {
    before(() => Promise.reject(new Error('No court is free.')));
    it('never runs', () => undefined);
  });

  it.skip('is skipped', () => undefined);
});
