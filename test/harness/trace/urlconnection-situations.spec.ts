// Plays each situation on the test app that takes an HttpURLConnection through given steps.
import { app, backend, clock } from 'backcourt/wdio';
import { play } from './play.js';

const court = { json: { name: 'Centre' } };
const run = (url: string, steps: string) => app.launch({ extras: { url, steps } });
const api = 'https://api.example.test';

/** The second booking goes on the connection of the first, and is dropped. */
async function droppedBooking(preparation: string) {
  backend.stub('POST /bookings', [court, { fault: 'close' }, court]);
  await run(`${api}/bookings`, `open; write 1; read; open; ${preparation}; write 2; status`);
}

async function cachedThenAskedAs(token: string, headers = {}) {
  backend.stub('GET /me', { ...court, maxAgeSeconds: 60, headers });
  const ask = (bearer: string) => `open; header Authorization Bearer ${bearer}; read`;
  await run(`${api}/me`, `cache; ${ask('reader')}; ${ask(token)}`);
}

async function expiredAndOffline(cacheControl: string) {
  backend.stub('GET /court', { ...court, maxAgeSeconds: 60 });
  await run(`${api}/court`, 'cache; open; read');
  await clock.advance({ minutes: 2 });
  await app.goOffline();
  await run(`${api}/court`, `cache; open; header Cache-Control ${cacheControl}; status`);
}

describe('a trace is saved of', () => {
  play('silent-resend.bug', () => droppedBooking('no-cache'));
  play('silent-resend.sound', () => droppedBooking('fixed 1'));

  play('write-retried.bug', async () => {
    backend.stub('POST /bookings', [{ fault: 'reset' }, court]);
    await run(`${api}/bookings`, 'open; write 1; read; open; write 1; read');
  });

  play('cache-across-users.bug', () => cachedThenAskedAs('coach'));
  play('cache-across-users.sound', () => cachedThenAskedAs('reader'));
  play('vary.sound', () => cachedThenAskedAs('coach', { Vary: 'Authorization' }));

  play('offline-cache-miss.bug', () => expiredAndOffline('only-if-cached'));
  play('offline-cache-miss.sound', () => expiredAndOffline('only-if-cached, max-stale=3600'));

  play('never-arrived.bug', () => run('http://secure.example.test/court', 'open; read'));
  play('never-arrived.sound', async () => {
    await app.goOffline();
    await run(`${api}/court`, 'open; read');
  });

  play('never-finished.sound', () => run(`${api}/court`, 'open; connect'));
});
