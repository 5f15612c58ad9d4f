import assert from 'node:assert/strict';
import { readFileSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { built, packageRoot, sample } from '../../../common/paths.js';
import { allowsPack } from '../../../harness/wdio/workers/node-options.js';
import { ensurePack } from '../../../harness/wdio/workers/pack-cache.js';
import { readPack, stampOf } from '../../../harness/wdio/workers/pack.js';
import { Project, start, type Run } from '../../support/cli.js';
import { family, roles, survivors } from '../../support/processes.js';

const configOf = (more = '') => `
  import { withBackcourt } from 'backcourt/wdio';
  export const config = withBackcourt({
    specs: ['./*.spec.ts'], ${more}
    backcourt: { app: ${JSON.stringify(sample.apk)}, fixtures: './stubs.yaml' },
  });`;
const stubsOf = (text: string) => `backcourt: 1\nstubs:\n  - { request: GET /word, reply: { text: ${text} } }\n`;
const projectOf = (files: Record<string, string>, env = {}) =>
  new Project({ 'wdio.conf.mjs': configOf(), 'stubs.yaml': stubsOf('first'), ...files }, env);
const workersOf = (run: Run) => family(run.child.pid).filter(({ command }) => roles.worker.test(command));

/** Leaves a mark in its process, and writes down what that process is like. */
const telling = (name: string, more = '') => `
  import { appendFileSync } from 'node:fs';
  import { backend } from 'backcourt/wdio';
  it('tells', async () => {
    const { pid, argv, execArgv, env } = process;
    const marks: string[] = (globalThis.marks ??= []);
    marks.push('${name}');
    // Node itself would not put an ES module there.
    const isPacked = Object.keys(require.cache).some((file) => /@wdio.runner.build/.test(file));
    const startedAt = performance.timeOrigin;
    const told = { pid, marks, isPacked, startedAt, ranAt: Date.now(), port: backend.port, argv, execArgv, env };
    appendFileSync('told.txt', JSON.stringify(told) + '\\n');
    ${more}
  });`;
const toldIn = ({ folder }: Project) =>
  readFileSync(join(folder, 'told.txt'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

describe("the pack of a worker's modules", () => {
  it('is kept until one of its sources changes, or it is damaged', async () => {
    const file = await ensurePack();
    async function isMadeAgainAfter(change: () => void): Promise<boolean> {
      change();
      const before = stampOf(file);
      return stampOf(await ensurePack()) !== before;
    }
    assert.equal(await isMadeAgainAfter(() => undefined), false);
    assert.ok(await isMadeAgainAfter(() => utimesSync(built('harness/wdio/clock.js'), new Date(), new Date())));
    assert.ok(await isMadeAgainAfter(() => truncateSync(file, 1000)));
    assert.ok(readPack(file).modules.has(built('harness/wdio/clock.js')));
  }).timeout(300_000);

  it("is not used where the user's own code would load with Node", () => {
    const usual = `--import ${import.meta.resolve('tsx')} --enable-source-maps`;
    assert.ok(allowsPack({ NODE_OPTIONS: `--max-old-space-size=4096 ${usual}` }));
    assert.ok(!allowsPack({ NODE_OPTIONS: `${usual} --require ./set-up.cjs` }));
    assert.ok(!allowsPack({ NODE_OPTIONS: `--import ./set-up.mjs ${usual}` }));
    assert.ok(!allowsPack({ NODE_OPTIONS: usual, NODE_V8_COVERAGE: 'coverage' }));
  });
});

describe('a worker that is started ahead', function () {
  this.timeout(300_000);

  it("runs one file, with what WebdriverIO's own worker has, also under wdio run and for a retry", async () => {
    const config = configOf(`
      specFileRetries: 1,
      runnerEnv: { FROM_CONFIG: 'yes' },
      onWorkerStart(worker, capabilities, [spec], args, execArgv) {
        if (spec.endsWith('c.spec.ts')) process.env.CHANGED = 'since';
        if (spec.endsWith('d.spec.ts')) execArgv.push('--no-deprecation');
      },`);
    const project = projectOf({
      'wdio.conf.mjs': config,
      'a.spec.ts': telling('a', `if (!require('node:fs').readFileSync('told.txt', 'utf8').includes('\\n{')) throw 1;`),
      ...Object.fromEntries(['b', 'c', 'd'].map((name) => [`${name}.spec.ts`, telling(name)])),
    });
    const wdio = join(packageRoot, 'node_modules/@wdio/cli/bin/wdio.js');
    const { code, output } = await start(process.execPath, [wdio, 'run', 'wdio.conf.mjs'], { cwd: project.folder })
      .ended;
    assert.equal(code, 0, output);

    const told = toldIn(project);
    assert.deepEqual(
      told.map(({ marks, env, isPacked }) => `${marks} ${env.WDIO_WORKER_ID} ${isPacked ? 'packed' : 'plain'}`),
      ['a 0-0 packed', 'a 0-0 packed', 'b 0-1 packed', 'c 0-2 packed', 'd 0-3 plain'],
    );
    assert.equal(new Set(told.map(({ pid }) => pid)).size, 5);
    const [, retry, b, c, plain] = told;
    assert.ok(b.startedAt < retry.ranAt, 'b was started ahead');
    assert.ok(c.startedAt > b.ranAt, 'the spare with the old variables was not used');
    assert.deepEqual({ ...c.env, WDIO_WORKER_ID: '0-3' }, plain.env);
    assert.deepEqual({ ...b.env, WDIO_WORKER_ID: '0-3', CHANGED: 'since' }, plain.env);
    assert.deepEqual([b.argv, b.execArgv], [plain.argv, []]);
  });

  it('runs what was saved after its start, and is replaced if it has died', async () => {
    const spec = (word: string) => `
      import { backend } from 'backcourt/wdio';
      import { helper } from './helper.js';
      import { aliased } from 'alias';
      import { createRequire } from 'node:module';
      it('says', async () => {
        expect(createRequire(import.meta.url)('backcourt/wdio').backend).toBe(backend);
        const fixture = await (await fetch(backend.url('/word'))).text();
        console.log('Says', '${word}', helper, browser.options.baseUrl, fixture, aliased, 'in', process.pid + '.');
      });`;
    const base = (file: string) => JSON.stringify({ compilerOptions: { paths: { alias: [file] } } });
    const project = projectOf({
      'package.json': '{ "type": "module" }',
      'wdio.conf.mjs': configOf(`baseUrl: 'first',`),
      'a.spec.ts': spec('first'),
      'helper.ts': `export const helper = 'first';`,
      'tsconfig.json': '{ /* with a comment */ "extends": "./base" }',
      'base.json': base('./one.ts'),
      'one.ts': `export const aliased = 'first';`,
      'two.ts': `export const aliased = 'second';`,
    });
    const run = project.backcourt('test', '--watch');
    const save = (name: string, text: string) => writeFileSync(join(project.folder, name), text);
    async function ranIn(words: string): Promise<number> {
      return Number((await run.prints(new RegExp(`Says ${words} in (\\d+)\\.[^]*Watching`)))[1]);
    }
    async function savingReaches(name: string, text: string, words: string): Promise<'the spare' | 'another'> {
      const [spare, ...others] = workersOf(run);
      assert.deepEqual(others, []);
      save(name, text);
      return (await ranIn(words)) === spare.pid ? 'the spare' : 'another';
    }
    try {
      await ranIn('first first first first first');
      const reached = [
        await savingReaches('a.spec.ts', spec('second'), 'second first first first first'),
        await savingReaches('helper.ts', `export const helper = 'second';`, 'second second first first first'),
        await savingReaches('wdio.conf.mjs', configOf(`baseUrl: 'second',`), 'second second second first first'),
        await savingReaches('stubs.yaml', stubsOf('second'), 'second second second second first'),
        await savingReaches('base.json', base('./two.ts'), 'second second second second second'),
      ];
      assert.deepEqual(reached, ['the spare', 'the spare', 'the spare', 'the spare', 'another']);

      const spares = workersOf(run);
      process.kill(spares[0].pid, 'SIGKILL');
      await survivors(spares);
      save('a.spec.ts', spec('third'));
      await ranIn('third second second second second');

      const started = family(run.child.pid);
      assert.equal(workersOf(run).length, 1);
      run.child.kill('SIGKILL');
      assert.deepEqual(await survivors(started), []);
      assert.doesNotMatch((await run.ended).output, /failing/);
    } finally {
      run.child.kill();
    }
  });

  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    it(`is not left behind by a ${signal} that only the command gets`, async () => {
      const waits = `it('waits', () => (console.log('Waiting.'), new Promise(() => {})));`;
      const run = projectOf({ 'a.spec.ts': waits, 'b.spec.ts': telling('b') }).backcourt('test');
      await run.prints(/Waiting\./);
      const started = family(run.child.pid);
      const workers = workersOf(run);
      run.child.kill(signal);
      assert.equal(workers.length, 2);
      assert.deepEqual(await survivors(started), []);
    });
  }

  it('is ended by an interrupted watch, even if it cannot end itself', async () => {
    const run = projectOf({ 'a.spec.ts': `it('passes', () => {});` }).backcourt('test', '--watch');
    await run.prints(/Watching/);
    const [spare] = workersOf(run);
    process.kill(spare.pid, 'SIGSTOP');
    run.child.kill('SIGINT');
    const left = await survivors([spare]);
    if (left.length > 0) process.kill(spare.pid, 'SIGKILL');
    assert.deepEqual(left, []);
  });

  it('has gone when a run that bails ends', async () => {
    const fails = `it('fails', () => (console.log('Waiting.'), new Promise((_, fail) => process.stdin.once('data', fail))));`;
    const project = projectOf({ 'wdio.conf.mjs': configOf('bail: 1,'), 'a.spec.ts': fails, 'b.spec.ts': telling('b') });
    const bin = join(packageRoot, 'bin', 'backcourt.js');
    const run = start(process.execPath, [bin, 'test'], { cwd: project.folder, hasInput: true });
    await run.prints(/Waiting\./);
    const workers = workersOf(run);
    run.child.stdin.end('\n');
    assert.equal((await run.ended).code, 1);
    assert.equal(workers.length, 2);
    assert.deepEqual(await survivors(workers, 0), []);
    assert.throws(() => toldIn(project), /ENOENT/);
  });
});
