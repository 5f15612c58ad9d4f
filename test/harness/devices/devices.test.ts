import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { whyNoAirplaneMode } from '../../../harness/devices/adb/radios.js';
import { findSdk } from '../../../harness/devices/adb/sdk.js';
import type { Device } from '../../../harness/devices/device.js';
import { shellWord } from '../../../harness/devices/driver.js';
import { findRemote } from '../../../harness/devices/remote/prepare.js';
import { devicesForWorkers } from '../../../harness/devices/start.js';
import { Lending } from '../../../harness/wdio/lending.js';
import { startServer, type MockServer } from '../../../server/index.js';
import { parseShell } from '../../stand-in/sh.js';

describe('finding adb', () => {
  let folder: string;
  const cache = process.env.BACKCOURT_CACHE_DIR;
  const adb = process.platform === 'win32' ? 'adb.exe' : 'adb';
  function put(...parts: string[]) {
    const path = join(folder, ...parts);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, '', { mode: 0o755 });
    return path;
  }
  const find = (env: NodeJS.ProcessEnv) => findSdk({ HOME: folder, LOCALAPPDATA: folder, PATH: folder, ...env });

  beforeEach(() => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), 'sdk ')));
    process.env.BACKCOURT_CACHE_DIR = join(folder, 'cache');
  });
  afterEach(() => {
    rmSync(folder, { recursive: true });
    if (cache === undefined) delete process.env.BACKCOURT_CACHE_DIR;
    else process.env.BACKCOURT_CACHE_DIR = cache;
  });

  it('prefers ANDROID_HOME, and else takes the SDK around the adb on PATH', () => {
    const [named, onPath] = [put('a', 'platform-tools', adb), put('b', 'platform-tools', adb)];
    assert.equal(find({ ANDROID_HOME: join(folder, 'a'), PATH: dirname(onPath) }).adb, named);
    assert.equal(find({ PATH: dirname(onPath) }).root, join(folder, 'b'));
  });

  it('gives Appium a folder shaped like an SDK for an adb that lies outside one', () => {
    const PATH = dirname(put('bin', adb));
    assert.ok(existsSync(join(find({ PATH }).root, 'platform-tools', adb)));
    assert.deepEqual(find({ PATH }), find({ PATH }));
  });

  it('says where it looked', () => {
    assert.throws(() => find({}), /adb is not on PATH or in .*Install Android's platform-tools/);
    assert.throws(() => find({ ANDROID_SDK_ROOT: folder }), /ANDROID_SDK_ROOT is set, but .* does not exist/);
  });
});

describe('airplane mode', () => {
  it('is left alone on a phone whose adb is wireless', () => {
    const why = (serial: string) => whyNoAirplaneMode(serial, { apiLevel: 35, isEmulator: false });
    for (const serial of ['phone.example.test:5555', 'adb-R58M-x1._adb-tls-connect._tcp'])
      assert.match(why(serial)!, /wireless/);
    assert.equal(why('R58M'), undefined);
  });
});

describe("the stand-in's shell", () => {
  const text = fc.string({ unit: fc.constantFrom(...`ab '"\\\n;&$#~|é=`), maxLength: 8 });

  it('gives back any quoted word', () => {
    const property = fc.property(fc.array(text), (words) => {
      const command = ['echo', ...words];
      assert.deepEqual(
        parseShell(command.map(shellWord).join(' ')).map(({ words }) => words),
        [command],
      );
    });
    fc.assert(property, { seed: 1 });
  });

  it('splits whatever it accepts as sh does', function () {
    if (process.platform === 'win32') return this.skip();
    const property = fc.property(fc.string({ unit: fc.constantFrom(...`ab  ''""\\`), maxLength: 10 }), (line) => {
      let words;
      try {
        [{ words }] = parseShell(`- ${line}`);
      } catch {
        return fc.pre(false);
      }
      assert.equal(
        words.map((word) => `<${word}>`).join(''),
        String(execFileSync('sh', ['-c', `printf '<%s>' - ${line}`])),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('workers and devices', () => {
  it('gives each device one worker, and shares the rest among those that can take more', () => {
    assert.deepEqual(devicesForWorkers(['a', 'b']), ['a', 'b']);
    assert.deepEqual(devicesForWorkers(['a', 'b'], 1), ['a']);
    assert.deepEqual(devicesForWorkers(['a', 'embedded', 'http://g'], 5), [
      'a',
      'embedded',
      'http://g',
      'embedded',
      'http://g',
    ]);
  });

  it('refuses two workers on one phone', () => {
    assert.throws(() => devicesForWorkers(['a'], 2), /2 workers need 2 devices/);
    assert.throws(() => devicesForWorkers(['a', 'a']), /named twice/);
  });

  it('waits for a device that works rather than lend one that is gone', async () => {
    const gone = new Set(['b']);
    const devices = [{ name: 'a' }, { name: 'b' }] as Device[];
    const lending = new Lending(devices, async ({ name }) => assert.ok(!gone.has(name), `${name} is gone`));
    assert.equal((await lending.lend('first')).name, 'a');
    const second = lending.lend('second');
    lending.takeBack('first');
    assert.equal((await second).name, 'a');
    gone.add('a');
    await assert.rejects(lending.lend('third'), /a is gone/);
  });
});

describe('a --device URL', () => {
  let server: MockServer;
  const app = { packageName: 'app' } as Device['app'];
  const deviceAt = async (url: string, options = {}) => (await findRemote(url, 1, { app: '', ...options }))(app);

  beforeEach(async () => (server = await startServer()));
  afterEach(() => server.stop());

  it('takes a login and capabilities, and keeps the login out of its name', async () => {
    server.stub('GET /wd/hub/status', { json: { value: { ready: true } } });
    const device = await deviceAt(server.url('/wd/hub?udid=5554&adbPort=5038').replace('//', '//ci:p%40ss@'), {
      advertise: '127.0.0.1:9000',
    });
    assert.equal(device.name, server.url('/wd/hub'));
    assert.deepEqual(device.headers, { Authorization: `Basic ${btoa('ci:p@ss')}` });
    const { capabilities, access } = device;
    assert.deepEqual(
      ['udid', 'adbPort', 'automationName'].map((name) => capabilities[`appium:${name}`]),
      ['5554', 5038, 'UiAutomator2'],
    );
    assert.equal(access.kind === 'remote' && access.advertised.port, 9001, 'each worker has a port of its own');
  });

  it('says what is wrong with the server', async () => {
    await assert.rejects(deviceAt(server.url('/')), /status is not a WebDriver status \(HTTP 404\)/);
    server.stub('GET /status', { json: { value: { nodes: [] } } });
    await assert.rejects(deviceAt(server.url('/')), /has no nodes/);
    await assert.rejects(deviceAt(server.url('/'), { isolate: true }), /cannot be isolated/);
    server.setOffline(true);
    await assert.rejects(deviceAt(server.url('/')), /does not answer/);
  });
});
