import assert from 'node:assert/strict';
import { join } from 'node:path';
import { needOf, ruleNames } from '../../../harness/trace/findings.js';
import { needsClient } from '../../../harness/trace/rules/needs.js';
import { Project } from '../../support/cli.js';
import { readReport } from '../../support/report.js';
import { testApp } from '../../support/test-apps.js';
import { agreedTests, withSummary } from '../../support/verdicts.js';

describe('specs that try to pass when they should not', function () {
  this.timeout(600_000);
  const project = new Project({}, withSummary);
  let code, output, results;

  before(async () => {
    const config = join(import.meta.dirname, 'verdicts', 'wdio.conf.ts');
    const flags = ['--config', config, '--app', await testApp('late-work'), '--results', 'backcourt-results'];
    ({ code, output } = await project.backcourt('test', ...flags).ended);
    results = project.junit();
  });

  it('each fail with the cause that their title gives, and no other test does', () => {
    const wrong = results.filter(({ name, failure, skipped }) => {
      if (skipped) return !/^(does not run|is skipped|covers the hooks|does not hide a finding)/.test(name);
      const late = /^An error after the end of ".*\(late => (.*)\)"$/.exec(name)?.[1];
      const cause = late ?? /^(?!.*\(late).*? => (.*)/.exec(name)?.[1];
      if (cause === undefined) return failure !== undefined;
      // Some messages quote the title.
      return !failure?.replaceAll(`=> ${cause}`, '').includes(cause);
    });
    assert.deepEqual(wrong, []);
    assert.ok(results.length > 90, output);
  });

  it('count an error that comes late to the test that left it behind', () => {
    const late = results.filter(({ name }) => name.includes('(late'));
    assert.equal(late.filter(({ failure }) => failure).length, late.length / 2);
  });

  it('end with one count in the exit code, JUnit, the report and the summary', () => {
    assert.equal(code, 1, output);
    const tests = agreedTests(project, false);
    assert.equal(tests.filter(({ outcome }) => outcome === 'not-run').length, 2);
    assert.match(output, /^Tests: \d+ failed, 2 did not run, 2 retried, \d+ passed, 2 skipped$/m);
  });

  it('warn once and in short of what shows only by looking ahead, and of nothing else', () => {
    const blocks = [...output.matchAll(/Warning in "(.*)", from looking ahead:((?:\n(?:\[\d+-\d+\] )? {2}.*)+)/g)];
    const warned = (title) =>
      blocks
        .filter((block) => block[1].endsWith(title))
        .map((block) => block[2])
        .join('');
    assert.match(warned('only warns of a read'), /^\n.*not\.toHaveReceived\('GET \/late'\) breaks [\d,]+ ms after .*$/);
    assert.match(warned('only warns of a miss'), /^\n.*\[unmatched\] No stub answers GET .*$/);
    assert.match(warned('is sent again'), /times: 1 }\) breaks .*: 2 such requests/);
    assert.match(warned('what it expects'), /^\n.*times: 3, .* breaks .*: 4 such requests\.$/);
    assert.match(warned('says how far it saw'), /It saw only [\d,]+ ms of 60,000 ms\./);
    assert.match(
      warned('that it cannot judge'),
      /POST \S+\/pay came after the test's end\. Its claims were not judged again/,
    );
    assert.doesNotMatch(warned('has overtaken'), /toHaveReceived/);
    for (const title of ['stops at its limit', 'allowed crash pass', 'in the middle of a request'])
      assert.equal(warned(title), '');
  });

  it('show in the report where the look-ahead began, and its findings as warnings', () => {
    const { tests, views } = readReport(join(project.folder, 'backcourt-results', 'report.html'));
    const { rows, findings } = views[tests.findIndex(({ title }) => title === 'only warns of a miss')];
    assert.deepEqual(
      rows.filter(({ by }) => by !== 'app').map(({ text, url }) => text ?? url),
      ['launch', 'look ahead 1 min', '/poll'],
    );
    assert.deepEqual(
      findings.map(({ rule, level }) => `${rule} ${level}`),
      ['unmatched warn'],
    );
  });

  it('say in one line, and in the report, which rules were not judged', () => {
    assert.equal(
      output.match(/^Not judged in \d+ tests: never-arrived, silent-resend, .*only the server saw/gm).length,
      1,
    );
    const unjudged = agreedTests(project, false).find(({ title }) => title.startsWith('that lacks its evidence'));
    assert.equal(unjudged.notJudged.length, ruleNames.filter((rule) => needsClient(needOf(rule))).length);
  });
});

describe('looking ahead, where tests share the app', function () {
  this.timeout(300_000);
  const spec = `
    import { app, backend } from 'backcourt/wdio';
    it('starts a crash', () => app.launch({ extras: { mode: 'latecrash', ms: '100000' } }));
    it('finds the app as it was left', () => expect($('~Go')).toExist());
    it('is the last', () => undefined);
    it.skip('does not count as the last');`;

  it('comes only after the last test, and goes as far as its flag says', async () => {
    const project = new Project({ 'shared.spec.ts': spec });
    const flags = ['--app', await testApp('late-work'), '--reset', 'file', '--look-ahead', '120000'];
    const { output } = await project.backcourt('test', 'shared.spec.ts', ...flags).ended;
    const failed = project.junit().filter(({ failure }) => failure);
    assert.deepEqual(
      failed.map(({ name }) => name),
      ['is the last'],
      output,
    );
    assert.match(failed[0].failure, /late crash[^]*Seen by looking ahead/);
    assert.match(output, /2 passing[^]*1 failing/);
  });
});
