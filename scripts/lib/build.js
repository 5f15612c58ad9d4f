import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildAndroid, listLicences, staleModules } from './android.js';
import { installDependencies } from './dependencies.js';
import { root, runNode } from './process.js';
import { checkToolchain } from './toolchain.js';

export const TSC = 'node_modules/typescript/bin/tsc';

/** Takes a fresh clone to a runnable one, and skips whatever is already done. */
export async function buildToRun() {
  // First, so that nobody waits for an install only to be told that the JDK is missing.
  if (staleModules().length > 0) await checkToolchain();
  await installDependencies();
  await runNode('scripts/build-js.js');
  await buildAndroid();
}

/** Builds all that the npm package ships, with nothing left over from sources that are gone. */
export async function buildToShip() {
  for (const folder of ['common', 'server', 'harness'])
    rmSync(join(root, 'dist', folder), { recursive: true, force: true });
  await buildToRun();
  await listLicences();
  await runNode(TSC, '--emitDeclarationOnly', '--noCheck', '--incremental', 'false');
}
