import assert from 'node:assert/strict';
import { join } from 'node:path';
import { needOf, ruleNames } from '../../../harness/trace/findings.js';
import { needsClient } from '../../../harness/trace/rules/needs.js';
import { Project } from '../../support/cli.js';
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

  it('say in one line, and in the report, which rules were not judged', () => {
    assert.equal(
      output.match(/^Not judged in \d+ tests: never-arrived, silent-resend, .*only the server saw/gm).length,
      1,
    );
    const unjudged = agreedTests(project, false).find(({ title }) => title.startsWith('that lacks its evidence'));
    assert.equal(unjudged.notJudged.length, ruleNames.filter((rule) => needsClient(needOf(rule))).length);
  });
});
