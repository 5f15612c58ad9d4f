// For `--debug`. Each title says where the run stops.
import { app, backend } from 'backcourt/wdio';
import { open, textFeed } from '../../../specs/screens.js';

const forever = () => new Promise(() => {});

describe('in', () => {
  describe('a body', function () {
    this.retries(2);
    afterEach(() => app.kill());
    it('that the page then mends', async () => {
      await open('account');
      await expect($('~Sign out')).toBeDisplayed();
    });
  });

  describe('a beforeEach hook', () => {
    beforeEach(() => Promise.reject(new Error('No set-up')));
    it('of a test', () => {});
  });

  describe('an afterEach hook', () => {
    afterEach(() => Promise.reject(new Error('No clean-up')));
    it('of a test that passed', () => {});
  });

  describe('a before hook', () => {
    before(() => Promise.reject(new Error('No suite')));
    it('whose test never runs', () => {});
  });

  describe('a test', () => {
    it('with a finding', () => app.launch({ extras: { bug: 'unmatched' } }));

    it('with a crash', async () => {
      backend.stub('GET /feed', [{ json: textFeed('No photo') }]);
      await app.launch({ extras: { bug: 'crash' } });
    });

    it('that calls debug, and then runs out of time', async function () {
      this.timeout(200);
      setTimeout(() => console.log('Past the limit'), 600);
      await browser.debug();
      console.log('Resumed');
      await forever();
    });

    it('that passes, nowhere', () => app.launch());
  });
});
