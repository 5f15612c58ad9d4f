// One trap for each rule: what the server and the user must do for that mistake to show.
import { app, backend, clock, type LaunchOptions, type RuleName } from 'backcourt/wdio';
import { coach, open, publish, signIn, tap, textFeed, typeCredentials } from './screens.js';

type Trap = (extras: LaunchOptions['extras']) => Promise<void>;

const launchFeed: Trap = async (extras) => {
  backend.stub('GET /feed', { json: textFeed('New balls, please.') });
  await app.launch({ extras });
};

const signInToAccount: Trap = async (extras) => {
  await open('account', extras);
  await signIn();
};

export const traps: [rule: RuleName, situation: string, trap: Trap][] = [
  [
    'write-retried',
    'a POST is stored, but not answered in time',
    async (extras) => {
      backend.stub('POST /posts/1/cheers', [{ fault: 'stall' }, { status: 204 }]);
      await launchFeed(extras);
      await $('~Cheer').click();
      await clock.runFor({ seconds: 3 });
      await expect(backend).toHaveReceived('POST /posts/1/cheers', { times: 2 });
    },
  ],
  [
    'silent-resend',
    'the server reads a POST on a kept connection, then closes it',
    async (extras) => {
      backend.stub('POST /posts/1/cheers', [{ fault: 'close' }, { status: 204 }]);
      await launchFeed(extras);
      await tap('Cheer');
      await expect(app).toHaveAttempted('POST /posts/1/cheers', { times: 1 });
      await expect(backend).toHaveReceived('POST /posts/1/cheers', { times: 2 });
    },
  ],
  [
    'write-from-cache',
    'the reply to a POST has a max-age',
    async (extras) => {
      backend.stub('POST /posts', { status: 201, json: { id: 5 }, maxAgeSeconds: 60 });
      await open('new-post', extras);
      await typeCredentials();
      await publish('First serve');
      await publish('Second serve');
    },
  ],
  [
    'retry-burst',
    'the server answers 503, with Retry-After',
    async (extras) => {
      backend.stub('GET /feed', { json: textFeed('Back again.') });
      const feed = backend.hold('GET /feed');
      await app.launch({ extras });
      feed.release({ status: 503, headers: { 'Retry-After': 1 } });
      await clock.runFor({ seconds: 2 });
      await expect(app).toHaveRetried('GET /feed', { reason: 'server' });
    },
  ],
  [
    'refresh-storm',
    'five calls find the token expired at once',
    async (extras) => {
      backend.issuer({ singleUseRefresh: false });
      await signInToAccount(extras);
      await clock.advance({ minutes: 6 });
      const refresh = backend.hold('POST /oauth/token');
      await tap('Refresh');
      await refresh.arrived;
      refresh.release();
    },
  ],
  [
    'refresh-token-reused',
    'the token expires twice, and a refresh token works once',
    async (extras) => {
      await signInToAccount(extras);
      for (let expiries = 0; expiries < 2; expiries++) {
        await clock.advance({ minutes: 6 });
        await tap('Refresh');
      }
      await expect(app).toHaveRefreshedToken({ times: 2 });
    },
  ],
  [
    'empty-body-parse-error',
    'a write is answered with 204',
    async (extras) => {
      await launchFeed(extras);
      await tap('Cheer');
    },
  ],
  ['charset-mismatch', 'UTF-8 text names no charset', (extras) => open('courts', extras)],
  [
    'body-dropped',
    'a DELETE has data to send',
    async (extras) => {
      await launchFeed(extras);
      await tap('Cheer');
      await tap('Withdraw cheer');
    },
  ],
  [
    'cache-across-users',
    'a private reply is cached, and another user signs in',
    async (extras) => {
      const headers = { 'Cache-Control': 'private, max-age=600' };
      backend.stub('GET /me', { auth: true, headers, template: true, json: { email: '{{token.subject}}' } });
      await signInToAccount(extras);
      await tap('Sign out');
      await signIn(coach);
    },
  ],
  [
    'pool-thrash',
    'a reply of 9 KB is fetched again and again',
    async (extras) => {
      backend.stub('GET /feed', { json: { ...textFeed('Five sets.'), commentary: 'Deuce. '.repeat(1300) } });
      await app.launch({ extras });
      for (let refreshes = 0; refreshes < 4; refreshes++) await tap('Refresh');
    },
  ],
  ['main-thread-wait', 'the feed is loaded', launchFeed],
  [
    'never-finished',
    'a list is asked for when stale, and again when expired',
    async (extras) => {
      await open('courts', extras);
      await clock.advance({ minutes: 4 });
      await tap('Refresh');
      await clock.advance({ hours: 25 });
      await tap('Refresh');
    },
  ],
  ['unmatched', 'only the right paths have stubs', launchFeed],
  ['crash', 'a post has no photo', launchFeed],
];
