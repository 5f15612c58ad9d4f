import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { planTrials } from '../../../harness/commands/audit/plan.js';
import { writeAuditReport } from '../../../harness/commands/audit/report.js';
import { summarise } from '../../../harness/commands/audit/summary.js';
import { judgeRuns } from '../../../harness/commands/audit/verdict.js';
import { emptyTrace } from '../../../harness/report/results/format.js';
import { linksOf } from '../../../harness/report/view/links.js';
import { folderWith } from '../../server/support.js';
import { readReport } from '../../support/report.js';
import { told } from '../../support/story.js';
import { useReport } from './opened.js';

describe("the report's links, in Chromium", () => {
  const { browser, pane, heading, open } = useReport();
  const test = (title, more = {}) => ({ title, suite: [], file: 'a.spec.ts', recording: emptyTrace(), ...more });
  const error = { message: 'It broke.' };

  it('name the same test after a rerun, work in an open tab, and say when it is gone', async () => {
    const { page } = browser;
    await open([test('one'), test('two'), test('three', { error })]);
    const choose = async (title) => {
      await page.getByRole('row', { name: title }).click();
      await heading(title);
      return new URL(page.url()).hash;
    };
    const [one, two] = [await choose('one'), await choose('two')];
    for (const [move, title] of [
      ['goBack', 'one'],
      ['goBack', 'three'],
      ['goForward', 'one'],
    ]) {
      await page[move]();
      await heading(title);
    }

    await open([test('new', { error }), test('two', { error }), test('three')], two);
    await heading('two');
    await page.getByRole('button', { name: '1 passed' }).click();
    await heading('three');
    await page.evaluate(`location.hash = '${two}'`);
    await page.getByRole('row', { name: 'two', selected: true }).waitFor();
    await page.evaluate(`location.hash = '${one}'`);
    await pane()
      .getByText(`This report has no test ${one.slice(1)}.`)
      .waitFor();
    assert.equal(await page.getByRole('row', { selected: true }).count(), 0);
  });

  it('tell equal titles apart, whatever was retried, left out or masked', () => {
    const [first, second, elsewhere] = [{ planned: 0 }, { planned: 1 }, { file: 'b.spec.ts' }].map((more) =>
      test('é [masked-1]', { outcome: 'passed', startedAt: 5, ...more }),
    );
    const links = linksOf([first, second, elsewhere]);
    const again = linksOf([
      { ...second, title: 'é [masked-2]' },
      first,
      { ...first, outcome: 'retried', startedAt: 1 },
    ]);
    assert.equal(new Set(links).size, 3);
    assert.deepEqual(again, [links[1], links[0], `${links[0]}-try-1`]);
    assert.deepEqual(linksOf([elsewhere]), [links[2]]);
  });

  it("lead from each cell of the audit's table to its run, where only a judged one looks ok", async () => {
    const path = '/v2/organisations/acme/projects/backcourt/members/open-sesame-1234/notification-settings';
    const runOf = (status, more = {}, then = (story) => story) => ({
      timeline: told((story) => {
        story
          .step('launch')
          .request(`GET ${path}`)
          .fetch({ status, headers: { 'x-api-key': 'open-sesame-1234' }, ...more })
          .end();
        then(story);
      }),
      views: [],
      done: [],
    });
    const clean = runOf(200);
    const under = (fault, run) => ({
      ...run,
      trial: planTrials(clean.timeline, { faults: [fault] })[0],
      wasDisturbed: true,
    });
    const met = (fault) => ({ stub: `audit: ${fault}` });
    const crash = (story) => story.event('crash', { error: 'NPE', stack: 'NPE\n\tat Feed.show(A:1)' });
    const runs = judgeRuns(
      [
        clean,
        under('500', runOf(500, met('500'), crash)),
        under('503', runOf(503, met('503'))),
        under('429', { ...runOf(429, met('429')), timeGap: 'time could not be run' }),
        under('204', { ...clean, timeline: told((story) => story.step('launch')) }),
      ],
      {},
    );
    const file = await writeAuditReport(
      folderWith({}),
      'app.apk',
      runs,
      summarise(runs, {}, () => ({ accepted: false, counts: true })),
    );
    assert.doesNotMatch(JSON.stringify(readReport(file)), /open-sesame/);
    const { page } = browser;
    await page.goto(pathToFileURL(file).href);
    const name = pane().getByRole('rowheader');
    assert.match(await name.innerText(), /^GET https:.*\/members\/\[masked\]\/notification-settings$/);
    assert.ok(await name.evaluate((cell) => cell.scrollWidth <= cell.clientWidth));

    for (const [cell, fault, verdict, tone] of [
      ['#1', '500', 'failed', 'bad'],
      ['ok', '503', 'passed', 'good'],
      ['n/j', '429', 'not judged', 'warn'],
      ['?', '204', 'not judged', 'warn'],
    ]) {
      await pane().locator(`td a .${tone}`).getByText(cell, { exact: true }).click();
      await heading(`under ${fault}`);
      assert.equal(await pane().locator(`.verdict p .${tone}`).innerText(), verdict);
      assert.equal(await pane().getByText('Not judged,').count(), verdict === 'not judged' ? 1 : 0);
      await (cell === 'ok' ? page.getByRole('button', { name: 'Requests by faults' }).click() : page.goBack());
    }
    await page.getByRole('button', { name: '2 not judged' }).waitFor();
  });
});
