// `npm run save:traces [-- CLIENT...]` replaces the saved traces with those from the probe as it is built now.
import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import { sources, takeTraces } from './real-traces.js';

const clients = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sources);
for (const client of clients) {
  const source = sources[client as keyof typeof sources];
  assert.ok(source, `There are no traces of "${client}". Name any of: ${Object.keys(sources).join(', ')}.`);
  const taken = await takeTraces(source);
  rmSync(source.folder, { recursive: true, force: true });
  cpSync(taken, source.folder, { recursive: true });
}
