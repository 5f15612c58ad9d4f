import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith } from '../../server/support.js';
import { brightness } from '../../support/chromium.js';
import { readReport } from '../../support/report.js';
import { told } from '../../support/story.js';
import { socket } from '../trace/stream-story.js';
import { useReport } from './opened.js';

describe('the report, in Chromium', () => {
  const { browser, pane, heading, open } = useReport();

  it('tells every ending of a real run, and opens on the cause of its first failure', async () => {
    const results = folderWith({});
    const specs = ['endings', 'unloadable'].map((name) => `test/harness/report/${name}.spec.ts`);
    const env = { ...process.env, GITHUB_STEP_SUMMARY: join(results, 'summary.md') };
    const run = spawnSync(process.execPath, ['bin/backcourt.js', 'test', ...specs, '--results', results], { env });
    assert.equal(run.status, 1, String(run.stderr));

    const file = join(results, 'report.html');
    const { tests, warnings, views } = readReport(file);
    assert.deepEqual(warnings, []);
    assert.deepEqual(tests.map(({ title, outcome }) => `${outcome}: ${title}`).sort(), [
      'failed: "before all" hook for with a broken hook',
      'failed: The spec file could not be loaded',
      'failed: fails',
      'not-run: never runs',
      'passed: is flaky',
      'passed: passes',
      'retried: is flaky',
      'skipped: is skipped',
      'timed-out: times out',
    ]);
    assert.match(
      readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8'),
      /4 failed, 1 did not run, 1 retried.*This spec file cannot be loaded/s,
    );
    const steps = views[0].rows.filter(({ kind }) => kind === 'step').map(({ text }) => text);
    assert.deepEqual(steps, ['launch', 'clock +61 s', 'tap Refresh']);

    const saved = readdirSync(results, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.json'));
    const onDisk = saved.map((name) => readFileSync(join(results, name), 'utf8')).join();
    assert.match(onDisk, /password=\[masked-\d+\].*Bearer \[masked-\d+\]/);
    assert.doesNotMatch(onDisk, /open-sesame|eyJ[\w-]+\./);

    await browser.page.goto(pathToFileURL(file).href);
    await heading('fails');
    await pane()
      .locator('.headline')
      .getByText(/Received: a network fetch \(the entry had expired/)
      .waitFor();
    await pane()
      .getByText(/endings\.spec\.ts:\d+ ·/)
      .waitFor();
    assert.match(await pane().locator('.suspect').innerText(), /2\s*GET \/feed\s+cache expired\s*200\s+200/);
    assert.ok(
      await pane()
        .getByAltText('The screen at the end')
        .evaluate((image) => image.naturalWidth > 0),
    );
    await heading('Device log');
    await pane()
      .getByRole('img', { name: /Buffer pool/ })
      .waitFor();
  }).timeout(300_000);

  it('opens 1,000 tests on the failure, draws few rows, and is driven by keys', async () => {
    const recording = told((story) => story.step('tap').request('GET /feed').fetch({ reply: '{"id":1}' }).end());
    const error = { message: 'It broke.' };
    await open(
      Array.from({ length: 1000 }, (_, n) => ({ title: `test ${n}`, recording, error: n === 700 ? error : undefined })),
    );
    await heading('test 700');
    assert.ok((await browser.page.getByRole('row').count()) < 40);
    assert.match(await browser.page.content(), /preact\n.*Permission is hereby.*virtual-core\n.*Permission is hereby/s);

    const { keyboard } = browser.page;
    await keyboard.press('End');
    await heading('test 999');
    await browser.page.reload();
    await heading('test 999');
    for (const key of ['/', '5', '4', '3', 'Enter']) await keyboard.press(key);
    await heading('test 543');
    // Past the pane and the five buttons of the zoom.
    for (const key of [...Array(7).fill('Tab'), 'Enter']) await keyboard.press(key);
    await pane().getByText('"id": 1').waitFor();
  });

  it('shows the ends and the suspect of a very long timeline, and leads from a finding to its request', async () => {
    const recording = told((story) => {
      for (let page = 1; page <= 1000; page++) story.request(`GET /feed?page=${page}`).fetch().end();
    });
    const finding = { rule: 'retry-burst', message: 'Too soon.', harm: 'Load.', fix: 'Wait.', requests: [500] };
    await open([{ title: 'long', recording, findings: [finding] }]);
    await pane().getByRole('button', { name: 'request 500' }).click();
    await pane().getByText('added GET https://api.example.test/feed?page=500').waitFor();
    assert.equal(await pane().locator('.call').count(), 121);
    await pane().getByRole('button', { name: 'Show 300 of 439 more rows' }).click();
    assert.equal(await pane().locator('.call').count(), 421);
  });

  it("shows a stream's latest messages as text, and says what it left out", async () => {
    const markup = '<img src=x onerror="document.title=1">';
    const heard = Array.from({ length: 300 }, (_, n) => `score ${n}`);
    const end = { by: 'server', how: 'close', code: 4001, reason: markup } as const;
    const recording = told((story) => socket(story, '/live', { heard, said: [markup], omitted: 7, end }));
    await open([{ title: 'live', recording, error: { message: 'It broke.' } }]);
    await pane().getByText('308 messages').click();
    await pane().getByText('Not shown: 101 earlier messages.').waitFor();
    await pane().getByText('Not kept: 7 later messages.').waitFor();
    assert.equal(await pane().getByRole('listitem').getByText(markup).count(), 2);
    assert.equal(await browser.page.locator('img').count(), 0);
  });

  it('renders captured markup as text, in either theme', async () => {
    const markup = '</script><img src=x onerror="document.title=1"><b id="captured">';
    const recording = told((story) =>
      story
        .event('log', { message: markup })
        .request('POST /a')
        .fetch({ body: markup, headers: { note: markup } })
        .end(),
    );
    const findings = [{ rule: 'crash', message: markup, harm: 'Harm.', fix: 'Fix.', requests: [1] }];
    await open([{ title: markup, recording, findings, error: { message: markup }, log: [markup] }]);
    await pane().getByRole('button', { name: 'request 1' }).click();
    await pane().getByText('note', { exact: true }).waitFor();
    // The title, the error twice, the finding, the app's own event, the header, the body and the log.
    assert.equal(await pane().getByText(markup).count(), 8);
    assert.equal(await browser.page.locator('img, #captured').count(), 0);

    assert.ok((await brightness(browser.page)) > 200);
    await browser.page.emulateMedia({ colorScheme: 'dark' });
    assert.ok((await brightness(browser.page)) < 50);
  });
});
