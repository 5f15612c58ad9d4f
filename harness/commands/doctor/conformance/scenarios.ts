// The sample app in the situations where devices are likeliest to differ. A scenario expects nothing: the other device does.
import type { Reply } from '../../../../server/index.js';
import { systemKeys, mobile } from '../../../devices/driver.js';
import type { Player, Scenario } from './play.js';

const lab = { deepLink: 'courtside://lab' };
const courts = { deepLink: 'courtside://courts' };

/** With no photos, since how many of those are fetched depends on the screen. */
const feed = { json: { posts: [{ id: 1, author: 'Club office', text: 'Café open. '.repeat(5) }] } };

function launchFeed(player: Player, reply: Reply = {}, extras = {}): Promise<void> {
  player.server.stub('GET /feed', { ...feed, ...reply });
  return player.launch({ extras });
}

const advance = (player: Player, minutes: number): Promise<void> =>
  player.do(`advance the clock by ${minutes} min`, (session) => session.advanceClock(minutes * 60_000));

export const scenarios: Record<string, Scenario> = {
  'HTTPS, the cache and the clock': async (player) => {
    await launchFeed(player, { maxAgeSeconds: 600, revalidate: true, gzip: true });
    await player.tap('Refresh');
    await advance(player, 11);
    await player.tap('Refresh');
  },
  'A fresh start after a reset': async (player) => {
    await launchFeed(player, { maxAgeSeconds: 600 });
    await player.do('reset', (session) => session.reset());
    await launchFeed(player);
  },
  'Another screen, and Back': async (player) => {
    await launchFeed(player);
    await player.tap('open_courts');
    await player.do('press Back', ({ driver }) => mobile(driver, 'pressKey', { keycode: systemKeys.back }));
    await player.tap('Refresh');
  },
  'Rotation, and the background': async (player) => {
    await launchFeed(player);
    await player.do('rotate', (session) => {
      session.orientationChanges();
      return session.driver.setOrientation('LANDSCAPE');
    });
    await player.do('go to the background and return', async (session) => {
      await mobile(session.driver, 'backgroundApp', { seconds: -1 });
      await session.idle();
      await mobile(session.driver, 'activateApp', { appId: session.device.app.packageName });
    });
  },
  'Typing, an upload and a token refresh': async (player) => {
    await player.launch({ deepLink: 'courtside://new-post' });
    await player.type('Email', 'reader@example.test');
    await player.type('Password', 'open-sesame');
    await player.type('Message', 'Café at six?');
    await player.tap('Attach photo');
    await player.tap('Publish');
    player.server.issuer().expireTokens();
    await player.type('Message', 'Or seven.');
    await player.tap('Publish');
  },
  'A held reply': async (player) => {
    await player.launch(lab);
    const held = player.server.hold('GET /lab');
    await player.tap('String');
    await player.do('release the reply', () => held.release());
  },
  Timeouts: async (player) => {
    player.server.stub('GET /lab', { fault: 'stall' });
    await player.launch(lab);
    await player.tap('Impatient');
  },
  'Broken connections': async (player) => {
    await player.launch(lab);
    for (const fault of ['close', 'reset', 'junk', 'truncate'] as const) {
      await player.do(`serve the fault ${fault}`, ({ server }) =>
        server.stub('GET /lab', { text: 'Game, set', fault }),
      );
      await player.tap('String');
    }
  },
  'A write that the HTTP client sends again by itself': async (player) => {
    player.server.stub('POST /posts/1/cheers', [{ fault: 'close' }, { status: 204 }]);
    await launchFeed(player, {}, { bug: 'silent-resend' });
    await player.tap('Cheer');
  },
  Images: async (player) => {
    await player.launch(lab);
    await player.tap('Image');
  },
  'A restart with no network': async (player) => {
    await player.launch(courts);
    await player.do('kill', (session) => session.kill());
    await advance(player, 4);
    await player.do('go offline', (session) => session.setOffline(true));
    await player.launch(courts);
    await player.do('go online', (session) => session.setOffline(false));
    await player.tap('Refresh');
  },
  'Forbidden cleartext': (player) => launchFeed(player, {}, { baseUrl: 'http://api.example.test' }),
  'A crash, twice': async (player) => {
    await launchFeed(player, {}, { bug: 'crash' });
    await launchFeed(player, {}, { bug: 'crash' });
  },
};
