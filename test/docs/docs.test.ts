import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parse as shellWords } from 'shell-quote';
import { parse as parseYaml } from 'yaml';
import { packageRoot } from '../../common/paths.js';
import { program } from '../../harness/commands/program.js';
import { ruleNames } from '../../harness/trace/findings.js';
import { matchersOf } from '../../harness/wdio/matchers/all.js';
import { errorsIn, loadFixtures } from '../../server/fixtures/load.js';
import { examples, fenced, pages, read } from '../support/docs.js';

describe('the docs', () => {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'backcourt-docs-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it('have TypeScript and JavaScript that passes the type checker', function () {
    this.timeout(300_000);
    for (const { name, code } of examples('ts', 'js')) writeFileSync(join(folder, `${name}.mts`), code);
    // A fragment may leave out the imports that its page has already shown.
    const wdio = ['app', 'backend', 'clock', 'withBackcourt'].map(
      (name) => `declare const ${name}: typeof import('backcourt/wdio').${name};`,
    );
    writeFileSync(
      join(folder, 'shown.d.ts'),
      [
        ...wdio,
        "declare const server: import('backcourt/server').MockServer;",
        "declare const assert: typeof import('node:assert/strict');",
      ].join('\n'),
    );
    symlinkSync(join(packageRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
    const paths = Object.entries(JSON.parse(read('package.json')).exports).flatMap(([name, { types }]) =>
      types
        ? [[`backcourt${name.slice(1)}`, [join(packageRoot, types.replace('dist/', '').replace('.d.ts', '.ts'))]]]
        : [],
    );
    const compilerOptions = { noEmit: true, incremental: false, rootDir: '/', paths: Object.fromEntries(paths) };
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ extends: join(packageRoot, 'tsconfig.json'), compilerOptions, include: ['*'], exclude: [] }),
    );

    const tsc = spawnSync(process.execPath, [join(packageRoot, 'node_modules/typescript/bin/tsc')], {
      cwd: folder,
      encoding: 'utf8',
    });
    assert.deepEqual([tsc.stdout, tsc.status], ['', 0]);
  });

  it('have JSON and YAML that parses, and fixtures that load', async () => {
    for (const { code } of examples('json')) JSON.parse(code);
    const fixtures = examples('yaml').filter(({ code }) => ['stubs', 'issuer'].some((key) => parseYaml(code)[key]));
    assert.ok(fixtures.length > 0);
    for (const { name, code } of fixtures) {
      for (const [, payload] of code.matchAll(/fixture: ([\w./-]+)/g)) {
        mkdirSync(dirname(join(folder, payload)), { recursive: true });
        writeFileSync(join(folder, payload), '{}');
      }
      writeFileSync(join(folder, `${name}.yaml`), /^backcourt:/m.test(code) ? code : `backcourt: 1\n${code}`);
      assert.deepEqual(errorsIn((await loadFixtures([join(folder, `${name}.yaml`)], 'base')).problems), []);
    }
  });

  it('show only commands, flags and scripts that exist', async () => {
    const parsed = new Error('It parsed.');
    program.hook('preAction', () => Promise.reject(parsed));
    const lines = examples('sh', 'console', 'yaml').flatMap(({ code }) => code.replaceAll('\\\n', ' ').split('\n'));
    const commands = lines.flatMap(
      (line) => /(?:^|\$ |npx )backcourt ([a-z].*)/.exec(line)?.[1].replace(/\$\{\{.*?\}\}/g, '1') ?? [],
    );
    assert.ok(commands.length > 20);
    for (const command of commands) {
      const words = shellWords(command).map((word) => word.pattern ?? word);
      const end = words.findIndex((word) => typeof word !== 'string');
      await assert.rejects(
        program.parseAsync(words.slice(0, end < 0 ? undefined : end), { from: 'user' }),
        parsed,
        command,
      );
    }
    const { scripts } = JSON.parse(read('package.json'));
    for (const [, script] of pages
      .map(read)
      .join()
      .matchAll(/npm run ([\w:]+)/g))
      assert.ok(script in scripts, script);
  });

  it('have links that lead somewhere', () => {
    const anchors = (file) =>
      [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = pages.flatMap((page) =>
      [
        ...read(page)
          .replace(fenced, '')
          .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
      ]
        .filter(([, path, anchor]) => {
          const target = path ? join(dirname(page), path) : page;
          return !existsSync(join(packageRoot, target)) || (anchor && !anchors(target).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });

  it('name every command, matcher and rule', () => {
    const missing = (page, names) => names.filter((name) => !read(page).includes(`\`${name}`));
    assert.deepEqual(
      missing(
        'docs/cli.md',
        program.commands.map((command) => command.name()),
      ),
      [],
    );
    assert.deepEqual(missing('docs/findings.md', ruleNames), []);
    assert.deepEqual(
      Object.keys({ ...matchersOf.app, ...matchersOf.backend }).filter(
        (name) => !read('docs/matchers.md').includes(`${name}(`),
      ),
      [],
    );
  });

  it("show a spec in the README that is one of the sample's, word for word", () => {
    const words = (text) => text.replace(/\s+/g, ' ').trim();
    const [{ code }] = examples('ts');
    assert.ok(words(read('test/specs/basics.spec.ts')).includes(words(code.slice(code.indexOf('it(')))));
  });
});
