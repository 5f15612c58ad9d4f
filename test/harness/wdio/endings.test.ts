import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sample } from '../../../common/paths.js';
import { Project } from '../../support/cli.js';
import { family, survivors } from '../../support/processes.js';
import { readReport } from '../../support/report.js';
import { agreedTests, withSummary } from '../../support/verdicts.js';

const configOf = (more = '', backcourt = '') => `
  import { withBackcourt } from 'backcourt/wdio';
  export const config = withBackcourt({
    specs: ['./*.spec.mjs'], ${more}
    backcourt: { app: ${JSON.stringify(sample.apk)}, fixtures: ${JSON.stringify(sample.fixtures)}, ${backcourt} },
  });`;
const projectOf = (files: Record<string, string>) =>
  new Project({ 'wdio.conf.mjs': configOf(), ...files }, withSummary);
const outcomesIn = (project: Project, passed = false) =>
  agreedTests(project, passed)
    .map(({ file = 'run', title, outcome }) => `${file[0]} ${outcome}: ${title}`)
    .sort();

async function failingRun(files: Record<string, string>, ...flags: string[]) {
  const project = projectOf(files);
  const { code, output } = await project.backcourt('test', ...flags).ended;
  assert.equal(code, 1, output);
  return { outcomes: outcomesIn(project), output, project };
}

