// Plays each situation on the sample app, and writes its trace to traces/. real-traces.ts runs it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { app, backend, clock } from 'backcourt/wdio';
import { lab, open, tap, textFeed } from '../../specs/screens.js';
import { traps } from '../../specs/traps.js';

const keptBodyBytes = 1024;

function play(name: string, situation: () => Promise<void>): void {
  it(name, async () => {
    await situation();
    const { startedAt, events, exchanges, steps } = await app.timeline();
    const plain = exchanges.map(({ request, response, ...rest }) => ({
      ...rest,
      request: { ...request, body: request.body.toString('latin1') },
      response: response && { ...response, body: response.body.toString('latin1', 0, keptBodyBytes) },
    }));
    const lines = (items: object[]) => `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`;
    const lists = `"steps":${lines(steps)},"events":${lines(events)},"exchanges":${lines(plain)}`;
    mkdirSync('traces', { recursive: true });
    writeFileSync(`traces/${name}.json`, `{"startedAt":${startedAt},${lists}}\n`);
  });
}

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
