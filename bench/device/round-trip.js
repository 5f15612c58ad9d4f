// What the probe adds to a call: the same app fetches from the same server, woven and as it was built, in turns.
import assert from 'node:assert/strict';
import { kibibyte, testApp, withSession } from './in-process.js';
import { median } from './measure.js';

const count = 1500;
/** A turn's median swings by a fifth with where the system puts the threads, so few rounds would leave the verdict to chance. */
const rounds = 31;

/** For each client, an app that fetches a URL `count` times and logs the median of the later half. */
export const roundTrips = {
  'a round trip': {
    app: 'load',
    activity: '.LoadActivity',
    extrasFor: (url) => ({ url, count }),
  },
  'an OkHttp round trip': {
    app: 'okhttp-5',
    activity: 'dev.backcourt.testapp.lab.LabActivity',
    extrasFor: (url) => ({ order: JSON.stringify({ scenario: 'round-trips', route: `GET ${url}`, times: count }) }),
  },
};

async function loggedNanos(device) {
  for (let from = 0; ;) {
    const { lines, next } = await device.readLogcat(from, 60_000);
    const [, word, value] = /load +: (median|failed) (.*)/.exec(lines.join('\n')) ?? [];
    if (word === 'failed' || lines.length === 0) throw new Error(`The app's calls failed: ${value}`);
    if (word) return Number(value);
    from = next;
  }
}

const asFlags = (extras) =>
  Object.entries(extras).flatMap(([name, value]) => [typeof value === 'number' ? '--ei' : '--es', name, `${value}`]);
const deliveredIn = (session) => session.timeline().requests.filter(({ outcome }) => outcome === 'delivered').length;
const micros = (nanos) => `${Math.round(median(nanos) / 1000)} µs`;

export async function roundTripRatio({ app, activity, extrasFor }) {
  const apk = await testApp(app);
  return withSession(apk, {}, async (session, device) => {
    const { apk: woven, packageName } = session.device.app;
    const extras = extrasFor(session.server.url('/load'));

    async function run(file, launch) {
      // An install would end the last turn's process unasked, and the harness would then search all of its log in this turn.
      await session.reset();
      await device.install(file);
      await device.clearLogcat();
      session.server.stub('GET /load', kibibyte);
      await launch();
      return loggedNanos(device);
    }
    const turns = {
      without: () => run(apk, () => device.startActivity(['-n', `${packageName}/${activity}`, ...asFlags(extras)])),
      withProbe: () => run(woven, () => session.launch({ extras })),
    };

    // The first round warms the JVM and the server, and is not counted. The order swaps, so a drift favours neither.
    const nanos = { without: [], withProbe: [] };
    for (let round = 0; round <= rounds; round++) {
      for (const name of round % 2 === 0 ? ['without', 'withProbe'] : ['withProbe', 'without']) {
        const measured = await turns[name]();
        if (round > 0) nanos[name].push(measured);
        else if (name === 'withProbe') assert.equal(deliveredIn(session), count, 'The probe missed some calls.');
      }
    }
    const ratios = nanos.withProbe.map((each, round) => each / nanos.without[round]);
    const sorted = ratios.toSorted((a, b) => a - b);
    const range = [0.25, 0.75].map((share) => sorted[Math.floor(share * rounds)].toFixed(2)).join(' to ');
    return {
      ratio: median(ratios),
      figure: `${micros(nanos.withProbe)} against ${micros(nanos.without)}; the middle half of the rounds' ratios were ${range}`,
    };
  });
}
