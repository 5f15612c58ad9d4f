import { told } from '../../support/story.js';

/** A 401, the refresh, and then the replay that waited for it. */
export const refreshed = told((story) => {
  story.step('launch').pass(2000);
  const call = story.request('GET /me').fetch({ status: 401 }).retry('auth');
  story.request('POST /token').fetch().take(1, 1024, false).end();
  call.fetch().end();
});

/** An hour of polls, of which one fails. */
export const polled = told((story) => {
  story.step('wait');
  for (let round = 1; round <= 120; round++) {
    const status = round === 60 ? 500 : 200;
    story.pass(30_000).request('GET /poll').fetch({ status }).end();
  }
});
