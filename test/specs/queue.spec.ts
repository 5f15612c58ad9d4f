import { app, backend, clock } from 'backcourt/wdio';
import { lab, open } from './screens.js';

async function threads(state: 'started' | 'ended') {
  const { events } = await app.timeline();
  return events.flatMap((event) => (event.type === 'worker' && event.state === state ? event.role : [])).sort();
}

/** Gives each of the four network threads a request whose reply is held, so that the next ones must queue. */
async function occupyEveryThread() {
  const holds = [1, 2, 3, 4].map((number) => backend.hold(`GET /lab/busy/${number}`));
  await lab.press('Fill threads');
  await Promise.all(holds.map(({ arrived }) => arrived));
  return holds;
}

describe('The request queue', () => {
  beforeEach(() => open('lab'));

  it('[Q4] has one cache thread and four network threads, which stop() ends', async () => {
    const all = ['cache', 'network', 'network', 'network', 'network'];
    expect(await threads('started')).toEqual(all);
    expect(await threads('ended')).toEqual([]);

    await lab.press('Stop queue');
    await browser.waitUntil(async () => (await threads('ended')).length === all.length);
    expect(await threads('ended')).toEqual(all);
  });

  it('[Q4] gives a free thread the waiting request with the highest priority', async () => {
    const [first] = await occupyEveryThread();
    await lab.press('Priorities'); // added from low to immediate
    await expect(backend).not.toHaveReceived('GET /lab/priority/*');

    first?.release();
    await expect(backend).toHaveReceivedInOrder([
      'GET /lab/priority/immediate',
      'GET /lab/priority/high',
      'GET /lab/priority/normal',
      'GET /lab/priority/low',
    ]);
  });

  it('[Q5] never sends a request that is cancelled while it waits', async () => {
    const holds = await occupyEveryThread();
    await lab.press('String');
    await lab.press('Cancel all');
    for (const hold of holds) hold.release();

    await expect(app).toHaveCancelled('GET /lab', { sent: false });
    await expect(app).not.toHaveDelivered('GET /lab');
    await expect(backend).not.toHaveReceived('GET /lab');
  });

  it('[Q5] delivers nothing for a request that is cancelled in flight', async () => {
    const reply = backend.hold('GET /lab');
    await lab.press('String');
    await reply.arrived;
    await lab.press('Cancel all');
    reply.release();

    await expect(app).toHaveCancelled('GET /lab', { sent: true });
    await expect(app).not.toHaveDelivered('GET /lab');
  });
});

describe('Waiting for a result', () => {
  beforeEach(async () => {
    backend.stub('GET /lab', { text: 'Ace', maxAgeSeconds: 60 });
    await open('lab');
  });

  it('[A1] RequestFuture blocks a worker until the reply comes', async () => {
    const reply = backend.hold('GET /lab');
    await lab.press('Wait on worker');
    await reply.arrived;
    await expect(app).not.toHaveLogged('Waited');

    reply.release();
    await lab.shows('Waited: "Ace"');
  });

  it('[A1] RequestFuture gives up at its timeout', async () => {
    backend.hold('GET /lab');
    await lab.press('Wait briefly');
    await clock.runFor({ milliseconds: 300 });
    await lab.shows('Waited: timed out');
  });

  it('[A1] on the main thread RequestFuture can only time out, however quick the reply', async () => {
    await lab.press('Wait on main');

    await lab.shows('Waited: timed out');
    await expect(app).toHaveDelivered('GET /lab', { on: 'main' });
    await expect(app).toHaveFinding('main-thread-wait');
  });

  it('[A6] a result comes only after add() has returned, even from the cache', async () => {
    await lab.press('String');
    await lab.press('String');

    await expect(app).toHaveServedFromCache('GET /lab');
    await lab.shows('Queued', 'Text: "Ace"', 'Queued', 'Text: "Ace"');
  });
});
