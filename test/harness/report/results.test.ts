import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { toStored } from '../../../harness/report/results/format.js';
import { RunFolder } from '../../../harness/report/results/run.js';
import { viewTest } from '../../../harness/report/view/test.js';
import { RunResults } from '../../../harness/wdio/results/run-results.js';
import { cleanUpAfterEach, folderWith } from '../../server/support.js';
import { readReport } from '../../support/report.js';
import { told } from '../../support/story.js';

const recording = told((story) => story.request('GET /feed').fetch().end());
let minutes = 0;

async function savedRun(results, titles, { shard = undefined, killed = false } = {}) {
  const run = { startedAt: Date.UTC(2026, 0, 1, 0, ++minutes), app: 'app.apk', shard };
  const folder = await RunFolder.begin(results, run);
  for (const title of titles) {
    const error = title.startsWith('fails') ? { message: `Because of ${title}` } : undefined;
    await folder.save('0-0', toStored({ title, recording, error }));
  }
  if (!killed) await folder.describe({ ...run, endedAt: run.startedAt + 1 });
  return folder;
}

describe('backcourt report', () => {
  let cwd: string;
  let results: string;
  const report = (args = [], summary = '') =>
    spawnSync(process.execPath, [resolve('bin/backcourt.js'), 'report', ...args], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, GITHUB_STEP_SUMMARY: summary },
    });
  const written = () => readReport(join(results, 'report.html'));
  const titles = () => written().tests.map(({ title }) => title);

  cleanUpAfterEach();
  beforeEach(() => void (results = join((cwd = folderWith({})), 'backcourt-results')));

  it('takes only the latest run, keeps the tests of a killed one, and puts failures first', async () => {
    const earlier = await savedRun(results, ['old']);
    await savedRun(results, ['passes', 'fails'], { killed: true });
    const { status, stdout, stderr } = report();
    assert.equal(status, 0, stderr);
    assert.match(stdout, /report\.html: 1 failed, 1 passed/);
    assert.match(stderr, /The run did not finish/);
    assert.deepEqual(titles(), ['fails', 'passes']);

    report([earlier.path]);
    assert.deepEqual(titles(), ['old']);
  });

  it('merges shards from a shared folder and from downloaded ones, each once, and names a missing shard', async () => {
    await savedRun(results, ['whole']);
    await savedRun(results, ['fails at first'], { shard: { current: 1, total: 4 } });
    await savedRun(results, ['two'], { shard: { current: 2, total: 4 } });
    await savedRun(results, ['one'], { shard: { current: 1, total: 4 } });
    await savedRun(join(cwd, 'artifacts', 'a', 'results'), ['three'], { shard: { current: 3, total: 4 } });
    cpSync(join(cwd, 'artifacts', 'a'), join(cwd, 'artifacts', 'copy'), { recursive: true });
    report(['backcourt-results', 'artifacts']);
    assert.deepEqual(titles().sort(), ['one', 'three', 'two']);
    assert.deepEqual(written().warnings, ['Shard 4 of 4 is missing.']);
  });

  it('leaves out a damaged file aloud, and refuses a newer version', async () => {
    const [first, second] = [...(await (await savedRun(results, ['a', 'b', 'c'])).workers()).values()][0].testFiles;
    writeFileSync(first, '{"v":1,"tit');
    writeFileSync(second, '{"v":1}');
    report();
    assert.deepEqual([titles(), written().warnings.length], [['c'], 2]);

    writeFileSync(first, '{"v":2}');
    const { status, stderr } = report();
    assert.equal(status, 2);
    assert.match(stderr, /00001\.json: it is in version 2 of the results format.*Upgrade backcourt/);
  });

  it("says so when there are no results, and replaces no file of the user's", async () => {
    assert.match(report().stderr, /backcourt-results: no such folder/);
    assert.match(report(['.']).stderr, /it holds no results/);
    await savedRun(results, ['a']);
    writeFileSync(join(cwd, 'mine.html'), 'mine');
    assert.match(report(['--out', 'mine.html']).stderr, /mine\.html is not a backcourt report/);
    assert.equal(readFileSync(join(cwd, 'mine.html'), 'utf8'), 'mine');
  });

  it("adds to a GitHub job's summary, with captured text only as code", async () => {
    await savedRun(results, ['passes', 'fails ``` <b>@someone']);
    const summary = join(cwd, 'summary.md');
    writeFileSync(summary, 'Earlier.\n');
    report([], summary);
    const text = readFileSync(summary, 'utf8');
    assert.match(text, /^Earlier\.\n## ❌ backcourt: 1 failed, 1 passed\n/);
    assert.ok(
      text.includes('#### ```` fails ``` <b>@someone ````\n\n````text\nBecause of fails ``` <b>@someone\n````\n'),
    );
  });
});

