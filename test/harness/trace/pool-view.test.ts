import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { packageRoot } from '../../../common/paths.js';
import { findJava } from '../../../common/processes/java.js';
import { viewPools } from '../../../harness/trace/pool.js';

describe('the pool view', () => {
  it("agrees with Volley's ByteArrayPool after random work by one to four threads", async () => {
    const folder = mkdtempSync(join(tmpdir(), 'backcourt-pool-'));
    const classPath = [join(packageRoot, 'android-app/probe/target/classes'), folder].join(delimiter);
    const source = join(import.meta.dirname, 'PoolExercise.java');
    const java = await findJava();
    let output;
    try {
      execFileSync(java, [
        'com.sun.tools.javac.Main',
        '-Xlint:all,-classfile',
        '-Werror',
        '-cp',
        classPath,
        '-d',
        folder,
        source,
      ]);
      output = execFileSync(java, ['-cp', classPath, 'dev.backcourt.probe.PoolExercise', '200'], {
        encoding: 'utf8',
        maxBuffer: 1 << 26,
      });
    } finally {
      rmSync(folder, { recursive: true });
    }

    const runs = output
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.equal(runs.length, 200);
    assert.ok(runs.some(({ evictions }) => evictions > 0));
    for (const { events, ...truth } of runs) {
      const [{ contents, allocatedBytes, peakBytes, evictedBytes }] = viewPools(events);
      assert.deepEqual(
        { seed: truth.seed, contents, allocatedBytes, peakBytes, evictions: evictedBytes.length },
        truth,
      );
    }
  });
});
