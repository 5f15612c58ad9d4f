// The soak's parts that do one thing over and over, and check that the device and the harness keep nothing of it.
import assert from 'node:assert/strict';
import { sample } from '../../dist/common/paths.js';
import { ofType } from '../../dist/harness/trace/events.js';
import { courts, testApp, withSession } from './in-process.js';

const syncPeriodMs = 15 * 60_000;

/** The first rounds load the framework's own classes and fill its caches, so a tenth as many go before those that count. */
async function staysLevel(what, device, rounds, round) {
  let done = 0;
  const usageAfter = async (count) => {
    for (const end = done + count; done < end; done++) await round(done);
    // The device's log is a ring of 8 MB, which takes about a thousand restarts to fill.
    await device.clearLogcat();
    return { rounds: done, ...(await device.usage()), harnessHandles: process.getActiveResourcesInfo().length };
  };
  const [early, late] = [await usageAfter(Math.ceil(rounds / 10)), await usageAfter(rounds)];
  console.log(what);
  console.table({ early, late });
  const grown = [
    ...['threads', 'openFiles', 'harnessHandles'].filter((name) => late[name] > early[name] + 2),
    ...['heapBytes', 'classes', 'classBytes'].filter((name) => late[name] > early[name] * 1.05),
  ];
  assert.deepEqual(grown, [], `${what}: ${grown.join(', ')} grew`);
}

export function restarts({ rounds = 1000 }) {
  return withSession(sample.apk, { fixtures: [sample.fixtures] }, (session, device) =>
    staysLevel('Restarts of the sample app', device, rounds, () => session.launch().then(() => session.reset())),
  );
}

const syncsIn = (session) =>
  session.timeline().requests.filter(({ url, outcome }) => url.endsWith('/courts') && outcome === 'delivered').length;

/** In a round the app gets a message, loses its stream to a close or a drop, and connects again after a second of app time. */
async function liveScreen(session, stream, extras) {
  const showsOnceIdle = async (expected) => {
    await session.idle();
    assert.match(ofType(session.timeline().events, 'log').at(-1)?.message ?? '', expected);
  };
  await session.launch({
    activity: '.live.LiveActivity',
    extras: { reconnect: 'backoff', handling: 'coroutine', ...extras },
  });
  return async (count) => {
    stream.send(`${count}`);
    await showsOnceIdle(new RegExp(`^message ${count}$`));
    if (count % 2 === 0) stream.handle.close();
    else stream.handle.drop();
    await session.runFor(30_000);
    await showsOnceIdle(/^state open$/);
  };
}

/** Each launches the Compose app, and gives a round that can be repeated in that process. */
const scenes = {
  'a WebSocket'(session) {
    const handle = session.server.webSocket('GET /live');
    const extras = { url: 'wss://api.example.com/live', acknowledge: true, pingIntervalMs: 20_000 };
    return liveScreen(session, { handle, send: (text) => handle.send(text) }, extras);
  },
  'an event stream'(session) {
    const handle = session.server.eventStream('GET /live');
    return liveScreen(
      session,
      { handle, send: (data) => handle.send({ data }) },
      { url: 'https://api.example.com/live' },
    );
  },
  async 'periodic work'(session) {
    await session.launch({ extras: { sync: 'periodic' } });

    return async () => {
      const before = syncsIn(session);
      await session.runFor(2 * syncPeriodMs, { until: () => syncsIn(session) > before });
      await session.idle();
      assert.equal(syncsIn(session), before + 1);
    };
  },
};

/** Each scene ends with its stream open or its work pending, which the next launch or the reset must clear away. */
async function restartsThroughScenes(session) {
  await session.launch();
  assert.equal(syncsIn(session), 1);
  for (const [count, scene] of Object.values(scenes).entries()) {
    await session.reset();
    const round = await scene(session);
    await round(count);
  }
  await session.reset();
}

export async function compose({ rounds = 500 }) {
  await withSession(await testApp('current'), { fixtures: [courts()], http2: true }, async (session, device) => {
    const failures = [];
    const check = (...args) => staysLevel(...args).catch((error) => failures.push(error));
    session.crashIsFatal = () => true;
    await check('Restarts of the Compose app, four in a round', device, Math.ceil(rounds / 4), () =>
      restartsThroughScenes(session),
    );
    for (const [name, scene] of Object.entries(scenes)) {
      await session.reset();
      const round = await scene(session);
      // A new timeline for each round keeps the cost of reading it level.
      await check(`One process with ${name}`, device, rounds, (count) => session.beginTest().then(() => round(count)));
    }
    if (failures.length > 0) throw new AggregateError(failures, 'The Compose app did not last.');
  });
}
