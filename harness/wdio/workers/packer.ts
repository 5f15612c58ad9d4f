// The child process that makes a pack. It loads what a worker would, and keeps each module that this takes.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { serialize } from 'node:v8';
import { Script } from 'node:vm';
import { transformSync } from 'esbuild';
import { resolve } from 'import-meta-resolve';
import { writeFileAtomic } from '../../../common/files.js';
import { built } from '../../../common/paths.js';
import { Loader, metaName } from './loader.js';
import { stampOf, type Pack, type PackedModule } from './pack.js';

const require = createRequire(import.meta.url);

/** The file of the last specifier, where each is imported by the one before. */
const imported = (from: string, ...specifiers: string[]): string =>
  fileURLToPath(specifiers.reduce((parent, specifier) => resolve(specifier, parent), pathToFileURL(from).href));

const fromHere = (...specifiers: string[]): string => imported(import.meta.filename, ...specifiers);

/** What every worker loads. Static imports follow of themselves, so these are where the others lead. */
const starters = [
  fromHere('@wdio/local-runner', '@wdio/runner'),
  fromHere('@wdio/local-runner', 'exit-hook'),
  fromHere('@wdio/local-runner', '@wdio/logger'),
  fromHere('import-meta-resolve'),
  fromHere('expect-webdriverio'),
  fromHere('@wdio/globals'),
  fromHere('@wdio/mocha-framework'),
  fromHere('@wdio/spec-reporter'),
  built('harness/wdio/index.js'),
  built('harness/wdio/service.js'),
  built('server/wire/authority.js'),
  built('server/fixtures/native/load.js'),
];

/** What many fixtures need. */
const others = [
  built('server/fixtures/native/issues.js'),
  built('server/fixtures/native/schema.js'),
  ...['yaml', 'jsonc-parser', 'handlebars', 'mime-types', 'whatwg-encoding'].map((name) => require.resolve(name)),
];

/** Large libraries that are imported at the top and seldom used, and whose loading does nothing but define them. */
const seldomUsed = [
  ...['archiver', 'jszip', 'aria-query'].map((name) => fromHere('webdriverio', name)),
  ...['execa', '@xmldom/xmldom'].map((name) => fromHere(name)),
];

const callsImport = (code: string): boolean => /\bimport\(/.test(code);

class Packer extends Loader {
  readonly #stamps = new Map<string, string>();
  readonly #scripts = new Map<string, Script>();

  pack(): Pack {
    for (const name of ['packer.js', 'loader.js', 'pack.js']) this.#stamp(join(import.meta.dirname, name));
    for (const file of [...starters, ...others]) this.load(this.#add(file));
    for (const [file, module] of this.modules) {
      const loaded = require.cache[file];
      // Such as an optional part that threw.
      if (!loaded) this.modules.delete(file);
      else if (module.exportNames) module.exportNames = Object.keys(loaded.exports as object);
      if (loaded && seldomUsed.includes(file))
        module.deferredNames = module.exportNames ?? [
          ...new Set(['default', ...Object.keys(loaded.exports as object)]),
        ];
      // Taken now, so that it also has the functions that loading has called.
      module.compiled = this.#scripts.get(file)?.createCachedData();
    }
    return { modules: this.modules, starters, others, stamps: this.#stamps };
  }

  protected override linkOf(specifier: string, from: string): string {
    const { links, exportNames } = this.modules.get(from) as PackedModule;
    const file = exportNames ? imported(from, specifier) : createRequire(from).resolve(specifier);
    return (links[specifier] = this.#add(file));
  }

  protected override compile(file: string, source: string): Script | undefined {
    // Types in comments look the same.
    if (callsImport(source) && callsImport(transformSync(source, { minifyWhitespace: true }).code)) return undefined;
    const script = new Script(source, { filename: file });
    this.#scripts.set(file, script);
    return script;
  }

  #add(file: string): string {
    if (this.modules.has(file) || !/\.[cm]?js$/.test(file)) return file;
    this.#stamp(file);
    const type = this.#typeOf(dirname(file));
    const text = readFileSync(file, 'utf8').replace(/^#!/, '//');
    const isEsm = extname(file) === '.mjs' || (extname(file) === '.js' && type === 'module');
    const code = isEsm ? asCommonJs(text) : text;
    this.modules.set(file, { code: Buffer.from(code), links: {}, exportNames: isEsm ? [] : undefined });
    return file;
  }

  /** Also notes what decides how the package's specifiers resolve. */
  #typeOf(folder: string): string | undefined {
    if (basename(folder) === 'node_modules' || dirname(folder) === folder) return undefined;
    const manifest = join(folder, 'package.json');
    if (stampOf(manifest) === 'missing') return this.#typeOf(dirname(folder));
    this.#stamp(manifest);
    this.#stamp(join(folder, 'node_modules'));
    return (JSON.parse(readFileSync(manifest, 'utf8')) as { type?: string }).type;
  }

  #stamp(file: string): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file));
  }
}

function asCommonJs(text: string): string {
  return transformSync(text, { format: 'cjs', define: { 'import.meta': metaName }, banner: '"use strict";' }).code;
}

await writeFileAtomic(process.argv[2] ?? '', serialize(new Packer(new Map()).pack()));
process.exit(0);
