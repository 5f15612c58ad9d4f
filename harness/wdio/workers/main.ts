// A worker's process. It loads the pack and waits, with nothing of the user's read, until it is told to be a worker.
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { serveImport } from './hooks.js';
import { Loader } from './loader.js';
import { readPack } from './pack.js';

/** What was not known when the process started. */
export interface Assignment {
  env: NodeJS.ProcessEnv;
}

// A launcher that was killed says nothing else.
process.once('disconnect', () => process.exit(1));

// That leaves the arguments that WebdriverIO would have given.
const [, packFile = ''] = process.argv.splice(1, 2);
const { modules, starters, others } = readPack(packFile);
serveImport(modules);
const loader = new Loader(modules);
loader.serveRequire();
for (const file of starters) loader.load(file);
// WebdriverIO and the harness import them again, which takes a trip through the hooks the first time.
await Promise.all(starters.map((file) => import(pathToFileURL(file).href)));

let isAssigned = false;
const assignment = once(process, 'message').finally(() => (isAssigned = true)) as Promise<[Assignment]>;
for (const file of others) {
  // A message that is there is read in the first turn of the loop, and handled in the second.
  await setImmediate().then(() => setImmediate());
  if (!isAssigned) loader.load(file);
}

const [{ env }] = await assignment;
Object.assign(process.env, env);
await import(pathToFileURL(process.argv[1] ?? '').href);
