import assert from 'node:assert/strict';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { capture, root } from '../../scripts/lib/process.js';

async function succeeds(cwd, command, ...args) {
  const { code, output } = await capture(command, args, { cwd });
  assert.equal(code, 0, `${command} ${args.join(' ')} failed:\n${output}`);
  return output;
}

const modified = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map(
    (name) => `${name} ${statSync(join(folder, name)).mtimeMs}`,
  );

const sources = {
  async 'the packed tarball'(work) {
    await succeeds(root, 'npm', 'pack', '--pack-destination', work);
    const tarball = join(
      work,
      readdirSync(work).find((name) => name.endsWith('.tgz')),
    );
    assert.ok(statSync(tarball).size <= 50e6, 'the tarball is over 50 MB');
    return tarball;
  },
  // This installs the last commit, not the working tree.
  'a git URL': () => `git+${pathToFileURL(root)}`,
};

for (const [name, makeSource] of Object.entries(sources)) {
  describe(`installed from ${name}, in a folder whose path has a space`, function () {
    this.timeout(15 * 60_000);
    let work, project, installed;

    before(async () => {
      work = mkdtempSync(join(tmpdir(), 'backcourt-install-'));
      project = join(work, 'my project');
      installed = join(project, 'node_modules', 'backcourt');
      mkdirSync(project);
      writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
      await succeeds(project, 'npm', 'install', await makeSource(work));
    });
    after(() => rmSync(work, { recursive: true, force: true }));

    it('passes the bundled sample suite, and writes nothing inside the package', async () => {
      const before = modified(installed);
      assert.match(await succeeds(project, 'npm', 'exec', '--no', '--', 'backcourt', 'test'), /\[P1\]/);
      assert.deepEqual(modified(installed), before);
    });

    it('takes an APK to a passing spec with init and npm test', async () => {
      copyFileSync(join(installed, 'dist/android/sample.apk'), join(project, 'app-debug.apk'));
      await succeeds(project, 'npm', 'exec', '--no', '--', 'backcourt', 'init', 'app-debug.apk');
      assert.match(await succeeds(project, 'npm', 'test'), /makes its requests and shows its screen[^]*1 passing/);
    });

    it('has types that accept a right spec and refuse a wrong one', async () => {
      writeFileSync(
        join(project, 'typed.spec.ts'),
        `import { startServer } from 'backcourt/server';
         import { app } from 'backcourt/wdio';
         it('compiles', async () => {
           (await startServer()).stub('GET /feed', { status: 204 });
           await $('~Refresh').click();
           await expect(app).toHaveRetried('GET /feed', { reason: 'timeout' });
           // @ts-expect-error
           await expect(app).toHaveRetried('GET /feed', { reason: 'boredom' });
         });`,
      );
      const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
      const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
      await succeeds(project, process.execPath, tsc, ...flags, 'typed.spec.ts');
    });

    it('lists the licences of what it bundles, and carries no build state', () => {
      const licences = (module) => readFileSync(join(installed, 'dist/android/licences', `${module}.txt`), 'utf8');
      assert.match(licences('sample'), /Apache.*Volley/);
      assert.match(licences('weaver'), /BSD.*dexlib2/);
      assert.match(licences('device'), /MIT.*robolectric/i);
      assert.match(licences('setup'), /Apache.*maven-resolver-api/);
      assert.ok(!existsSync(join(installed, 'dist/android/.stamps')));
    });
  });
}
