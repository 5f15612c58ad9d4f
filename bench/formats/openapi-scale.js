// Loads descriptions of 1 MB and 10 MB as a server does at its start, and prints how time and peak memory grow.
// No operation has an example or shares its schema, so every body is made and validated. Build first.
//   node bench/formats/openapi-scale.js
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dump } from 'js-yaml';

const entry = new URL('../../dist/server/index.js', import.meta.url);
const program = `
  const server = await (await import('${entry}')).startServer({ fixtures: process.argv.slice(1) });
  console.log(JSON.stringify(process.resourceUsage()));
  await server.stop();`;
const scratch = mkdtempSync(join(tmpdir(), 'backcourt-openapi-'));
const kinds = [{ type: 'string' }, { type: 'integer', minimum: 1 }, { type: 'string', format: 'date-time' }];

/** About 5 kB for each operation, with a schema of 20 properties that refers to two others. */
function description(operations) {
  const ref = (id) => ({ $ref: `#/components/schemas/Item${id}` });
  const [paths, schemas] = [{}, {}];
  for (let id = 0; id < operations; id++) {
    const field = (_, index) => [`field${index}`, { ...kinds[index % 3], description: 'word '.repeat(20) }];
    const links = { owner: ref(id % 10), related: { type: 'array', items: ref(id >> 1) } };
    const properties = { ...Object.fromEntries(Array.from({ length: 20 }, field)), ...links };
    schemas[`Item${id}`] = { type: 'object', required: ['field0'], properties };
    const parameters = [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }];
    const responses = { 200: { description: 'Found', content: { 'application/json': { schema: ref(id) } } } };
    paths[`/items${id}/{id}`] = { get: { parameters, responses } };
  }
  return { openapi: '3.0.3', info: { title: 'Items', version: '1' }, paths, components: { schemas } };
}

function measure(name, text) {
  const file = join(scratch, name);
  writeFileSync(file, text);
  const args = ['--input-type=module', '--eval', program, file];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout);
  return { fileMB: statSync(file).size / 1e6, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMB: maxRSS / 1e3 };
}

try {
  const rows = {};
  for (const [syntax, write] of Object.entries({ json: (value) => JSON.stringify(value, null, 2), yaml: dump })) {
    const [usual, large] = [180, 1800].map((count) => measure(`${count}.${syntax}`, write(description(count))));
    const row = (value) => Object.fromEntries(Object.keys(usual).map((key) => [key, Number(value(key).toFixed(1))]));
    rows[`${syntax}, usual`] = row((key) => usual[key]);
    rows[`${syntax}, large`] = row((key) => large[key]);
    rows[`${syntax}, growth`] = row((key) => large[key] / usual[key]);
  }
  console.table(rows);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
