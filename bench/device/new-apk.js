// Code is translated as the app first needs it, so an APK's cost is how much longer its first `trace` takes than a repeat.
import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { cacheDir } from '../../dist/common/cache-dir.js';
import { androidDist } from '../../dist/common/paths.js';
import { findJava } from '../../dist/common/processes/java.js';
import { courts, testApp } from './in-process.js';
import { backcourt, median, peakRssBytes, project, timed } from './measure.js';

const rounds = [1, 2, 3];
const madeFromApks = ['woven', 'translated'];

/** A cache that has the device, ready and tuned, and knows no app. */
async function newCache() {
  const [cwd, cache, fixtures] = [project(), project(), courts()];
  for (const name of readdirSync(cacheDir()).filter((name) => !madeFromApks.includes(name))) {
    symlinkSync(join(cacheDir(), name), join(cache, name));
  }
  const env = { ...process.env, BACKCOURT_CACHE_DIR: cache };
  const trace = (apk) => backcourt(['trace', apk, '--fixtures', fixtures], { cwd, env });
  const traceMs = (apk) => timed(() => trace(apk).succeeds());
  const forget = () => madeFromApks.forEach((name) => rmSync(join(cache, name), { recursive: true, force: true }));
  // The device is tuned once for each cache folder, which is no cost of an APK.
  await trace(await testApp('current-r8')).succeeds();
  return { trace, forget, firstMs: async (apk) => (await traceMs(apk)) - (await traceMs(apk)) };
}

let sharedCache;
const cache = () => (sharedCache ??= newCache());

async function otherBuild(apk, ...change) {
  const output = join(project(), 'app.apk');
  const program = ['-cp', join(androidDist, 'weaver', '*'), join(import.meta.dirname, 'OtherBuilds.java')];
  await execa(await findJava(), [...program, apk, output, ...change]);
  return output;
}

export async function newApkMs(apk) {
  const { forget, firstMs } = await cache();
  const costs = [];
  while (costs.length < rounds.length) {
    forget();
    costs.push(await firstMs(apk));
  }
  return median(costs);
}

export async function nextBuildMs(apk) {
  const { forget, trace, firstMs } = await cache();
  forget();
  await trace(apk).succeeds();
  const costs = [];
  for (const round of rounds) costs.push(await firstMs(await otherBuild(apk, 'log', `Build ${round}`)));
  return median(costs);
}

/** A new APK's time and peak memory, as it is and with its code multiplied. */
export async function growth(apk, times) {
  const { forget, trace } = await cache();
  const costOf = async (file) => {
    const ms = await newApkMs(file);
    forget();
    return { ms, mib: Math.round((await peakRssBytes(trace(file))) / 2 ** 20) };
  };
  return { small: await costOf(apk), large: await costOf(await otherBuild(apk, 'times', String(times))) };
}
