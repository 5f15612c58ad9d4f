import Module, { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type * as Resolver from 'import-meta-resolve';
import type { PackedModule } from './pack.js';

/** What Node's own loader and tsx use of a module, beyond its types. */
type Loadable = Module & { load(file: string): void; _compile(code: string, file: string, format: string): unknown };
const internals = Module as unknown as { _nodeModulePaths(folder: string): string[] };

const require = createRequire(import.meta.url);

/** The name under which a converted ES module finds `import.meta`. */
export const metaName = '__importMeta';

const wrapped = (code: string): string =>
  `(function (exports, require, module, __filename, __dirname, ${metaName}) {${code}\n})`;

/**
 * Runs packed modules in the place of their files. Each keeps its file's name and its entry in `require.cache`, so that
 * stacks name it, and so that code from outside the pack gets the same instance.
 */
export class Loader {
  readonly #begun = new WeakSet<Module>();

  constructor(protected readonly modules: Map<string, PackedModule>) {}

  /** From now on `require` takes a packed module from the pack. hooks.ts does the same for `import`. */
  serveRequire(): void {
    const prototype = Module.prototype as Loadable;
    const loadFile = Reflect.get(prototype, 'load');
    const run = (module: Loadable, file: string): void =>
      this.modules.has(file) ? this.#run(module, file) : loadFile.call(module, file);
    prototype.load = function (file) {
      run(this, file);
    };
  }

  load(file: string, parent?: Module): unknown {
    // Node makes an empty entry as soon as it finds an `import` of the file.
    const module = (require.cache[file] ??= new Module(file, parent)) as Loadable;
    if (module.loaded || this.#begun.has(module)) return module.exports;
    try {
      this.#run(module, file);
    } catch (error) {
      delete require.cache[file];
      throw error;
    }
    return module.exports;
  }

  protected linkOf(specifier: string, from: string): string | undefined {
    const { links } = this.modules.get(from) as PackedModule;
    return Object.hasOwn(links, specifier) ? links[specifier] : undefined;
  }

  /** Undefined leaves it to Node. */
  protected compile(file: string, source: string): Script | undefined {
    const cachedData = this.modules.get(file)?.compiled;
    return cachedData && new Script(source, { filename: file, cachedData });
  }

  #run(module: Loadable, file: string): void {
    const { code, exportNames } = this.modules.get(file) as PackedModule;
    this.#begun.add(module);
    Object.assign(module, { filename: file, paths: internals._nodeModulePaths(dirname(file)) });
    const source = wrapped(code.toString());
    const body: unknown =
      this.compile(file, source)?.runInThisContext() ?? module._compile(`return ${source}`, file, 'commonjs');
    const given = [this.#requireOf(module, !!exportNames), module, file, dirname(file), exportNames && metaOf(file)];
    (body as (...args: unknown[]) => void).call(module.exports, module.exports, ...given);
    module.loaded = true;
  }

  #requireOf(module: Module, isImport: boolean): NodeJS.Require {
    const usual = createRequire(module.filename);
    return Object.assign((specifier: string): unknown => {
      if (isBuiltin(specifier)) return process.getBuiltinModule(specifier);
      const file = this.linkOf(specifier, module.filename);
      const packed = file === undefined ? undefined : this.modules.get(file);
      const get = (): unknown => {
        const exports = file && packed ? this.load(file, module) : (usual(file ?? specifier) as unknown);
        return isImport && !packed?.exportNames ? asImported(exports) : exports;
      };
      return isImport && packed?.deferredNames ? deferred(packed.deferredNames, get) : get();
    }, usual);
  }
}

/** To Node, a CommonJS module's default export is all that it exports, even if it says that it was an ES module. */
function asImported(exports: unknown): unknown {
  if (!(exports as { __esModule?: boolean } | undefined)?.__esModule) return exports;
  const descriptors = Object.getOwnPropertyDescriptors(exports);
  return Object.defineProperties({}, { ...descriptors, default: { value: exports, enumerable: true } });
}

function deferred(names: string[], get: () => unknown): object {
  const valueOf = (name: string): unknown => {
    const exports = get() as Record<string, unknown>;
    return name === 'default' && !exports.__esModule ? exports : exports[name];
  };
  const namespace = { __esModule: true };
  for (const name of names.filter((name) => name !== '__esModule'))
    Object.defineProperty(namespace, name, { enumerable: true, get: () => valueOf(name) });
  return namespace;
}

function metaOf(filename: string): Omit<ImportMeta, 'main'> {
  const url = pathToFileURL(filename).href;
  const resolve = (specifier: string): string =>
    (require('import-meta-resolve') as typeof Resolver).resolve(specifier, url);
  return { url, filename, dirname: dirname(filename), resolve };
}
