import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { EmbeddedDevice } from '../../../../harness/devices/embedded/device.js';
import { ensureRuntime } from '../../../../harness/devices/embedded/runtime.js';
import { testApp } from '../../../support/test-apps.js';

describe('the embedded device keeps the app in', function () {
  this.timeout(900_000);

  it('lets no connection, datagram or look-up out, except to the harness', async function () {
    const namespace = ['--map-root-user', '--net', '--mount'];
    if (spawnSync('unshare', [...namespace, 'ip', 'link']).status !== 0) {
      assert.ok(!process.env.CI, 'This test needs unshare and ip.');
      console.log('Skipped: this test needs Linux with unshare and ip.');
      this.skip();
    }
    const [apk] = await Promise.all([testApp('platform'), ensureRuntime()]);
    const script = join(import.meta.dirname, 'escape-attempt.ts');
    const { stdout } = await promisify(execFile)('unshare', [
      ...namespace,
      process.execPath,
      '--import=tsx',
      script,
      apk,
    ]);
    const { address, name, harnessAddress, harnessName } = JSON.parse(stdout);

    // The listeners do hear what is let through.
    assert.deepEqual(harnessAddress.arrived, ['tcp', 'udp']);
    assert.deepEqual(harnessName.arrived, ['dns']);

    assert.deepEqual([address.arrived, name.arrived], [[], []]);
    for (const way of ['socket', 'channel', 'async channel', 'datagram']) {
      assert.ok(
        address.said.includes(
          `${way}: java.net.ConnectException: connect failed: ENETUNREACH (Network is unreachable)`,
        ),
        way,
      );
    }
    assert.ok(address.said.includes('ping: false'));
    assert.match(name.said.join('\n'), /look-up: java.net.UnknownHostException: Unable to resolve host/);
  });

  it('holds nothing of the app after 100 restarts with every kind of thread running', async () => {
    const apk = await testApp('platform');
    const device = await EmbeddedDevice.start();
    try {
      const { packageName } = await device.install(apk);
      const usageAfter = async (restarts: number) => {
        for (let done = 0; done < restarts; done++) {
          for (const action of ['remember', 'watch-network', 'log-handler', 'spans', 'threads']) {
            await device.startActivity(['-n', `${packageName}/.MainActivity`, '--es', 'do', action]);
          }
          await device.clearData(packageName);
        }
        return device.usage();
      };
      const early = await usageAfter(30);
      const late = await usageAfter(100);
      // A leak of one of anything for each restart would show as a hundred.
      const allowed = { threads: 5, openFiles: 5, classes: 90, heapBytes: 3e6 };
      for (const [name, growth] of Object.entries(allowed) as [keyof typeof allowed, number][]) {
        assert.ok(late[name] - early[name] <= growth, `${name} grew from ${early[name]} to ${late[name]}`);
      }
    } finally {
      await device.stop();
    }
  });
});
