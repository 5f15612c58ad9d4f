import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sample } from '../../../common/paths.js';
import { ensureRuntime } from '../../../harness/devices/embedded/runtime.js';
import { deviceJars } from '../../../harness/devices/embedded/setup-step.js';
import { instrument } from '../../../harness/instrument/instrument.js';
import { needPrograms } from '../../support/cli.js';
import { awkward } from '../../support/phones.js';
import { extraApks, miswired, runJava } from '../../support/woven.js';

const run = async (program: string, ...args: string[]) =>
  (await promisify(execFile)(program, args, { maxBuffer: 256 << 20 })).stdout;

async function verify(apk: string) {
  const jars = (pattern: RegExp) => deviceJars().filter((jar) => pattern.test(jar));
  const platform = [
    join((await ensureRuntime()).android, 'android.jar'),
    ...jars(/httpcomponents|commons-logging|robolectric/),
  ];
  const output = await runJava(
    join(import.meta.dirname, 'verifier', 'Verify.java'),
    jars(/dex2jar|ow2\.asm/),
    apk,
    ...platform,
  );
  return { faults: output.match(/^FAULT .*/gm) ?? [], calls: Number(/(\d+) calls/.exec(output)?.[1]), output };
}

describe('a woven APK', function () {
  this.timeout(300_000);

  before(async function () {
    needPrograms(this, 'apksigner', 'zipalign', 'dexdump');
    await awkward.build();
  });

  for (const original of [sample.apk, awkward.apk, ...extraApks]) {
    describe(original.split(/[\\/]/).at(-1)!, () => {
      let apk: string;
      before(async () => ({ apk } = await instrument(original)));

      it('has a signature that apksigner accepts', async () => {
        assert.match(await run('apksigner', 'verify', '--verbose', apk), /v2 scheme \(APK Signature Scheme v2\): true/);
      });

      it('is aligned as zipalign wants', async () => {
        const report = await run('zipalign', '-c', '-p', '-v', '4', apk);
        assert.match(report, /Verification succes+ful/);
        assert.match(report, /resources\.arsc \(OK\)/);
      });

      it("passes dexdump's checks, and each call into the probe is one that the verifier type-checks", async () => {
        const [dump, { faults, calls, output }] = await Promise.all([run('dexdump', '-d', apk), verify(apk)]);
        assert.deepEqual(faults, []);
        const probe = String.raw`L(?:dev/backcourt/probe/|com/android/volley/Backcourt)`;
        const appClasses = dump.split('Class descriptor  : ').filter((text) => !new RegExp(`^'${probe}`).test(text));
        assert.ok(calls > 0);
        assert.equal(calls, appClasses.join().match(new RegExp(String.raw`invoke-\S+ \{.*?\}, ${probe}`, 'g'))?.length);
        console.log(`        ${output.trim()}`);
      });
    });
  }

  it('would not pass the verifier with a hook of the wrong type, or one that does not exist', async () => {
    const { output } = await verify(await miswired((await instrument(sample.apk)).apk));
    assert.match(
      output,
      /^FAULT .*HurlStack: .*VerifyError.*'java\/net\/URL'.* is not assignable to 'java\/net\/URI'/m,
    );
    assert.match(output, /^FAULT .*PoolingByteArrayOutputStream: .*no such method.*absent/m);
  });
});
