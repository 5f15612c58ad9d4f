import type { DeviceOptions } from '../options.js';
import { onStage } from '../stage.js';
import { runChecks, type Check } from './checks.js';

function describe({ name, state, detail, fix }: Check): string {
  return `${{ ok: 'ok  ', note: 'note', failed: 'FAIL' }[state]}  ${name.padEnd(15)} ${detail}${fix ? `\n${' '.repeat(22)}Fix: ${fix}` : ''}`;
}

export async function run(apk: string | undefined, options: DeviceOptions & { json?: boolean }): Promise<number> {
  const checks: Check[] = [];
  for await (const check of runChecks({
    apk,
    devices: options.device ?? [],
    stage: (app, work) => onStage(app, options, work),
  })) {
    checks.push(check);
    if (!options.json) console.log(describe(check));
  }
  if (options.json) console.log(JSON.stringify({ v: 1, checks }, null, 2));
  return checks.some(({ state }) => state === 'failed') ? 3 : 0;
}
