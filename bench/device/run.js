// npm run bench:device -- [--json] [--only PATTERN]. docs/performance.md has the method and the latest figures.
import { parseArgs } from 'node:util';
import { buildToRun } from '../../scripts/lib/build.js';

const { values } = parseArgs({ options: { json: { type: 'boolean' }, only: { type: 'string' } } });
await buildToRun();
// These import what has just been built.
const { prepareBaseline } = await import('./baseline.js');
const { clickables, clickRatio } = await import('./click.js');
const commands = await import('./commands.js');
const { median, peakRssBytes, timed } = await import('./measure.js');
const { testApp } = await import('./in-process.js');
const { growth, newApkMs, nextBuildMs } = await import('./new-apk.js');
const { restartMs } = await import('./restart.js');
const { furtherSpecFileMs, watchRerunMs } = await import('./spec-files.js');
const { signIns, stepScreensCost } = await import('./step-screens.js');
const { hourOfPollingMs, okHttpTimeoutMs } = await import('./time.js');
const { roundTrips, roundTripRatio } = await import('./round-trip.js');

const results = [];
const wanted = (name) => new RegExp(values.only ?? '').test(name);
function record(name, ratio, bound, figure) {
  if (figure) console.error(`${name}: ${figure}`);
  results.push({ name, ratio: Number(ratio.toPrecision(3)), target: `<= ${bound}`, holds: ratio <= bound });
}

process.on('SIGINT', () => process.exit(130));
const baseline = await prepareBaseline();
// The first turn fills the caches, and is not counted.
const turns = { baseline: [], trace: [], test: [] };
for (let turn = 0; turn <= 3; turn++) {
  for (const [name, run] of Object.entries({ baseline, trace: commands.trace, test: commands.test })) {
    const ms = await timed(() => run().succeeds());
    if (turn > 0) turns[name].push(ms);
  }
}
const b = median(turns.baseline);
console.error(`B: ${Math.round(b)} ms`);
const inB = (name, ms, bound) => record(`${name} / B`, ms / b, bound, `${Math.round(ms)} ms`);

inB('trace on the sample app', median(turns.trace), 1);
inB('test with one spec', median(turns.test), 2);
for (const [name, measure, bound] of [
  ['a fresh process and reset server', restartMs, 0.03],
  ['the median sample spec', commands.medianSpecMs, 0.08],
  ['each further spec file', furtherSpecFileMs, 0.1],
  ['a rerun under --watch', watchRerunMs, 0.15],
  ['one test on the Compose app', commands.composeTestMs, 0.05],
  ['the whole sample suite', commands.wholeSuiteMs, 5],
  ['one audit run', commands.auditRunMs, 0.1],
  ['an hour of app time with a 30 s poll', hourOfPollingMs, 0.5],
  ['a 10 s OkHttp timeout', okHttpTimeoutMs, 0.05],
]) {
  if (wanted(name)) inB(name, await measure(), bound);
}
const lookingAhead = 'looking ahead adds to the median spec';
if (wanted(lookingAhead)) {
  const { withMs, withoutMs } = await commands.lookAheadMs();
  record(lookingAhead, withMs / withoutMs - 1, 0.1, `${Math.round(withMs)} ms against ${Math.round(withoutMs)} ms`);
}
for (const [what, journey] of Object.entries(signIns)) {
  const name = `step screens add to a sign-in on ${what}`;
  if (!wanted(name)) continue;
  const { added, figure } = await stepScreensCost(await journey());
  record(name, added, 0.1, figure);
}
for (const [name, measure, app, bound] of [
  ['a new APK, minified', newApkMs, 'current-r8', 1],
  ['a new APK, debug', newApkMs, 'current', 1.5],
  ['a new APK with one class changed', nextBuildMs, 'current', 0.4],
]) {
  if (wanted(name)) inB(name, await measure(await testApp(app)), bound);
}
const tenfold = 'a new APK with ten times the code / the debug one';
if (wanted(tenfold)) {
  const { small, large } = await growth(await testApp('current'), 10);
  record(`${tenfold}: time`, large.ms / small.ms, 10, `${Math.round(large.ms)} ms against ${Math.round(small.ms)} ms`);
  record(`${tenfold}: memory`, large.mib / small.mib, 10, `${large.mib} MiB against ${small.mib} MiB`);
}
for (const [what, load] of Object.entries(roundTrips)) {
  const name = `${what} with the probe / without`;
  if (!wanted(name)) continue;
  const { ratio, figure } = await roundTripRatio(load);
  record(name, ratio, 1.15, figure);
}
for (const [app, clickable] of Object.entries(clickables)) {
  const name = `a click in the page / a tap and a screenshot, on ${app}`;
  if (!wanted(name)) continue;
  const { ratio, figure } = await clickRatio(clickable);
  record(name, ratio, 2, figure);
}
if (wanted('memory')) {
  const [ours, theirs] = [await peakRssBytes(commands.test()), await peakRssBytes(baseline())];
  record("one worker's memory / the baseline JVM's", ours / theirs, 2, `${ours >> 20} MiB against ${theirs >> 20} MiB`);
}

if (values.json) console.log(JSON.stringify(results, null, 2));
else console.table(results);
