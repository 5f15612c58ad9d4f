// Imports a HAR file of 20 MB and one of 200 MB, and prints how time and peak memory grow. Build first.
//   node bench/formats/har-scale.js
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const cli = fileURLToPath(new URL('../../bin/backcourt.js', import.meta.url));
const reportUsage = 'process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))';
const scratch = mkdtempSync(join(tmpdir(), 'backcourt-har-'));

/** About 40 kB, every one with its own URL and body. */
function entry(id) {
  const headers = Array.from({ length: 12 }, (_, index) => ({ name: `X-Header-${index}`, value: `value ${id}` }));
  const text = JSON.stringify(Array.from({ length: 400 }, (_, index) => ({ id, index, title: 'word '.repeat(12) })));
  return JSON.stringify({
    startedDateTime: new Date(id * 1000).toISOString(),
    request: { method: 'GET', url: `https://api.example.test/posts/${id}?page=1`, headers },
    response: { status: 200, headers, content: { mimeType: 'application/json', text } },
  });
}

function measure(entries) {
  const file = join(scratch, `${entries}.har`);
  for (let id = 0; id < entries; id++) appendFileSync(file, (id === 0 ? '{"log":{"entries":[' : ',\n') + entry(id));
  appendFileSync(file, ']}}');
  const args = ['--import', `data:text/javascript,${reportUsage}`, cli, 'import', file, '--out', `${file}.out`];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout.trim().split('\n').at(-1));
  return { fileMB: statSync(file).size / 1e6, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMB: maxRSS / 1e3 };
}

try {
  const [usual, large] = [500, 5000].map(measure);
  const row = (value) => Object.fromEntries(Object.keys(usual).map((key) => [key, Number(value(key).toFixed(1))]));
  console.table({
    usual: row((key) => usual[key]),
    large: row((key) => large[key]),
    growth: row((key) => large[key] / usual[key]),
  });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