describe('a results folder', () => {
  cleanUpAfterEach();

  it("keeps the last three runs of each shard, and every file of the user's", async () => {
    const results = folderWith({ 'timelines/notes/run.json': 'mine' });
    const shard = await savedRun(results, ['a'], { shard: { current: 1, total: 2 } });
    const annotated = await savedRun(results, ['a']);
    writeFileSync(join(annotated.path, 'notes.json'), 'mine');
    const runs = [];
    for (let count = 0; count < 4; count++) runs.push(await savedRun(results, ['a']));
    const kept = [shard, annotated, ...runs.slice(1)].map(({ path }) => basename(path));
    assert.deepEqual(readdirSync(join(results, 'timelines')), [...kept, 'notes']);
    assert.deepEqual(readdirSync(annotated.path), ['notes.json']);
  });

  it('counts a spec file that is run again as retried, and a worker that died as failed', async () => {
    const rootDir = folderWith({});
    const file = join(rootDir, 'backcourt-results', 'report.html');
    const summary = process.env.GITHUB_STEP_SUMMARY;
    process.env.GITHUB_STEP_SUMMARY = '';
    const run = await RunResults.begin({ app: 'app.apk' }, { rootDir, specs: [], exclude: [], capabilities: [] });
    const worker = new RunFolder(process.env.BACKCOURT_RUN_FOLDER);
    await worker.save('0-1', toStored({ title: 'flaky', recording, outcome: 'failed' }));
    await run.workerEnded('0-1', 1, [join(rootDir, 'a.spec.ts')], true);
    await run.workerEnded('0-10', 1, [join(rootDir, 'b.spec.ts')], false);
    assert.equal(await run.finish(), false);
    const outcomes = readReport(file).tests.map((test) => `${test.file ?? test.title} ${test.outcome}`);
    assert.deepEqual(outcomes, ['a.spec.ts failed', 'b.spec.ts failed', 'flaky retried']);

    const next = await RunResults.begin({ app: 'app.apk' }, { rootDir, specs: [], exclude: [], capabilities: [] });
    assert.ok(!existsSync(file), "an earlier run's report must not outlive the start of the next");
    await next.finish();
    process.env.GITHUB_STEP_SUMMARY = summary ?? '';
  });
});

describe("a test's view", () => {
  const viewOf = (tell, more = {}) => viewTest(toStored({ title: '', recording: told(tell), ...more })).view;
  const texts = (labels) => labels.map(({ text }) => text);

  it('sets what the app saw beside what the server saw, attempt by attempt', () => {
    const { rows } = viewOf((story) => {
      const call = story.request('GET /feed').cache('expired').fetch({ status: 0, fault: 'stall' }).retry('timeout');
      call.attempt().failed('java.net.ConnectException: refused').retry('connection');
      call.fetch({ status: 401, token: { action: 'guard', result: 'expired' } }).end('AuthFailureError');
    });
    assert.deepEqual(
      rows[0].lines.map(({ app, server }) => [texts(app), texts(server)]),
      [
        [['cache expired', 'SocketTimeout'], ['fault stall']],
        [['ConnectException'], ['never arrived']],
        [
          ['401', 'AuthFailureError'],
          ['401', 'token expired'],
        ],
      ],
    );
  });

  it('draws a long pause short, but a slow request and a backoff to scale', () => {
    const { rows, axis } = viewOf((story) => {
      story.step('launch').pass(60_000);
      const call = story.request('GET /feed').fetch({ status: 503 }).retry('server');
      story.pass(1000);
      call.attempt();
      story.pass(1000);
      call.received(200).end();
    });
    const [gap, ...others] = axis.gaps;
    assert.ok(gap.to - gap.from < 15 && others.length === 0);
    const { from, to } = rows[1].lines[1].bars[0];
    assert.ok(Math.abs(to - from - (100 - gap.to) / 2) < 1);
    assert.equal(Math.round(axis.knots.at(-1)[0] / 1000), 62);
  });

  it('follows the bytes in the pool and on loan', () => {
    const { pools } = viewOf((story) =>
      story.request('GET /a').take(1, 1024, false).take(2, 512, false).giveBack(1, 1024),
    );
    const levels = pools[0].points.map(({ pooledBytes, lentBytes }) => `${pooledBytes}/${lentBytes}`);
    assert.deepEqual(levels, ['0/1024', '0/1536', '1024/512']);
  });

  it('cuts a long body between characters, and keeps more of it on a failure', () => {
    const tell = (story) => story.request('POST /a').fetch({ body: `x${'€'.repeat(5000)}` });
    const body = (more) => viewOf(tell, more).rows[0].exchanges[0].exchange.request.body;
    assert.deepEqual(body({}), { bytes: 15_001, text: `x${'€'.repeat(2730)}`, cut: true });
    assert.equal(body({ outcome: 'failed' }).text.length, 5001);
  });
});