describe('the end of a run', function () {
  this.timeout(300_000);
  const unfinished = 'The spec file did not run to its end';

  it('misses the tests behind process.exit, those that come too late, and those that an only leaves out', async () => {
    const { outcomes } = await failingRun({
      'a.spec.mjs': `it('one', () => {}); it('exits', () => process.exit(0)); it('three', () => {});`,
      'b.spec.mjs': `process.exit(0); it('never', () => {});`,
      'c.spec.mjs': `it.only('defines', () => void it('inner', () => {})); it('other', () => {});`,
      'd.spec.mjs': `describe('meant as a test', () => {});`,
      'e.spec.mjs': `it('one', () => {}); describe('slow', () => new Promise(() => {}));`,
      'f.spec.mjs': `import { it } from 'node:test'; export { it };`,
      'helper.spec.mjs': `export const nothing = 1;`,
    });
    assert.deepEqual(outcomes, [
      `a failed: ${unfinished}`,
      'a not-run: exits',
      'a not-run: three',
      'a passed: one',
      `b failed: ${unfinished}`,
      'c failed: A test was defined too late',
      'c passed: defines',
      'c skipped: other',
      'd failed: The spec file defines no test',
      'e failed: A test was defined too late',
      'e passed: one',
      'f failed: The spec file defines no test',
    ]);
  });

  it('fails when nothing ran, unless that was only one shard', async () => {
    const files = { 'a.spec.mjs': `describe('empty', () => {}); it.skip('skipped', () => {});` };
    const { outcomes, output, project } = await failingRun(files, '--grep', 'nothing');
    assert.deepEqual(outcomes, ['r failed: No test ran']);
    assert.match(output, /No test's title fits "nothing"/);
    assert.match((await failingRun(files)).output, /Every test was skipped/);
    assert.equal((await project.backcourt('test', '--shard', '2/2').ended).code, 0);
  });

  it("counts what the config's hooks throw, and what a required hook does", async () => {
    const hooks = `
      mochaOpts: { ui: 'tdd', require: ['./hooks.mjs'] },
      afterTest({ title }) { if (title === 'two') throw new Error('after a test'); },
      onPrepare() { throw new Error('in the launcher'); },`;
    const { outcomes, project } = await failingRun({
      'wdio.conf.mjs': configOf(hooks),
      'hooks.mjs': `export const mochaHooks = { beforeEach(done) { done(this.currentTest.title === 'one' ? 'no' : null); } };`,
      'a.spec.mjs': `suite('tdd', () => ['one', 'two', 'three'].forEach((title) => test(title, (done) => done())));`,
    });
    assert.deepEqual(outcomes, [
      'a failed: one',
      'a failed: two',
      'a passed: three',
      'r failed: An error outside any test',
    ]);
    assert.match(
      project.junit().find(({ name }) => name === 'two').failure,
      /after a test\s+\(In the config's afterTest/,
    );
  });

  it('starts the waits afresh with each test, and masks a secret in JUnit', async () => {
    const { outcomes, project } = await failingRun({
      'wdio.conf.mjs': configOf('', `reset: 'file'`),
      'a.spec.mjs': `
        import { app, backend } from 'backcourt/wdio';
        let feed;
        before(() => void (feed = backend.waitForRequest('GET /feed', { timeoutMs: 50_000 })));
        it('sends', () => app.launch().then(() => feed));
        it('waits', () => backend.waitForRequest('GET /feed', { timeoutMs: 1 }));
        it('takes', () => backend.takeRequest({ timeoutMs: 1 }));
        it('tells', () => Promise.reject(new Error('It sent {"password":"open-sesame"}')));`,
    });
    assert.deepEqual(outcomes, ['a failed: takes', 'a failed: tells', 'a failed: waits', 'a passed: sends']);
    assert.match(project.junit().at(-1).failure, /"password":"\[masked-1\]"/);
  });

  const waiting = {
    'a.spec.mjs': `
      it('one', () => {});
      it('waits', () => (console.log('Waiting.'), $('~Never').waitForExist({ timeout: 50_000 })));
      it('three', () => {});`,
    'b.spec.mjs': `it('four', () => {});`,
  };

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL'] as const) {
    it(`accounts for every test after ${signal}`, async () => {
      const project = projectOf(waiting);
      const run = project.backcourt('test');
      await run.prints(/Waiting\./);
      const started = family(run.child.pid);
      // A terminal tells the whole job, and so does a CI server that has lost its patience.
      for (const { pid } of signal === 'SIGTERM' ? [run.child] : started) process.kill(pid, signal);
      assert.notEqual((await run.ended).code, 0);
      assert.deepEqual(await survivors(started), []);
      const drafts = readdirSync(join(project.folder, 'backcourt-results', 'junit')).filter(
        (name) => !name.endsWith('.xml'),
      );
      if (signal !== 'SIGKILL') assert.deepEqual(drafts, []);
      if (signal === 'SIGKILL') await project.backcourt('report').ended;
      const cut =
        signal === 'SIGKILL' ? [`a interrupted: ${unfinished}`, 'a not-run: waits'] : ['a interrupted: waits'];
      const others = ['a not-run: three', 'a passed: one', `b interrupted: ${unfinished}`];
      assert.deepEqual(outcomesIn(project), [...cut, ...others].sort());
    });
  }

  it('leads to its own report when another run shares the folder', async () => {
    const project = projectOf({ ...waiting, 'c.spec.mjs': `it('fails', () => Promise.reject(new Error('no')));` });
    const other = project.backcourt('test', 'a.spec.mjs');
    await other.prints(/Waiting\./);
    const { output } = await project.backcourt('test', 'c.spec.mjs').ended;
    other.child.kill();
    await other.ended;
    const { tests } = readReport(join(project.folder, /^Report: (.*)/m.exec(output)[1]));
    assert.deepEqual(
      tests.map(({ title }) => title),
      ['fails'],
    );
  });

  it('comes at once, in one line, for a bad pattern, a bad option or a folder that cannot be written', async () => {
    const project = projectOf({ 'a.spec.mjs': `it('one', () => {});` });
    const refusal = async (...args: string[]) => {
      const { code, output } = await project.backcourt(...args).ended;
      return `${code} ${output}`;
    };
    assert.match(await refusal('test', '--grep', 'pay ('), /^2 backcourt: --grep "pay \(" is not a pattern.*\n$/);
    mkdirSync(join(project.folder, 'out'));
    writeFileSync(join(project.folder, 'out', 'junit'), '');
    assert.match(await refusal('test', '--results', 'out'), /^3 .*junit: results cannot be written there.*\n$/);
    assert.match(await refusal('audit', sample.apk, '--results', 'out/junit'), /^3 .*cannot be written there.*\n$/);
    writeFileSync(join(project.folder, 'wdio.conf.mjs'), configOf('', 'finding: {}'));
    assert.match(await refusal('test'), /^2 .*"finding" is unknown. Did you mean "findings"\?\n$/);
  });
});
