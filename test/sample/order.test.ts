import assert from 'node:assert/strict';
import { capture } from '../../scripts/lib/process.js';

describe('the sample suite', () => {
  it('passes in reverse order', async () => {
    const args = ['bin/backcourt.js', 'test', '--config', 'test/sample/reversed.conf.ts'];
    const { code, output } = await capture(process.execPath, args);
    assert.equal(code, 0, output);
    assert.match(output, /\[P5\].*\[P1\]/s);
  }).timeout(15 * 60_000);
});
