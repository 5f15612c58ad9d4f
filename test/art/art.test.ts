import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import JSZip from 'jszip';
import { packageRoot, sample } from '../../common/paths.js';
import { instrument } from '../../harness/instrument/instrument.js';
import { allModules, buildAndroid } from '../../scripts/lib/android.js';
import { entryOf, minifiedClients, repack } from '../support/app-variants.js';
import { lack, Project } from '../support/cli.js';
import { extraApks, miswired, runJava } from '../support/woven.js';
import { buildTool, missingForTool, toolClassPath } from './tool.js';
import { regressions, summary, verify, type Verdicts } from './verdicts.js';

const testApps: string[] = allModules().filter((module: string) => module.startsWith('test-apps/'));
const targetOf = (module: string) => join(packageRoot, 'android-app', module, 'target');
const everyHook = join(targetOf('test-apps/every-hook'), 'every-hook-app.apk');
const isProbe = (type: string) => /^L(dev\/backcourt\/probe\/|com\/android\/volley\/Backcourt)/.test(type);

function saved(bytes: Buffer) {
  const file = join(new Project().folder, 'app.apk');
  writeFileSync(file, bytes);
  return file;
}

/** The rows of Patches.java. After a soft failure ART may take the rest of a method for unreachable, so those are left out. */
async function checkedPatches(woven: string, after: Verdicts) {
  const rows = (await runJava('dev.backcourt.art.Patches', toolClassPath, woven))
    .split('\n')
    .map((row) => row.split('\t'));
  return rows.filter(([kind, type]) => kind === 'hook' || (after.has(type) && summary(after.get(type)!) === 'ok/ok'));
}

/** Some hooks are placed only in a minified client, or only beside Retrofit, so no one app reaches all of them. */
const calledHooks = new Set<string>();

async function staysSound(original: string) {
  const { apk } = await instrument(original);
  for (const apache of [true, false]) {
    const [before, after] = await Promise.all([verify(original, { apache }), verify(apk, { apache })]);
    assert.deepEqual(regressions(before, after), []);
    assert.ok([...after.keys()].some(isProbe));
    if (!apache) continue;
    console.log(`        ${basename(original)}: ${before.size} classes`);
    for (const [kind, , , hook] of await checkedPatches(apk, after)) if (kind === 'call') calledHooks.add(hook);
  }
}

describe("ART's verifier", function () {
  this.timeout(900_000);

  before(async function () {
    const missing = await missingForTool();
    if (missing) lack(this, missing);
    await buildTool();
    await buildAndroid(testApps);
  });

  describe('judges no class worse after weaving, with and without Apache’s client', () => {
    for (const apk of [sample.apk, ...extraApks]) it(basename(apk), () => staysSound(apk));

    for (const module of testApps) {
      it(module, async () => {
        const builds = readdirSync(targetOf(module)).filter((name) => /-app\b.*\.apk$/.test(name));
        assert.notDeepEqual(builds, []);
        for (const build of builds) await staysSound(join(targetOf(module), build));
      });
    }

    it('a minified OkHttp beside Volley', async () => {
      await staysSound(saved(await minifiedClients('-keep class com.android.volley.** { *; }')));
    });
  });

  describe('on an app that makes every hooked call', () => {
    let woven: string;
    let unwoven: Verdicts;
    let after: Verdicts;
    let rows: string[][];

    before(async () => {
      woven = (await instrument(everyHook)).apk;
      [unwoven, after] = await Promise.all([verify(everyHook, { apache: true }), verify(woven, { apache: true })]);
      rows = await checkedPatches(woven, after);
    });

    const checked = (kind: string) => rows.filter((row) => row[0] === kind);

    it('has checked a call of each hook that the probe declares, here or in the apps above', () => {
      const hooks = checked('hook').map(([, hook]) => hook);
      assert.ok(hooks.length > 100, `Only ${hooks.length} hooks were read.`);
      const missed = hooks.filter((hook) => !calledHooks.has(hook));
      assert.deepEqual(missed, [], `Add a call to test-apps/every-hook for:\n${missed.join('\n')}`);
      console.log(`        ${hooks.length} hooks`);
    });

    it('checks the probe’s start, a swap in both forms of call, and both early returns', () => {
      const calls = checked('call').map(([, , opcode, hook]) => `${opcode} ${/->(\w+)/.exec(hook)![1]}`);
      for (const call of ['invoke-static start', 'invoke-static execute', 'invoke-static/range execute'])
        assert.ok(calls.includes(call), call);
      const exits = checked('exit').map(([, type, opcode]) => `${opcode} ${type}`);
      assert.ok(exits.includes('return-void Lokhttp3/CertificatePinner;'));
      assert.ok(exits.includes('return-object Lokhttp3/OkHttpClient$Builder;'));
    });

    it('has nothing at all against the probe’s own classes', () => {
      const doubted = [...after].filter(([type, verdict]) => isProbe(type) && summary(verdict) !== 'ok/ok');
      assert.deepEqual(doubted, []);
    });

    it('rejects a hook of the wrong type, and notices one that does not exist', async () => {
      const report = regressions(unwoven, await verify(await miswired(woven), { apache: true })).join('\n');
      assert.match(
        report,
        /HurlStack; ok\/ok -> soft\/hard\n( +.*\n)*? +hard: .*java\.net\.URL but expected .*java\.net\.URI/,
      );
      assert.match(report, /PoolingByteArrayOutputStream; ok\/ok -> (?!ok).*\n.*PoolHooks\.absent/);
    });

    it('notices that the probe is missing', async () => {
      const zip = await JSZip.loadAsync(await repack(woven));
      const probe = `classes${zip.file(/^classes\d*\.dex$/).length}.dex`;
      const report = regressions(
        unwoven,
        await verify(saved(await repack(woven, { [probe]: null })), { apache: true }),
      );
      assert.match(report.join('\n'), /everyhook\/Clocks; ok\/ok -> (?!ok)/);
    });

    it('refuses a later dex file with one flipped bit', async () => {
      const dex = await entryOf(woven, 'classes2.dex');
      dex[dex.length >> 1] ^= 1;
      const damaged = saved(await repack(woven, { 'classes2.dex': dex }));
      await assert.rejects(verify(damaged, { apache: true }), /ART opened 1 of \d dex files.*checksum/);
    });
  });
});
