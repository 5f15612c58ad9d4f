import { sample } from '../../../common/paths.js';
import type { DeviceOptions } from '../options.js';
import { runChecks, type Check } from './checks.js';

const marks = { ok: 'ok  ', note: 'note', failed: 'FAIL' };

function describe({ name, state, detail, fix }: Check): string {
  const line = `${marks[state]}  ${name.padEnd(15)} ${detail}`;
  return fix ? `${line}\n${' '.repeat(22)}Fix: ${fix}` : line;
}

export async function run(apk: string | undefined, options: DeviceOptions & { json?: boolean }): Promise<number> {
  const checks: Check[] = [];
  for await (const check of runChecks(apk ?? sample.apk, options)) {
    checks.push(check);
    if (!options.json) console.log(describe(check));
  }
  if (options.json) console.log(JSON.stringify({ v: 1, checks }, null, 2));
  return checks.some(({ state }) => state === 'failed') ? 3 : 0;
}
