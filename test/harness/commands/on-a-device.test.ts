import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot, sample } from '../../../common/paths.js';
import { Project } from '../../support/cli.js';

/** Keeps stdout apart from stderr, as a pipe would. */
function backcourt(project, args, env = {}) {
  const options = { cwd: project.folder, env: { ...process.env, ...env } };
  return new Promise((resolve) => {
    execFile(process.execPath, [join(packageRoot, 'bin/backcourt.js'), ...args], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}
const onSample = [sample.apk, '--fixtures', sample.fixtures];

describe('backcourt trace', function () {
  this.timeout(300_000);

  it('prints only JSON on stdout, with the requests in order, the findings and the screen', async () => {
    const args = [
      'trace',
      ...onSample,
      '--extra',
      'bug=empty-body-parse-error',
      '--tap',
      'Refresh',
      '--tap',
      'Cheer',
      '--json',
    ];
    const { code, stdout, stderr } = await backcourt(new Project(), args);
    assert.equal(code, 0, stderr);
    const { v, requests, findings, screen } = JSON.parse(stdout);
    const rows = requests
      .filter(({ url }) => !url.includes('/photos/'))
      .map(({ method, url, cache, attempts, arrivals, outcome, status }) => [
        method,
        url,
        cache,
        attempts,
        arrivals,
        outcome,
        status,
      ]);
    assert.equal(v, 1);
    assert.deepEqual(rows, [
      ['GET', 'https://api.example.test/feed', 'miss', 1, 1, 'delivered', 200],
      ['GET', 'https://api.example.test/feed', 'hit', 0, 0, 'delivered', null],
      ['POST', 'https://api.example.test/posts/1/cheers', 'miss', 1, 1, 'error', 204],
    ]);
    assert.deepEqual(
      findings.map(({ rule }) => rule),
      ['empty-body-parse-error'],
    );
    assert.ok(screen.includes('The clay courts are rolled and ready.'));
  });

  it('refuses bad usage with exit code 2, and a missing JDK with 3, each in one line', async () => {
    const project = new Project({ 'text.apk': 'not an archive' });
    const cases = [
      [['trace', 'absent.apk'], {}, 2, /^backcourt: absent\.apk: no such file\. .*\n$/],
      [['trace', 'text.apk'], {}, 2, /\nbackcourt: text\.apk: it is damaged or is not an APK .*\n$/],
      [['trace', 'text.apk', '--type', 'name'], {}, 2, /Write it as ID=TEXT/],
      [['audit', sample.apk, '--fault', '404'], {}, 2, /^backcourt: The fault "404" is unknown\. Did you mean "401"\?/],
      [['test'], { JAVA_HOME: project.folder }, 3, /^backcourt: JAVA_HOME .* holds no Java\. Install JDK 17 .*\n$/],
    ];
    for (const [args, env, code, message] of cases) {
      const result = await backcourt(project, args, env);
      assert.equal(result.code, code, result.stderr);
      assert.match(result.stderr, message);
    }
  });
});

describe('backcourt instrument', function () {
  this.timeout(120_000);

  it('writes a copy, and replaces neither the input nor an existing file unasked', async () => {
    const original = readFileSync(sample.apk);
    const project = new Project({ 'app.apk': original });
    assert.equal((await backcourt(project, ['instrument', 'app.apk'])).stdout, 'app-backcourt.apk\n');
    assert.ok(readFileSync(join(project.folder, 'app-backcourt.apk')).includes('Ldev/backcourt/probe/Probe;'));
    assert.match((await backcourt(project, ['instrument', 'app.apk'])).stderr, /it exists\. Add --force/);
    assert.match(
      (await backcourt(project, ['instrument', 'app.apk', '-o', 'app.apk', '--force'])).stderr,
      /never changed/,
    );
    assert.ok(readFileSync(join(project.folder, 'app.apk')).equals(original));
  });
});

describe('backcourt audit', function () {
  this.timeout(300_000);

  it('finds a bug that only a fault reveals, writes a spec that fails for it, and can be told to accept it', async () => {
    const project = new Project();
    const audit = [
      'audit',
      ...onSample,
      '--extra',
      'bug=silent-resend',
      '--tap',
      'Cheer',
      '--route',
      'POST /posts/:id/cheers',
    ];
    const args = [...audit, '--fault', 'close,500', '--json', '--baseline', 'known.json'];
    writeFileSync(join(project.folder, 'known.json'), '{ "v": 1, "accepted": [] }');

    const first = await backcourt(project, [...args, '--write-specs', 'specs']);
    assert.equal(first.code, 1, first.stderr);
    const { requests, findings } = JSON.parse(first.stdout);
    const request = { method: 'POST', url: 'https://api.example.test/posts/1/cheers' };
    assert.deepEqual(requests, [{ ...request, faults: { close: ['silent-resend'], 500: [] } }]);
    assert.deepEqual(
      findings.map(({ rule, fault, request }) => ({ rule, fault, request })),
      [{ rule: 'silent-resend', fault: 'close', request }],
    );
    assert.ok(existsSync(join(project.folder, 'backcourt-results/audit.html')));

    const reproduced = await backcourt(project, ['test', 'specs', '--app', ...onSample]);
    assert.match(reproduced.stdout, /not\.toHaveFinding\('silent-resend'\) failed/);

    assert.equal((await backcourt(project, [...args, '--accept'])).code, 0);
    assert.deepEqual(JSON.parse(readFileSync(join(project.folder, 'known.json'))).accepted, [
      { rule: 'silent-resend', fault: 'close', request },
    ]);
  });
});

describe('backcourt doctor', () => {
  it('gives the fix for a failure, and does not go on to the device', async () => {
    const project = new Project();
    const { code, stdout } = await backcourt(project, ['doctor', '--json'], {
      JAVA_HOME: project.folder,
      ANDROID_HOME: project.folder,
      // The doctor reads all of a cache, and the machine's may hold gigabytes.
      BACKCOURT_CACHE_DIR: join(project.folder, 'cache'),
    });
    const checks = Object.fromEntries(JSON.parse(stdout).checks.map((check) => [check.name, check]));
    assert.equal(code, 3);
    assert.deepEqual(
      Object.values(checks).map(({ state }) => state),
      ['ok', 'failed', 'note', 'note', 'note'],
    );
    assert.match(checks.Java.fix, /^Install JDK 17/);
  });
});
