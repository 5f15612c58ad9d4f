import assert from 'node:assert/strict';
import { join } from 'node:path';
import { packageRoot } from '../../common/paths.js';
import { Project } from './cli.js';

const config = join(packageRoot, 'test', 'okhttp-specs', 'wdio.conf.js');
const behaviours = Array.from({ length: 18 }, (_, index) => `O${index + 1}`);

interface Variant {
  /** Of an app which has the lab alone. */
  version?: string;
  device?: string;
  http2?: boolean;
}

/** Runs the OkHttp cookbook as a user would. */
export async function passesCookbook(apk: string, { version, device, http2 }: Variant = {}) {
  const project = new Project({}, { OKHTTP: version });
  const flags = ['--config', config, '--app', apk, '--results', 'backcourt-results'];
  if (device) flags.push('--device', device);
  if (http2) flags.push('--http2');
  const { code, output } = await project.backcourt('test', ...flags).ended;
  assert.equal(code, 0, output);

  const tests = project.junit();
  assert.deepEqual(
    tests.filter(({ failure, skipped }) => failure ?? skipped),
    [],
  );
  const covered = new Set(tests.flatMap(({ name }) => name.match(/\bO\d+\b/g) ?? []));
  assert.deepEqual([...covered].sort(), behaviours.sort());
  assert.equal(
    tests.some(({ name }) => name.includes('Coil')),
    version === undefined,
  );
  console.log(`      ${tests.length} specs passed`);
}
