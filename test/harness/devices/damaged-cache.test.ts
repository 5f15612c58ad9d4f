import assert from 'node:assert/strict';
import { cpSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDir } from '../../../common/cache-dir.js';
import { portablePath } from '../../../common/files.js';
import { sample } from '../../../common/paths.js';
import { ensureRuntime } from '../../../harness/devices/embedded/runtime.js';
import { Project } from '../../support/cli.js';
import { damages } from '../../support/damage.js';

describe('a damaged cache', function () {
  this.timeout(900_000);
  let cache: string;
  let project: Project;

  function damage(how: keyof typeof damages, pattern: RegExp) {
    const names = readdirSync(cache, { recursive: true, encoding: 'utf8' });
    const files = names.filter((name) => pattern.test(name)).map((name) => join(cache, name));
    assert.ok(files.length > 0, `nothing fits ${pattern}`);
    files.filter((file) => statSync(file).isFile()).forEach(damages[how]);
  }

  async function succeeds(...args: string[]) {
    const { code, output } = await project.backcourt(...args).ended;
    assert.equal(code, 0, output);
    return output;
  }
  const traces = async () =>
    assert.match(await succeeds('trace', sample.apk, '--fixtures', sample.fixtures), /feed.*200/);

  before(async () => {
    // Not the folder itself, whose link to this package would lead the damage into the checkout.
    cache = join(new Project().folder, 'cache');
    project = new Project({}, { BACKCOURT_CACHE_DIR: cache });
    const { android } = await ensureRuntime();
    cpSync(android, join(cache, portablePath(android, cacheDir())), { recursive: true });
    await traces();
  });

  for (const how of ['emptied', 'truncated', 'garbled'] as const) {
    it(`makes ${how} classes, dex files, APKs, keys and Appium's files again`, async () => {
      damage(how, /^(translated|woven|appium|ca-|debug-|pruned)/);
      await traces();
    });
  }

  for (const pattern of [/^woven.*\.apk$/, /\.jsa$/, /linked\.jar$/, /guava\.jar$/]) {
    it(`makes a truncated ${pattern.source} again`, async () => {
      damage('truncated', pattern);
      await traces();
    });
  }

  it('is not called ok by doctor until it has been put right', async () => {
    // The tests above damage the APKs of earlier keys too, and no run has needed those since.
    await succeeds('doctor');
    damage('garbled', /framework-res\.apk$|^debug-/);
    assert.match(await succeeds('doctor'), /^note +Cache .* was damaged: runtime\/builds\/\w+, debug-v1\.p12\. /m);
    damage('truncated', /\.checked$/);
    assert.match(await succeeds('doctor'), /^note +Cache .* was damaged: .*\.checked and \d+ more\. /m);
    assert.match(await succeeds('doctor'), /^ok +Cache /m);
  });
});
