import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sample } from '../../../common/paths.js';
import { Project } from '../../support/cli.js';
import { family, roles, survivors } from '../../support/processes.js';

const processes = pathToFileURL(join(import.meta.dirname, '../../support/processes.ts')).href;
const config = (backcourt = {}) => `
  import { appendFileSync } from 'node:fs';
  import { withBackcourt } from 'backcourt/wdio';
  class OwnService { before() { appendFileSync('calls.txt', 'service\\n'); } }
  export const config = withBackcourt({
    specs: ['./*.spec.ts'],
    services: [[OwnService, {}]],
    onComplete() { appendFileSync('calls.txt', 'hook\\n'); },
    backcourt: ${JSON.stringify({ app: sample.apk, fixtures: sample.fixtures, ...backcourt })},
  });`;

const troubled = `
  import { app, backend } from 'backcourt/wdio';
  const forEver = () => $('~Never there').waitForExist({ timeout: 3_600_000 });
  describe('trouble', () => {
    it('matcher', async () => {
      await app.launch();
      await expect(app).toHaveServedFromCache('GET /feed', { wait: 0 });
    });
    it('unmatched', () => app.launch({ extras: { bug: 'unmatched' } }));
    it('allowed', async () => {
      app.allow('unmatched');
      await app.launch({ extras: { bug: 'unmatched' } });
    });
    it('warning', () => app.launch({ deepLink: 'courtside://courts', extras: { bug: 'charset-mismatch' } }));
    it('raised to fail', async () => {
      backend.stub('GET /feed', { status: 503 });
      await app.launch({ extras: { bug: 'retry-burst' } });
    });
    it('crash', async () => {
      const feed = backend.hold('GET /feed');
      await app.launch({ extras: { bug: 'crash' } });
      feed.release();
      await forEver();
    });
    it('dead JVM', async () => {
      const { family, roles } = await import('${processes}');
      await app.launch();
      process.kill(family(process.ppid).find(({ command }) => roles.jvm.test(command)).pid, 'SIGKILL');
      await forEver();
    });
    it('cleared', async () => {
      await app.launch();
      await app.clearData();
      await app.launch();
      await expect(backend).toHaveReceived('GET /feed', { times: 2 });
      console.log('Steps:', (await app.timeline()).steps.map(({ label }) => label).join(', '));
    });
    it('afterwards', async () => {
      await app.launch();
      await expect(app).toHaveFetched('GET /feed', { cache: 'miss' });
    });
  });`;

describe("a run of a user's specs, in a CommonJS project", function () {
  this.timeout(300_000);
  let project, code, output;
  const failureOf = (name) => {
    const test = project.junit().find((each) => each.name === name);
    assert.ok(test, output);
    return test.failure;
  };

  before(async () => {
    const settings = { findings: { rules: { 'retry-burst': 'fail' } } };
    project = new Project({ 'wdio.conf.ts': config(settings), 'trouble.spec.ts': troubled });
    ({ code, output } = await project.backcourt('test').ended);
  });

  it('exits with 1 and counts the same failures in each reporter', () => {
    assert.equal(code, 1, output);
    assert.match(output, /4 passing[^]*5 failing/);
    assert.equal(project.junit().filter(({ failure }) => failure).length, 5);
  });

  it("prints a failed matcher's claim, values and timeline", () => {
    assert.match(
      output,
      /Expected: a cache hit\n.*Received: a network fetch \(nothing was cached\)[^]*server {2}GET \/feed -> 200/,
    );
  });

  it('fails a test for a finding that fails, although its body passed', () => {
    assert.match(failureOf('unmatched'), /\[unmatched\] No stub answers GET .*Closest: GET \/feed/);
    assert.doesNotMatch(failureOf('unmatched'), /This may be why/);
    assert.doesNotMatch(output, /runBody/);
    assert.match(failureOf('raised to fail'), /\[retry-burst\]/);
    assert.equal(failureOf('allowed'), undefined);
  });

  it('only warns of the other findings', () => {
    assert.equal(failureOf('warning'), undefined);
    assert.match(output, /Warning in "trouble warning":\n.*\[charset-mismatch\]/);
  });

  it('ends a test at once when the app crashes or the JVM dies, and goes on with a new device', () => {
    assert.match(failureOf('crash'), /The app crashed on thread main/);
    assert.match(failureOf('dead JVM'), /embedded device's JVM has died/);
    assert.equal(failureOf('afterwards'), undefined);
  });

  it("deletes the app's cache in clearData, which is one step whatever commands it takes", () => {
    assert.equal(failureOf('cleared'), undefined);
    assert.equal(/Steps: (.*)/.exec(output)?.[1], 'launch, kill, clear data, launch');
  });

  it("keeps the config's own service and hook", () => {
    assert.equal(readFileSync(join(project.folder, 'calls.txt'), 'utf8'), 'service\nhook\n');
  });
});

describe('a run with reset: file', function () {
  this.timeout(300_000);
  const spec = `
    import { app, backend } from 'backcourt/wdio';
    before(() => app.launch());
    it('keeps the process and its cache, and counts from the start of the test', async () => {
      await $('~Refresh').click();
      await expect(app).toHaveServedFromCache('GET /feed');
      await expect(backend).not.toHaveReceived('GET /feed');
      console.log('The first test passed.');
    });
    it('waits to be interrupted', () => (console.log('Waiting.'), new Promise(() => {})));`;

  it('shares the app between tests, and leaves no process after Ctrl-C', async () => {
    const run = new Project({ 'wdio.conf.ts': config({ reset: 'file' }), 'shared.spec.ts': spec }).backcourt('test');
    await run.prints(/Waiting\./);
    const started = family(run.child.pid);
    for (const role of Object.values(roles))
      assert.ok(
        started.some(({ command }) => role.test(command)),
        `${role}`,
      );
    // A terminal sends it to every process of the job.
    for (const { pid } of started) process.kill(pid, 'SIGINT');

    const { code, output } = await run.ended;
    assert.match(output, /The first test passed\./);
    assert.equal(code, 130, output);
    assert.deepEqual(await survivors(started), []);
  });
});
