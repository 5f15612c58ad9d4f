import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** The data in a report: its index, and then the view of each test. */
export function readReport(file: string) {
  const blocks = readFileSync(file, 'utf8').matchAll(/<script type="application\/gzip">([^<]*)/g);
  const [index, ...views] = [...blocks].map(([, packed]) =>
    JSON.parse(gunzipSync(Buffer.from(packed, 'base64')).toString()),
  );
  return { ...index, views };
}
