// Plays each situation on the OkHttp lab.
import { app, backend, clock, type LaunchOptions } from 'backcourt/wdio';
import { play } from './play.js';

const court = { json: { name: 'Centre' } };
const bearer = (token: string) => ({ Authorization: `Bearer ${token}` });

async function send(route: string, more = {}) {
  await $('~Order').setValue(JSON.stringify({ route, ...more }));
  await $('~Send').click();
  await app.idle();
}

const launch = (extras: LaunchOptions['extras'], route: string, more = {}) =>
  app.launch({ extras: { ...extras, order: JSON.stringify({ route, ...more }) } });

async function fiveRefusals(scenario: string) {
  let answer: () => void;
  const allRunning = new Promise<void>((resolve) => (answer = resolve));
  let refused = 0;
  backend.stub('POST /session', { text: 'new' });
  // None is answered until all five are running.
  backend.stub('GET /court', async ({ headers }) => {
    if (headers.authorization) return court;
    if (++refused === 5) answer();
    await allRunning;
    return { status: 401 };
  });
  await launch({}, 'GET /court', { scenario, times: 5 });
}

async function droppedBooking(more = {}, extras = {}) {
  backend.stub('GET /court', court);
  backend.stub('POST /bookings', [{ fault: 'close' }, court]);
  await launch(extras, 'GET /court');
  await send('POST /bookings', more);
}

async function expiredAndOffline(cacheControl: string, extras = { cache: true }) {
  backend.stub('GET /court', { ...court, maxAgeSeconds: 60 });
  await launch(extras, 'GET /court');
  await clock.advance({ minutes: 2 });
  await app.goOffline();
  await send('GET /court', { headers: { 'Cache-Control': cacheControl } });
}

/** Fetches a private reply as the reader, and asks for it again with another token, which only the second GET shows the server. */
async function cachedThenAskedAs(user: string, headers = {}) {
  const issuer = await backend.issuer();
  backend.stub('GET /me', { ...court, auth: true, maxAgeSeconds: 60, headers });
  backend.stub('GET /court', { ...court, auth: true });
  await launch({ cache: true }, 'GET /me', { headers: bearer((await issuer.issue('reader')).access_token) });
  const next = { headers: bearer((await issuer.issue(user)).access_token) };
  await send('GET /me', next);
  await send('GET /court', next);
}

/** One order, with one reply or sequence of replies. */
function playCall(name: string, route: string, reply: Parameters<typeof backend.stub>[1], extras = {}, more = {}) {
  play(name, async () => {
    backend.stub(route, reply);
    await launch(extras, route, more);
  });
}

describe('a trace is saved of', () => {
  // These traces are judged afterwards, so no finding is to end a test.
  beforeEach(() => app.allow('crash'));

  play('refresh-deadlock.bug', () => fiveRefusals('refresh-on-shared-dispatcher'));
  play('refresh-deadlock.sound', () => fiveRefusals('refresh-on-own-dispatcher'));

  playCall('auth-loop.bug', 'GET /court', { status: 401 }, { authenticator: 'always' });
  playCall('auth-loop.sound', 'GET /court', { status: 401 }, { authenticator: 'once' });

  const leaveOpen = { reply: 'leave-open' };
  playCall('body-leaked.bug', 'GET /court', court, {}, leaveOpen);
  playCall(
    'body-leaked.second-proceed.bug',
    'GET /court',
    court,
    { interceptor: 'repeat-unclosed' },
    { execute: true },
  );
  playCall('body-leaked.sound', 'GET /court', court, { interceptor: 'repeat' }, { reply: 'close' });
  playCall('stream.sound', 'GET /scores', { text: 'data: 15-0\n\n', contentType: 'text/event-stream' }, {}, leaveOpen);
  playCall('no-body.sound', 'GET /court', { status: 204 }, {}, leaveOpen);

  playCall('interceptor-crash.bug', 'GET /court', court, { interceptor: 'throw-unchecked' });
  playCall('interceptor-crash.sound', 'GET /court', court, { interceptor: 'throw-io' });
  playCall('caught-by-caller.sound', 'GET /court', court, { interceptor: 'throw-unchecked' }, { execute: true });

  playCall('client-per-call.bug', 'GET /court', court, {}, { scenario: 'new-client-per-call', times: 3 });
  playCall('client-per-call.sound', 'GET /court', court, {}, { scenario: 'new-builder-per-call', times: 5 });

  const retrofit = { retrofit: true };
  const asksForGzip = { ...retrofit, headers: { 'Accept-Encoding': 'gzip' } };
  playCall('gzip-not-decoded.bug', 'GET /court', { ...court, gzip: true }, {}, asksForGzip);
  playCall('gzip-not-decoded.sound', 'GET /court', { ...court, gzip: true }, {}, retrofit);

  play('offline-cache-miss.bug', () => expiredAndOffline('only-if-cached'));
  play('offline-cache-miss.no-cache.bug', () => expiredAndOffline('only-if-cached, max-stale=3600', { cache: false }));
  play('offline-cache-miss.sound', () => expiredAndOffline('only-if-cached, max-stale=3600'));

  play('silent-resend.bug', () => droppedBooking());
  playCall('silent-resend.two-addresses.bug', 'POST /bookings', [{ fault: 'close' }, court], { addresses: 2 });
  playCall('silent-resend.408.bug', 'POST /bookings', [{ status: 408 }, court]);
  playCall('silent-resend.503.bug', 'POST /bookings', [{ status: 503, headers: { 'Retry-After': '0' } }, court]);
  play('silent-resend.sound', () => droppedBooking({ headers: { 'Idempotency-Key': '1' } }));
  play('no-retries.sound', () => droppedBooking({}, { retryOnConnectionFailure: false }));

  playCall('write-retried.bug', 'POST /bookings', court, { interceptor: 'repeat' });
  playCall('write-retried.sound', 'POST /bookings', [{ status: 401 }, court], { authenticator: 'once' });
  playCall('retry-burst.bug', 'GET /court', { status: 500 }, { interceptor: 'repeat' });

  playCall('empty-body-parse-error.bug', 'POST /bookings', { status: 201 }, {}, retrofit);
  playCall('empty-body-parse-error.sound', 'POST /bookings', { status: 204 }, {}, retrofit);

  play('cache-across-users.bug', () => cachedThenAskedAs('coach'));
  play('cache-across-users.sound', () => cachedThenAskedAs('reader'));
  play('vary.sound', () => cachedThenAskedAs('coach', { Vary: 'Authorization' }));

  play('redirect.sound', async () => {
    backend.stub('POST /bookings', { status: 303, headers: { Location: '/court' } });
    backend.stub('GET /court', court);
    await launch({}, 'POST /bookings');
  });

  play('never-arrived.sound', async () => {
    await app.launch();
    await app.goOffline();
    await send('GET /court');
  });

  play('cancelled.sound', async () => {
    const reply = backend.hold('GET /court');
    await launch({}, 'GET /court');
    await $('~Cancel all').click();
    await app.idle();
    reply.release(court);
  });
});
