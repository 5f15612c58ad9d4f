// Node's module hooks, by which an `import` of a packed ES module gets the pack's instance and not a second one.
import Module, { type LoadFnOutput } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Pack } from './pack.js';

/** By file. */
type ExportNames = Map<string, string[]>;

let exportNames: ExportNames;

export function serveImport(modules: Pack['modules']): void {
  const data: ExportNames = new Map();
  for (const [file, { exportNames }] of modules) if (exportNames) data.set(file, exportNames);
  if (!hasSoundSyncHooks()) return Module.register(import.meta.url, { data });
  initialize(data);
  (Module as unknown as { registerHooks(hooks: object): void }).registerHooks({ load });
}

/** From these versions on tsx uses them too, so that no thread is started for hooks. */
function hasSoundSyncHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
  const firstPatch = { 22: 22_003, 24: 11_001, 25: 1_000 }[major];
  return firstPatch === undefined ? major > 25 : minor * 1000 + patch >= firstPatch;
}

export function initialize(data: ExportNames): void {
  exportNames = data;
}

export function load<Context, Output>(
  url: string,
  context: Context,
  next: (url: string, context: Context) => Output,
): Output | LoadFnOutput {
  // A query asks for an instance of its own.
  const file = /^file:[^?#]*$/.test(url) ? fileURLToPath(url) : '';
  const names = exportNames.get(file)?.map((name) => JSON.stringify(name));
  if (!names) return next(url, context);
  const source = `
    import { createRequire } from 'node:module';
    const packed = createRequire(import.meta.url)(${JSON.stringify(file)});
    ${names.map((name, n) => `const _${n} = packed[${name}]; export { _${n} as ${name} };`).join('\n')}`;
  return { format: 'module', source, shortCircuit: true };
}
