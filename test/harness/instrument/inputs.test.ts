import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { findJava } from '../../../common/processes/java.js';
import { buildApps, entryOf, oldVolley, repack } from '../../support/app-variants.js';
import { needPrograms, Project } from '../../support/cli.js';

async function instrument(content: Buffer, project = new Project(), ...args: string[]) {
  const input = join(project.folder, 'app.apk');
  writeFileSync(input, content);
  const result = await project.backcourt('instrument', 'app.apk', ...args).ended;
  assert.ok(readFileSync(input).equals(content), 'The input was changed.');
  return { ...result, woven: join(project.folder, 'app-backcourt.apk'), files: readdirSync(project.folder) };
}

async function codeOf(apk: string) {
  const count = (await JSZip.loadAsync(readFileSync(apk))).file(/^classes\d*\.dex$/).length;
  return Promise.all(Array.from({ length: count }, (_, n) => entryOf(apk, `classes${n === 0 ? '' : n + 1}.dex`)));
}

/** Makes the archive's index give this size for each entry whose name fits. */
function claiming(archive: Buffer, names: RegExp, bytes: number): Buffer {
  for (let at = archive.indexOf('PK\x01\x02'); at >= 0; at = archive.indexOf('PK\x01\x02', at + 1)) {
    const name = archive.toString('utf8', at + 46, at + 46 + archive.readUInt16LE(at + 28));
    if (names.test(name)) archive.writeUInt32LE(bytes, at + 24);
  }
  return archive;
}

describe('the weaver’s input', function () {
  this.timeout(300_000);
  before(buildApps);

  const half = (bytes: Buffer) => bytes.subarray(0, bytes.length >> 1);
  const withPart = async (name: string, change: (bytes: Buffer) => Buffer) =>
    repack(oldVolley, { [name]: change(await entryOf(oldVolley, name)) });
  const withAssets = () => repack(oldVolley, { 'assets/a': 'first asset', 'assets/b': 'second asset' });
  const refused: [string, () => Buffer | Promise<Buffer>, RegExp][] = [
    ['an empty file', () => Buffer.alloc(0), /it is damaged or is not an APK/],
    ['half a download', () => half(readFileSync(oldVolley)), /it is damaged or is not an APK/],
    [
      'a flipped byte',
      async () => Buffer.from((await withAssets()).toString('latin1').replace('first asset', 'First asset'), 'latin1'),
      /assets\/a fails its checksum/,
    ],
    ['a cut dex file', () => withPart('classes2.dex', half), /classes2\.dex is damaged/],
    ['a cut manifest', () => withPart('AndroidManifest.xml', half), /AndroidManifest\.xml cannot be read/],
    ['a manifest in plain text', () => repack(oldVolley, { 'AndroidManifest.xml': '<manifest/>' }), /cannot be read/],
    [
      'an app bundle',
      () => repack(oldVolley, { 'AndroidManifest.xml': null, 'BundleConfig.pb': '' }),
      /an app bundle.*bundletool.jar build-apks --mode=universal --bundle=app.apk --output=app-universal.apks`.*`jar xf app-universal.apks universal.apk`/,
    ],
    [
      'a set with a universal APK',
      () => repack(oldVolley, { 'AndroidManifest.xml': null, 'universal.apk': '' }),
      /a set of APKs\. .*`jar xf app.apk universal.apk`/,
    ],
    ['a set of splits', () => repack(oldVolley, { 'AndroidManifest.xml': null, 'base.apk': '' }), /a set of APKs/],
    ['a split with no code', () => repack(oldVolley, { 'classes.dex': null }), /it has no classes\.dex/],
    ['a huge entry', async () => claiming(await withAssets(), /^assets\/a$/, 600 << 20), /larger than 512 MiB/],
    ['huge contents', async () => claiming(await withAssets(), /^assets\/.$/, 1100 << 20), /more than 2 GiB/],
  ];
  for (const [name, make, message] of refused) {
    it(`is refused in one line when it is ${name}`, async () => {
      const { code, output, files } = await instrument(await make());
      assert.equal(code, 2, output);
      assert.match(output, /^(Weaving .*\n)?backcourt: app\.apk: .*\n$/);
      assert.match(output, message);
      assert.deepEqual(files, ['app.apk', 'node_modules']);
    });
  }

  it('is refused unread when it is over 1 GiB', async () => {
    const project = new Project({ 'app.apk': '' });
    truncateSync(join(project.folder, 'app.apk'), 2 ** 30 + 1);
    const { code, output } = await project.backcourt('instrument', 'app.apk').ended;
    assert.equal(code, 2);
    assert.match(output, /^backcourt: app\.apk: it is larger than 1 GiB/);
  });

  it('is not woven a second time', async () => {
    const first = await instrument(readFileSync(oldVolley));
    const second = await instrument(readFileSync(first.woven));
    assert.equal(second.code, 0, second.output);
    assert.match(second.output, /the probe follows Volley/);
    assert.deepEqual(await codeOf(second.woven), await codeOf(first.woven));
  });

  it('keeps its dex files as they are, behind the patched classes and ahead of the probe', async () => {
    const own = await codeOf(oldVolley);
    const woven = await codeOf((await instrument(readFileSync(oldVolley))).woven);
    // The last two are the table of what was resolved, and the probe.
    assert.deepEqual(woven.slice(-2 - own.length, -2), own);
    assert.ok(woven[0].includes('Ldev/backcourt/probe/Probe;'));
  });

  it('is signed with --keystore, and a wrong password is refused even after a right one', async function () {
    needPrograms(this, 'apksigner');
    const keystore = join(new Project().folder, 'release.jks');
    execFileSync(
      await findJava(),
      [
        ...['sun.security.tools.keytool.Main', '-genkeypair', '-keystore', keystore, '-storetype', 'JKS'],
        ...['-storepass', 'store-secret', '-keypass', 'key-secret', '-keyalg', 'RSA', '-dname', 'CN=Release'],
      ],
      { stdio: 'ignore' },
    );
    const unsigned = await repack(oldVolley);
    const sign = (store: string, key?: string) => {
      const project = new Project({}, { BACKCOURT_KEYSTORE_PASSWORD: store, BACKCOURT_KEY_PASSWORD: key });
      return instrument(unsigned, project, '--keystore', keystore);
    };

    const right = await sign('store-secret', 'key-secret');
    assert.equal(right.code, 0, right.output);
    assert.match(
      execFileSync('apksigner', ['verify', '--print-certs', right.woven], { stdio: 'pipe' }).toString(),
      /DN: CN=Release/,
    );
    for (const [wrong, variable] of [
      [await sign('mistyped', 'key-secret'), /BACKCOURT_KEYSTORE_PASSWORD/],
      [await sign('store-secret'), /BACKCOURT_KEY_PASSWORD/],
    ] as const) {
      assert.equal(wrong.code, 2);
      assert.match(wrong.output, variable);
    }
  });
});
