import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isSound, writeChecksums } from '../../common/cache/checksums.js';
import { authorityFile } from '../../common/cache/keys.js';
import { markInUse, pruneCache } from '../../common/cache/prune.js';
import { Authority } from '../../server/wire/authority.js';
import { damages } from '../support/damage.js';

describe('the cache', () => {
  const usual = process.env.BACKCOURT_CACHE_DIR;
  let cache: string;

  beforeEach(() => (cache = process.env.BACKCOURT_CACHE_DIR = mkdtempSync(join(tmpdir(), 'backcourt-cache-'))));
  afterEach(() => {
    if (usual === undefined) delete process.env.BACKCOURT_CACHE_DIR;
    else process.env.BACKCOURT_CACHE_DIR = usual;
    rmSync(cache, { recursive: true });
  });

  for (const [how, damage] of Object.entries(damages)) {
    for (const name of ['file', 'list']) {
      it(`notices a ${name} that was ${how} after it was found sound`, async () => {
        writeFileSync(join(cache, 'file'), 'x'.repeat(100));
        utimesSync(join(cache, 'file'), 1, 1);
        await writeChecksums(join(cache, 'list'), [join(cache, 'file')]);
        assert.equal(await isSound(join(cache, 'list')), true);
        damage(join(cache, name));
        assert.equal(await isSound(join(cache, 'list')), false);
      });
    }
  }

  it('replaces a CA that has one wrong character', async () => {
    const file = join(cache, authorityFile);
    const first = await Authority.open();
    const text = readFileSync(file, 'utf8');
    const keyAt = text.indexOf('\n', text.indexOf('BEGIN PRIVATE KEY')) + 1;
    // In the certificate's first bytes, its subject and its signature, and in the key's private number.
    for (const at of [30, 200, keyAt - 70, keyAt + 55]) {
      writeFileSync(file, text.slice(0, at) + (text[at] === 'A' ? 'B' : 'A') + text.slice(at + 1));
      assert.notEqual((await Authority.open()).pem, first.pem, `at ${at}`);
    }
  });

  describe('pruning', () => {
    const name = (n: number) => String(n).padStart(16, '0');
    function entry(path: string, unusedDays: number) {
      const folder = join(cache, path);
      const usedAt = new Date(Date.now() - unusedDays * 86_400_000);
      mkdirSync(folder, { recursive: true });
      utimesSync(folder, usedAt, usedAt);
      return folder;
    }

    it('removes what is long unused, but nothing in use and nothing of the user’s', async () => {
      const entries = [13, 15, 15].map((days, n) => entry(`woven/${name(0)}/${name(n)}`, days));
      entries.push(entry('runtime/my-notes', 100));
      markInUse(entries[2]);
      await pruneCache();
      assert.deepEqual(entries.map(existsSync), [true, false, true, true]);
    });

    it('keeps only the latest of a kind, and any that were used today', async () => {
      const builds = [2, 3, 4, 5].map((days, n) => entry(`runtime/builds/${name(n)}`, days));
      const archives = [0.1, 0.2, 0.3, 0.9].map((days, n) => entry(`runtime/archives/${name(n)}`, days));
      await pruneCache();
      assert.deepEqual(builds.map(existsSync), [true, true, true, false]);
      assert.deepEqual(archives.map(existsSync), [true, true, true, true]);
    });
  });
});
