import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findJava } from '../../common/processes/java.js';

describe('findJava', () => {
  const { JAVA_HOME, PATH } = process.env;
  let folder: string;

  function installJdk(version: string) {
    const java = join(folder, 'bin', process.platform === 'win32' ? 'java.exe' : 'java');
    mkdirSync(join(folder, 'bin'));
    writeFileSync(java, '', { mode: 0o755 });
    writeFileSync(join(folder, 'release'), `JAVA_VERSION="${version}"\n`);
    return java;
  }

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'backcourt-jdk-'));
    delete process.env.JAVA_HOME;
    process.env.PATH = join(folder, 'bin');
  });
  afterEach(() => {
    delete process.env.JAVA_HOME;
    Object.assign(process.env, { PATH }, JAVA_HOME && { JAVA_HOME });
    rmSync(folder, { recursive: true });
  });

  it('takes the Java on PATH', async () => {
    const java = installJdk('21.0.2');
    assert.equal(await findJava(), java);
  });

  it('blames JAVA_HOME when that holds none, even if PATH does', async () => {
    installJdk('21.0.2');
    process.env.JAVA_HOME = join(folder, 'gone');
    await assert.rejects(findJava(), { name: 'EnvironmentError', message: /^JAVA_HOME \(.*gone\) holds no Java/ });
  });

  it('says what to install when there is none', async () => {
    await assert.rejects(findJava(), { message: /^No Java was found\. Install JDK 17 or later/ });
  });

  for (const version of ['1.8.0_392', '11.0.21']) {
    it(`refuses Java ${version}`, async () => {
      installJdk(version);
      await assert.rejects(findJava(), { message: new RegExp(`is Java ${version}, which is too old`) });
    });
  }
});
