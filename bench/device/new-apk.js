import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDir } from '../../dist/common/cache-dir.js';
import { sample } from '../../dist/common/paths.js';
import { findJava } from '../../dist/common/processes/java.js';
import { testApp } from './in-process.js';
import { backcourt, project, timed } from './measure.js';

function adler32(bytes) {
  let [low, high] = [1, 0];
  for (const byte of bytes) high = (high + (low = (low + byte) % 65521)) % 65521;
  return (high * 65536 + low) >>> 0;
}

/** Makes the dex file with the app's own code a different valid one, by changing the compiler's note in it. */
async function changeOneDex(apk, folder) {
  const jar = async (...args) => execFileSync(await findJava(), ['sun.tools.jar.Main', ...args], { cwd: folder });
  await jar('xf', apk, 'classes.dex');
  const dex = readFileSync(join(folder, 'classes.dex'));
  dex[dex.indexOf('"version":"') + '"version":"'.length] ^= 1;
  createHash('sha1').update(dex.subarray(32)).digest().copy(dex, 12);
  dex.writeUInt32LE(adler32(dex.subarray(12)), 8);
  writeFileSync(join(folder, 'classes.dex'), dex);
  await jar('uf0M', apk, 'classes.dex');
}

/** Code is translated as the app first needs it, so the cost is how much longer a first `trace` takes than a repeat. */
export async function newApkMs() {
  const [cwd, cache] = [project(), project()];
  for (const name of readdirSync(cacheDir()).filter((name) => !['woven', 'translated'].includes(name))) {
    symlinkSync(join(cacheDir(), name), join(cache, name));
  }
  const apk = join(cwd, 'app.apk');
  copyFileSync(await testApp('jetpack'), apk);
  const megabytes = statSync(apk).size / 1e6;
  const trace = (file = apk) =>
    timed(() => backcourt(['trace', file], { cwd, env: { ...process.env, BACKCOURT_CACHE_DIR: cache } }).succeeds());

  // The device is tuned once for each cache folder, which is no cost of this APK. The sample shares no dex file with it.
  await trace(sample.apk);
  const [first, repeat] = [await trace(), await trace()];
  await changeOneDex(apk, cwd);
  return { megabytes, newMs: first - repeat, changedMs: (await trace()) - repeat };
}
