import assert from 'node:assert/strict';
import { readBaseline, standingOf } from '../../../harness/commands/audit/baseline.js';
import { noteVariants } from '../../../harness/commands/audit/contract.js';
import { firstCoverage } from '../../../harness/commands/audit/coverage.js';
import { planTrials } from '../../../harness/commands/audit/plan.js';
import { describeSummary, summarise } from '../../../harness/commands/audit/summary.js';
import { distinctFindings, judgeRuns } from '../../../harness/commands/audit/verdict.js';
import { contractFile, integer, json, list, under } from '../../server/contract/support.js';
import { cleanUpAfterEach, onCleanUp } from '../../server/support.js';
import { Project } from '../../support/cli.js';
import { told } from '../../support/story.js';

describe('--contract', () => {
  cleanUpAfterEach();
  const project = () =>
    new Project({ 'a.yaml': 'backcourt: 1\nstubs:\n  - { request: GET /a, reply: { json: one } }' });
  const contract = () => contractFile({ '/a': { get: { responses: { 200: json(integer) } } } });

  it('makes check fail on a fixture that has drifted', async () => {
    const { code, output } = await project().backcourt('check', 'a.yaml', '--contract', contract()).ended;
    assert.equal(code, 1);
    assert.match(
      output,
      /^a\.yaml:3:\d+: error: GET \/a has drifted.*\nAgainst the contract: 0 stubs fit, 1 drifted\./,
    );
  });

  it("puts a breach in serve's log", async () => {
    const run = project().backcourt('serve', 'a.yaml', '--no-watch', '--contract', contract());
    onCleanUp(() => run.child.kill() && run.ended);
    const [, url] = await run.prints(/ at (http\S+)\n/);
    await fetch(`${url}/b`);
    await run.prints(/ {2}The request breaks the contract: there is no path \/b\./);
  });
});

describe('an audit under a contract', () => {
  cleanUpAfterEach();
  const fits = { result: 'fits', operation: 'GET /a' };
  const variants = [{ kind: 'nulls', label: 'with null for name', reply: { status: 200, json: { name: null } } }];
  const runOf = (more, end?) => ({
    timeline: told((story) => (story.step('launch').request('GET /a').fetch(more).end(), end?.(story))),
    ...{ views: [], done: [] },
  });
  const summaryOf = async (judged) => {
    const baseline = await readBaseline(undefined);
    return summarise(judged, {}, (finding) => standingOf(baseline, finding));
  };

  it('names the reply that caused a finding, which an earlier baseline does not count', async () => {
    const clean = runOf({ contract: fits, variants });
    const [trial] = planTrials(clean.timeline, { faults: ['nulls'] });
    const crashed = runOf({ contract: fits }, (story) => story.event('crash', { error: 'NPE', stack: 'NPE' }));
    const judged = judgeRuns([clean, { ...crashed, trial, wasDisturbed: true }], {});
    const text = describeSummary(await summaryOf(judged));
    assert.match(text, /\[crash\] GET \S+\/a under nulls\nReply: with null for name\n/);
    assert.match(text, /Not applicable: empty-lists, since no audited reply/);
    assert.doesNotMatch(text, /Not applicable: nulls/);
    const [finding] = distinctFindings(judged);
    assert.equal(standingOf({ v: 1, accepted: [], covers: firstCoverage }, finding).counts, false);
  });

  it('gives a varied page only once, since the next call asks for another', async () => {
    const { server, send } = await under({ '/a': { get: { responses: { 200: json(list(integer)) } } } });
    server.stub('GET /a', [{ json: [1] }, { json: [1] }, { json: [2] }]);
    const timesIn = (exchanges) => (noteVariants(server, { exchanges } as never), exchanges[0].variants[0].reply.times);
    const pages = [await send('GET /a'), await send('GET /a'), await send('GET /a?page=2')];
    assert.deepEqual([timesIn(pages.slice(0, 2)), timesIn(pages)], [undefined, 1]);
  });

  it("tells of a stub's drift, and does not count it against the app", async () => {
    const summary = await summaryOf(judgeRuns([runOf({ contract: { ...fits, drift: ['wrong'] } })], {}));
    assert.deepEqual(
      summary.findings.map(({ rule, counts }) => [rule, counts]),
      [['stub-drift', false]],
    );
    assert.match(describeSummary(summary), /Not counted: 1 finding of a stub that has drifted/);
  });
});
