import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { StoredTest } from '../../harness/report/results/format.js';

/** The data in a report: its index, and then the view of each test. */
export function readReport(file: string) {
  const blocks = readFileSync(file, 'utf8').matchAll(/<script type="application\/gzip">([^<]*)/g);
  const [index, ...views] = [...blocks].map(([, packed]) =>
    JSON.parse(gunzipSync(Buffer.from(packed, 'base64')).toString()),
  );
  return { ...index, views };
}

/** The results in a folder, in the order in which they were saved. */
export function savedTests(results: string): StoredTest[] {
  const folder = join(results, 'timelines');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.json'))
    .sort()
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')))
    .filter(({ title }) => title);
}
