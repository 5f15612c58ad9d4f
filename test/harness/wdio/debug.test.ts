import assert from 'node:assert/strict';
import { join } from 'node:path';
import { sample } from '../../../common/paths.js';
import { Project, start } from '../../support/cli.js';
import { pageAt } from '../../support/open-app.js';
import { family, survivors } from '../../support/processes.js';
import { savedTests } from '../../support/report.js';
import { testApp } from '../../support/test-apps.js';

const [config, spec] = ['wdio.conf.ts', 'stops.spec.ts'].map((name) => join(import.meta.dirname, 'debugging', name));
const onSample = ['--app', sample.apk, '--fixtures', sample.fixtures];
const cli = join(import.meta.dirname, '..', '..', '..', 'bin', 'backcourt.js');

function runOf(project: Project, ...args: string[]) {
  const flags = ['--config', config, '--results', 'backcourt-results'];
  const run = start(process.execPath, [cli, 'test', ...args, ...flags], { cwd: project.folder, hasInput: true });
  let stops = 0;
  /** The page of the next stop, once the run waits there. */
  async function nextStop() {
    const [, url] = await run.prints(new RegExp(`(?:[^]*?\\] (http:\\S+)\\n[^]*?To go on){${++stops}}`));
    const page = await pageAt(new URL(url));
    const stopped = await page.until(({ state }) => state?.stopped);
    return { ...page, ...stopped!, resume: () => page.call('POST', '/open/resume') };
  }
  return { ...run, nextStop, saved: () => savedTests(join(project.folder, 'backcourt-results')) };
}

describe('backcourt test --debug', function () {
  this.timeout(300_000);

  describe('in one run', () => {
    let run: ReturnType<typeof runOf>;
    let atFirstStop;
    before(() => void (run = runOf(new Project(), spec, ...onSample, '--debug', '--no-browser')));
    before(() => void run.child.stdin!.write('\n'));
    after(() => run.child.kill());

    it('stops before afterEach with the result saved, and the app works with the mock', async () => {
      const stop = await run.nextStop();
      assert.equal(stop.test, 'in a body that the page then mends');
      assert.match(stop.error!, /^At \S*stops\.spec\.ts:\d+\n.*to be displayed[^]*The nearest views/);
      [atFirstStop] = run.saved();
      assert.equal(atFirstStop.outcome, 'failed');

      await stop.until(({ targets }) => targets?.length);
      await stop.act('type', { selector: 'id=email', text: 'reader@example.test' });
      await stop.act('type', { selector: 'id=password', text: 'open-sesame' });
      await stop.tap('id=sign_in');
      await stop.until(({ targets }) => targets?.some(({ text }) => text === 'Sign out'));
      await stop.resume();
    });

    it('stops in each kind of hook, and goes on for Enter too', async () => {
      for (const error of [
        /No set-up\n\(In the test's beforeEach/,
        /No clean-up\n\(In the test's afterEach/,
        /No suite/,
      ]) {
        assert.match((await run.nextStop()).error!, error);
        run.child.stdin!.write('\n');
      }
    });

    it('stops at a finding', async () => {
      const stop = await run.nextStop();
      assert.match(stop.error!, /unmatched/);
      await stop.resume();
    });

    it('stops at a crash, after which the app can be started again', async () => {
      const stop = await run.nextStop();
      assert.match(stop.error!, /The app crashed/);
      await stop.act('restart');
      await stop.until(({ targets, state }) => targets?.length && !state!.trouble);
      await stop.resume();
    });

    it('shows the page for browser.debug() with no limit, and then gives the limit back', async () => {
      const pause = await run.nextStop();
      assert.equal(pause.error, undefined);
      await run.prints(/Past the limit/);
      await pause.resume();
      await run.prints(/Resumed/);
      const stop = await run.nextStop();
      assert.match(stop.error!, /Timeout of 200ms/);
      await stop.resume();
    });

    it('ends with each result as it was at its failure', async () => {
      const { code, output } = await run.ended;
      assert.equal(code, 1, output);
      assert.deepEqual(run.saved()[0], atFirstStop);
      assert.match(output, /^Tests: 7 failed, 1 did not run, 1 passed$/m);
    });
  });

  it('stops at what looking ahead finds, and Ctrl-C there leaves the failure and no process', async () => {
    const project = new Project({
      'late.spec.ts': `
        import { app } from 'backcourt/wdio';
        afterEach(() => undefined);
        it('starts a crash', () => app.launch({ extras: { mode: 'latecrash', ms: '3000' } }));`,
    });
    const run = runOf(project, 'late.spec.ts', '--app', await testApp('late-work'), '--debug', '--no-browser');
    assert.match((await run.nextStop()).error!, /late crash[^]*Seen by looking ahead/);
    const processes = family(run.child.pid);
    // As a terminal does, to all that are in its group.
    for (const { pid } of processes) process.kill(pid, 'SIGINT');
    assert.equal((await run.ended).code, 130);
    assert.deepEqual(await survivors(processes), []);
    assert.deepEqual(
      run.saved().map(({ outcome }) => outcome),
      ['failed'],
    );
  });

  it('refuses what cannot go with it', async () => {
    const refusals = [
      [['--debug', '--workers', '2'], /--debug runs one test at a time/],
      [['--debug', '--device', 'embedded', '--device', 'embedded'], /--debug runs one test at a time/],
      [['--no-browser'], /Add --debug/],
    ] as const;
    for (const [flags, complaint] of refusals) {
      const { code, output } = await new Project().backcourt('test', ...flags).ended;
      assert.equal(code, 2, output);
      assert.match(output, complaint);
    }
  });
});

describe('browser.debug(), without --debug', function () {
  this.timeout(300_000);

  it("gives WebdriverIO's prompt with no limit, and then gives the limit back", async () => {
    const run = runOf(new Project(), spec, ...onSample, '--grep', 'calls debug');
    await run.prints(/The execution has stopped/);
    await run.prints(/Past the limit/);
    run.child.stdin!.write('browser.getOrientation()\n');
    await run.prints(/'PORTRAIT'/);
    run.child.stdin!.end('.exit\n');
    const { code, output } = await run.ended;
    assert.equal(code, 1, output);
    assert.match(output, /Resumed[^]*Timeout of 200ms/);
  });
});
