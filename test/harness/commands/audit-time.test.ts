import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { auditJourney } from '../../../harness/commands/audit/loop.js';
import { summarise } from '../../../harness/commands/audit/summary.js';
import { judgeRuns } from '../../../harness/commands/audit/verdict.js';
import { journeyOfSteps } from '../../../harness/journey/steps.js';
import { appSession } from '../../support/app-session.js';
import { Project } from '../../support/cli.js';
import { testApp } from '../../support/test-apps.js';

const all = ['write-retried', 'endless-retry', 'no-back-off'];

describe('an audit that runs time forward', function () {
  this.timeout(600_000);

  describe('with steps', () => {
    const app = appSession(() => testApp('late-work'));

    async function audit(extras, fault = '500', steps = []) {
      const { session } = app;
      const stubbed = {
        run(...args) {
          session.server.stub('POST /pay', { text: 'paid' });
          session.server.stub('GET /late', { text: 'news' });
          return journeyOfSteps({ extras }, steps).run(...args);
        },
      };
      session.crashIsFatal = () => false;
      const scope = { faults: [fault] };
      const runs = await auditJourney(session, stubbed, scope, {}, () => {});
      const summary = summarise(judgeRuns(runs, {}), scope, () => ({ accepted: false, counts: true }));
      const [row] = summary.requests;
      return { runs, summary, cell: [...row.faults[fault], ...(row.partlyJudged ? ['n/j'] : [])] };
    }

    const cases = {
      'a retry a second later': [{ ms: '1000' }, '500', ['write-retried']],
      'a retry a minute later': [{ ms: '60000' }, '500', ['write-retried']],
      'a retry a minute after a timeout': [{ ms: '60000' }, 'timeout', ['write-retried']],
      'a retry each minute for ever': [{ ms: '60000', retries: '1000000' }, '500', all],
      'one while offline': [{ ms: '1000', retries: '1000000' }, 'offline-cold', ['endless-retry', 'no-back-off']],
      'five at one pace': [{ ms: '2000', retries: '5' }, '503', ['no-back-off']],
      'retries that back off for ever': [{ ms: '1000', retries: '1000000', growth: '2' }, '503', []],
      'a poll that gets a 500': [{ mode: 'volley/poll', ms: '5000' }, '500', []],
      'a poll that times out': [{ mode: 'volley/poll', ms: '11000' }, 'timeout', []],
      'a poll whose timeouts overlap': [{ mode: 'volley/poll', ms: '5000' }, 'timeout', ['n/j']],
    };
    for (const [name, [extras, fault, rules]] of Object.entries(cases)) {
      it(`finds ${rules.join(', ') || 'nothing'} in ${name}`, async () =>
        assert.deepEqual((await audit({ mode: 'retry', ...extras }, fault)).cell, rules));
    }

    it('stops at an endless retry once it has shown itself', async () => {
      const { runs } = await audit({ mode: 'retry', ms: '1000', retries: '1000000' });
      assert.equal(runs[1].timeline.requests.length, 25);
    });

    it('refuses a step that meets the bound on timers', async () => {
      const journey = journeyOfSteps({ extras: { mode: 'endless/handler', ms: '16' } }, [
        { type: 'run-for', ms: 3_600_000 },
      ]);
      await assert.rejects(journey.run(app.session), {
        name: 'InputError',
        message: /^--run-for did not get to its end\. .*bound/,
      });
    });

    it('gives no verdict where the timers are not hooked', async () => {
      const { app: apk } = app.session.device;
      apk.lacksTimerHooks = true;
      const { cell, summary } = await audit({ mode: 'retry', ms: '60000' }).finally(
        () => (apk.lacksTimerHooks = false),
      );
      assert.deepEqual(cell, ['n/j']);
      assert.match(summary.notJudged[0].why, /an older backcourt instrumented/);
    });

    it('gives no verdict beside a fast ticker', async () => {
      const { cell, summary } = await audit({ mode: 'endless/handler', ms: '16', tap: 'get' }, '500', [
        { type: 'tap', target: 'Go' },
      ]);
      assert.deepEqual(cell, ['n/j']);
      assert.match(summary.notJudged[0].why, /the bound on their number stopped time early/);
    });
  });

  const fixtures = 'backcourt: 1\nstubs:\n  - { request: POST /pay, reply: { text: paid } }\n';
  const endless = "{ mode: 'retry', ms: '60000', retries: '1000000' }";
  const sources = {
    steps: ['--extra', 'mode=retry', '--extra', 'ms=60000', '--extra', 'retries=1000000'],
    'a spec': ['--spec', 'pay.spec.ts'],
  };
  for (const [name, source] of Object.entries(sources)) {
    it(`writes specs from ${name} that show each finding, and pass once the app stops retrying`, async () => {
      const apk = await testApp('late-work');
      const project = new Project({
        'pay.yaml': fixtures,
        'pay.spec.ts': `import { app } from 'backcourt/wdio';\nit('pays', () => app.launch({ extras: ${endless} }));\nafterEach(() => app.kill());\n`,
      });
      const backcourt = (...args) => project.backcourt(...args, '--fixtures', 'pay.yaml').ended;
      const audit = await backcourt('audit', apk, ...source, '--fault', '500', '--write-specs', 'found');
      assert.equal(audit.code, 1, audit.output);

      const { output } = await backcourt('test', 'found', '--app', apk);
      for (const rule of all) assert.match(output, new RegExp(`not\\.toHaveFinding\\('${rule}'\\) failed`));
      assert.doesNotMatch(output, /no verdict/);

      const specs = readdirSync(join(project.folder, 'found')).map((file) => join('found', file));
      for (const file of ['pay.spec.ts', ...specs].map((each) => join(project.folder, each)))
        writeFileSync(file, readFileSync(file, 'utf8').replace('1000000', '0'));
      const fixed = await backcourt('test', 'found', '--app', apk);
      assert.equal(fixed.code, 0, fixed.output);
    });
  }

  it('neither audits nor fails on a request that comes only after the journey, until --run-for takes it in', async () => {
    const project = new Project({ 'pay.yaml': fixtures });
    const journey = ['--extra', 'mode=retry', '--extra', 'tap=handler', '--extra', 'ms=30000', '--extra', 'retries=0'];
    const args = [await testApp('late-work'), '--fixtures', 'pay.yaml', ...journey, '--tap', 'Go', '--fault', '500'];
    const { code, output } = await project.backcourt('audit', ...args).ended;
    assert.equal(code, 0, output);
    assert.match(output, /^#1 \[unmatched\] GET \S+\/late under no fault \(not counted\)$/m);
    assert.match(output, /^1 request, 2 runs/m);
    const longer = await project.backcourt('audit', ...args, '--run-for', '1m').ended;
    assert.equal(longer.code, 1, longer.output);
    assert.match(longer.output, /^2 requests, 3 runs/m);
  });
});
