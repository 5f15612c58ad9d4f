// Plays each situation on the sample app, which uses Volley.
import { app, backend, clock } from 'backcourt/wdio';
import { lab, open, tap, textFeed } from '../../specs/screens.js';
import { traps } from '../../specs/traps.js';
import { play } from './play.js';

describe('a trace is saved of', () => {
  // These traces are judged afterwards, so no finding is to end a test.
  beforeEach(() => {
    for (const [rule] of traps) app.allow(rule);
    app.allow('never-arrived');
  });

  const played = new Set();
  for (const [rule, , trap] of traps) {
    play(`${rule}.bug`, () => trap({ bug: rule }));
    if (!played.has(trap)) play(`${rule}.sound`, () => trap({}));
    played.add(trap);
  }

  play('never-arrived.bug', () => app.launch({ extras: { baseUrl: 'http://api.example.test' } }));

  play('never-arrived.sound', async () => {
    backend.stub('GET /feed', { json: textFeed('Rain stops play.') });
    await app.launch();
    await app.goOffline();
    await tap('Refresh');
  });

  play('unmatched.sound', async () => {
    backend.stub('GET /feed', { status: 404 });
    await app.launch();
  });

  play('given-up.sound', async () => {
    backend.stub('GET /lab', { status: 401 });
    await open('lab');
    await lab.press('String');
  });

  play('wait-on-worker.sound', async () => {
    backend.stub('GET /lab', { text: 'Ace' });
    await open('lab');
    await lab.press('Wait on worker');
  });

  play('twins.sound', async () => {
    const reply = backend.hold('GET /lab');
    await open('lab');
    await lab.press('Twins');
    reply.release({ text: 'Shared', maxAgeSeconds: 60, staleWhileRevalidateSeconds: 600 });
    await app.idle();
    await clock.advance({ minutes: 2 });
    await lab.press('String');
  });

  play('cancelled.sound', async () => {
    const reply = backend.hold('GET /lab');
    await open('lab');
    await lab.press('String');
    await lab.press('Cancel all');
    reply.release({ text: 'Too late' });
  });
});
