import { sample } from '../../../common/paths.js';
import type { DeviceOptions } from '../options.js';
import { runChecks, type Check } from './checks.js';
import { describeConformance } from './conformance/bug-report.js';
import { checkConformanceOptions, runConformance } from './conformance/run.js';

const marks = { ok: 'ok  ', note: 'note', failed: 'FAIL' };

function describe({ name, state, detail, fix }: Check): string {
  const line = `${marks[state]}  ${name.padEnd(15)} ${detail}`;
  return fix ? `${line}\n${' '.repeat(22)}Fix: ${fix}` : line;
}

interface Options extends DeviceOptions {
  json?: boolean;
  conformance?: boolean;
}

export async function run(apk: string | undefined, options: Options): Promise<number> {
  if (options.conformance) checkConformanceOptions(apk, options);
  const checks: Check[] = [];
  for await (const check of runChecks(apk ?? sample.apk, options)) {
    checks.push(check);
    if (!options.json) console.log(describe(check));
  }
  const isReady = checks.every(({ state }) => state !== 'failed');
  const conformance = options.conformance && isReady ? await runConformance(options) : undefined;
  if (options.json) console.log(JSON.stringify({ v: 1, checks, conformance }, null, 2));
  else if (conformance) console.log(`\n${describeConformance(conformance)}`);
  else if (options.conformance) console.log('The devices were not compared, because of the failure above.');
  if (!isReady) return 3;
  return conformance?.differences.length ? 1 : 0;
}
