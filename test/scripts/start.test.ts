import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';

// The tools are shell scripts that note their arguments, since the real ones take minutes. test/package uses the real ones.
(process.platform === 'win32' ? describe.skip : describe)('npm start in a fresh clone', () => {
  let clone;
  const at = (path) => join(clone, path);
  const options = () => ({ cwd: clone, env: { PATH: at('tools') }, encoding: 'utf8' as const });
  const start = (...args) => spawnSync(process.execPath, ['scripts/start.js', ...args], options());
  const builds = () => readFileSync(at('mvn.log'), 'utf8').match(/(?<=--projects )\S+/g);

  function write(path, content) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), content, { mode: 0o755 });
  }
  const tool = (name, script) => write(`tools/${name}`, `#!/bin/sh\n${script}\n`);

  beforeEach(() => {
    clone = mkdtempSync(join(tmpdir(), 'backcourt clone '));
    cpSync('scripts', at('scripts'), { recursive: true });
    cpSync('android-app', at('android-app'), {
      recursive: true,
      filter: (path) => !/^(target|src)$/.test(basename(path)),
    });
    write('package.json', '{ "type": "module" }');
    write('package-lock.json', '{ "packages": {} }');
    write('scripts/build-js.js', '');
    write('bin/backcourt.js', 'console.log(process.argv.slice(2).join(" ")); process.exitCode = 1;');
    for (const output of ['probe.dex', 'weaver', 'sample.apk', 'device', 'setup']) write(`dist/android/${output}`, '');
    tool('javac', 'echo javac 17.0.1');
    tool('mvn', `echo "$@" >> '${at('mvn.log')}'`);
  });
  afterEach(() => rmSync(clone, { recursive: true }));

  for (const [problem, cause, message] of [
    ['no JDK', () => rmSync(at('tools/javac')), /^There is no JDK on the PATH\. Install JDK 17 .*\n$/],
    ['an old JDK', () => tool('javac', 'echo javac 1.8.0_402'), /^JDK 8 on the PATH is too old\. .*\n$/],
    ['no Maven', () => rmSync(at('tools/mvn')), /^Maven was not found\. .*\n$/],
  ] as const) {
    it(`says in one line that there is ${problem}, and exits with 3`, () => {
      cause();
      const { status, stderr } = start();
      assert.match(stderr, message);
      assert.equal(status, 3);
    });
  }

  it('says why the dependencies could not be installed', () => {
    write('package-lock.json', '{ "packages": { "node_modules/yaml": { "version": "2.0.0" } } }');
    tool('npm', 'echo "npm error code ENOTFOUND"; echo "npm error network is unreachable"; exit 1');
    const { status, stderr } = start();
    assert.match(stderr, /npm ci failed \(network is unreachable\)/);
    assert.equal(status, 3);
  });

  it('passes its arguments to backcourt test, and the exit code back', () => {
    const { status, stdout } = start('--grep', 'cache');
    assert.equal(stdout, 'test --grep cache\n');
    assert.equal(status, 1);
  });

  it('builds again only what changed or was deleted', () => {
    start();
    start();
    write('android-app/packager/src/main/New.java', '');
    start();
    rmSync(at('dist/android/probe.dex'));
    start();
    assert.deepEqual(builds(), ['probe,weaver,sample,device,setup', 'sample', 'probe']);
  });

  it('lets the run clean up after Ctrl-C before it ends', async () => {
    write(
      'bin/backcourt.js',
      `const alive = setInterval(() => {}, 1000);
       process.on('SIGINT', () => { console.log('cleaned up'); clearInterval(alive); });
       console.log('running');`,
    );
    const child = spawn(process.execPath, ['scripts/start.js'], options());
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    const [[said], [code]] = await Promise.all([once(child.stdout, 'data'), once(child, 'close')]);
    assert.equal(String(said), 'cleaned up\n');
    assert.equal(code, 130);
  });
});
