// What a user waits for, timed from outside through the CLI.
import { join } from 'node:path';
import { sample } from '../../dist/common/paths.js';
import { composeSpec } from './compose-spec.js';
import { courts, testApp } from './in-process.js';
import { backcourt, gaps, median, project, timed } from './measure.js';

const onSample = [sample.apk, '--fixtures', sample.fixtures];
export const spec = `
  import { app } from 'backcourt/wdio';
  it('serves the feed from the cache', async () => {
    await app.launch();
    await $('~Refresh').click();
    await expect(app).toHaveServedFromCache('GET /feed');
  });`;
const specFiles = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`specs/${n}.spec.ts`, spec]));

export const trace = () => backcourt(['trace', ...onSample], { cwd: project() });
export const test = (files = 1) => backcourt(['test', '--app', ...onSample], { cwd: project(specFiles(files)) });

export const wholeSuiteMs = async () => {
  const times = [];
  for (let turn = 0; turn < 3; turn++)
    times.push(await timed(() => backcourt(['test'], { cwd: project() }).succeeds()));
  return median(times);
};

/** From the end of one test to the end of the next, which takes in the reset and the saving of results. */
async function lapsMs(specs, options, files = {}) {
  const config = `
    import { withBackcourt } from 'backcourt/wdio';
    export const config = withBackcourt({
      specs: [${JSON.stringify(specs)}],
      mochaOpts: { require: ['./laps.js'] },
      backcourt: ${JSON.stringify(options)},
    });`;
  const laps = `
    let last;
    export const mochaHooks = {
      beforeAll: () => void (last = performance.now()),
      afterEach: () => console.log('lap', -(last - (last = performance.now()))),
    };`;
  const run = backcourt(['test'], { cwd: project({ ...files, 'wdio.conf.js': config, 'laps.js': laps }) });
  await run.succeeds();
  return [...run.output().matchAll(/lap ([\d.]+)/g)].map(([, ms]) => Number(ms));
}

const specLapsMs = (options) =>
  lapsMs(join(sample.specs, '*.spec.ts'), { app: sample.apk, fixtures: sample.fixtures, ...options });

export const medianSpecMs = async () => median(await specLapsMs());

export async function composeTestMs() {
  const files = { 'refresh.spec.ts': composeSpec(31) };
  return median(await lapsMs('./*.spec.ts', { app: await testApp('current'), fixtures: courts() }, files));
}

/** The median spec over two runs of the suite with the default and two with none. In this order a drift favours neither. */
export async function lookAheadMs() {
  const laps = { with: [], without: [] };
  for (const turn of ['with', 'without', 'without', 'with']) {
    laps[turn].push(...(await specLapsMs(turn === 'with' ? {} : { lookAheadMs: 0 })));
  }
  return { withMs: median(laps.with), withoutMs: median(laps.without) };
}

export async function auditRunMs() {
  const run = backcourt(['audit', ...onSample, '--route', 'GET /feed', '--route', 'GET /photos/clay.png'], {
    cwd: project(),
  });
  await run.succeeds();
  return median(gaps(run.timesOf(/^\[\d+\/\d+\]/)));
}
