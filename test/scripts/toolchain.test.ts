import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/lib/process.js';
import { aapt2Advice } from '../../scripts/lib/toolchain.js';

describe('the toolchain', () => {
  it('blames the processor when aapt2 fails on ARM Linux, and only then', () => {
    const failures = ['aapt2 failed:\nSyntax error', 'Cannot run program "/a/aapt2": error=8, Exec format error'];
    for (const output of failures) {
      assert.match(
        aapt2Advice(output, { platform: 'linux', arch: 'arm64' }),
        /only on x86-64, and this machine is arm64/,
      );
      assert.equal(aapt2Advice(output, { platform: 'linux', arch: 'x64' }), undefined);
      assert.equal(aapt2Advice(output, { platform: 'darwin', arch: 'arm64' }), undefined);
    }
    assert.equal(aapt2Advice('Compilation failure', { platform: 'linux', arch: 'arm64' }), undefined);
  });

  it('asks for the releases of Node that Appium asks for', () => {
    const nodeOf = (...folder: string[]) =>
      JSON.parse(readFileSync(join(root, ...folder, 'package.json'), 'utf8')).engines.node;
    assert.equal(nodeOf(), nodeOf('node_modules', 'appium'));
  });
});
