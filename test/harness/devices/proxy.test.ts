import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { packageRoot, sample } from '../../../common/paths.js';
import { bypassProxyForLoopback } from '../../../common/processes/proxy.js';
import { Project, start } from '../../support/cli.js';
import { launchingSpec } from '../../support/device-specs.js';

const config = `
  import { withBackcourt } from 'backcourt/wdio';
  export const config = withBackcourt({
    specs: ['./*.spec.mjs'],
    backcourt: ${JSON.stringify({ app: sample.apk, fixtures: sample.fixtures })},
  });`;

describe('a machine with a proxy', function () {
  this.timeout(300_000);
  let connections = 0;
  const proxy = createServer((socket) => {
    connections++;
    socket.destroy();
  });
  const env: NodeJS.ProcessEnv = { NO_PROXY: 'corp.test', no_proxy: '' };
  let project: Project;

  before(async () => {
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const { port } = proxy.address() as AddressInfo;
    for (const name of ['http_proxy', 'https_proxy', 'all_proxy', 'npm_config_proxy', 'npm_config_https_proxy']) {
      env[name] = env[name.toUpperCase()] = `http://127.0.0.1:${port}`;
    }
    env.JAVA_TOOL_OPTIONS = `-Dhttp.proxyHost=127.0.0.1 -Dhttp.proxyPort=${port} -DsocksProxyHost=127.0.0.1 -DsocksProxyPort=${port}`;
    project = new Project({ 'wdio.conf.mjs': config, 'a.spec.mjs': launchingSpec }, env);
  });
  after(() => proxy.close());

  const wdio = join(packageRoot, 'node_modules', '@wdio', 'cli', 'bin', 'wdio.js');
  const runs = {
    doctor: () => project.backcourt('doctor'),
    'backcourt test': () => project.backcourt('test'),
    'wdio run': () => start(process.execPath, [wdio, 'run', 'wdio.conf.mjs'], { env, cwd: project.folder }),
  };
  for (const [name, run] of Object.entries(runs)) {
    it(`runs ${name}, and sends nothing to the proxy`, async () => {
      const { code, output } = await run().ended;
      assert.deepEqual([code, connections], [0, 0], output);
    });
  }

  it('keeps the proxy for other hosts, and the exemptions that were there', () => {
    const own: NodeJS.ProcessEnv = { https_proxy: 'http://proxy.test', no_proxy: 'corp.test' };
    bypassProxyForLoopback(own);
    const exempt = 'corp.test,127.0.0.1,localhost,::1,[::1]';
    assert.deepEqual(own, { https_proxy: 'http://proxy.test', no_proxy: exempt, NO_PROXY: exempt });
  });
});
