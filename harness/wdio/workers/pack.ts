// A pack holds the modules that every worker loads: resolved, as CommonJS, and with V8's compiled code. Node would
// otherwise spend seconds on them for each spec file, most of it in tsx's loader and in finding and parsing files.
import { readFileSync, statSync } from 'node:fs';
import { deserialize } from 'node:v8';

export interface PackedModule {
  code: Buffer;
  /** Absent if the module calls `import()`, which works only in what Node has compiled itself. */
  compiled?: Buffer;
  /** The files that its specifiers stand for. Node resolves any other. */
  links: Record<string, string>;
  /** Present for an ES module. */
  exportNames?: string[];
  /** Present if an import of it is put off until one of these names is used. */
  deferredNames?: string[];
}

export interface Pack {
  /** By file. */
  modules: Map<string, PackedModule>;
  /** Those that a worker loads as it starts. */
  starters: string[];
  /** Those that it loads if it has to wait, since it may need them. The rest are loaded when they are asked for. */
  others: string[];
  /** By file: the state of everything that went into the pack. */
  stamps: Map<string, string>;
}

export const readPack = (file: string): Pack => deserialize(readFileSync(file)) as Pack;

export function stampOf(file: string): string {
  const state = statSync(file, { throwIfNoEntry: false });
  return state ? `${state.ino} ${state.size} ${state.mtimeMs}` : 'missing';
}
