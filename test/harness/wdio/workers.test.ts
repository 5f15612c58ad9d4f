import assert from 'node:assert/strict';
import { sample } from '../../../common/paths.js';
import { Project } from '../../support/cli.js';

/** Says which device and server it has. */
const spec = (verdict: boolean) => `
  import { backend } from 'backcourt/wdio';
  describe('GET /feed', () => {
    it('is <fresh> & "new"', () => {
      console.log('has', browser.capabilities.udid, backend.port);
      if (!${verdict}) throw new Error('It was stale.');
    });
  });`;

describe('--workers and --shard', function () {
  this.timeout(300_000);

  it('run each file once, side by side, and write a JUnit report of each', async () => {
    const files = { 'a.spec.mjs': spec(true), 'b.spec.mjs': spec(true), 'c.spec.mjs': spec(false) };
    const project = new Project(files);
    const test = (...flags: string[]) =>
      project.backcourt('test', ...Object.keys(files), '--app', sample.apk, ...flags).ended;

    const first = await test('--shard', '1/2', '--workers', '2');
    assert.equal(first.code, 0, first.output);
    const used = [...first.output.matchAll(/has (\S+) (\d+)/g)];
    assert.deepEqual(used.map(([, device]) => device).sort(), ['embedded-1', 'embedded-2']);
    assert.notEqual(used[0][2], used[1][2]);

    assert.equal((await test('--shard', '2/2')).code, 1);
    const name = 'is <fresh> & "new"';
    assert.deepEqual(project.junit(), [
      { file: 'a.spec.mjs', name, failure: undefined, skipped: false },
      { file: 'b.spec.mjs', name, failure: undefined, skipped: false },
      { file: 'c.spec.mjs', name, failure: 'It was stale.', skipped: false },
    ]);
  });
});
