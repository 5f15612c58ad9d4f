import { existsSync, realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../../common/errors.js';
import { writeFileAtomic } from '../../common/files.js';
import { describeLeftAlone } from '../instrument/clients.js';
import { instrument } from '../instrument/instrument.js';

export async function run(apk: string, options: { out?: string; force?: boolean; keystore?: string }): Promise<number> {
  const { out = `${basename(apk).replace(/\.apk$/i, '')}-backcourt.apk`, force = false, keystore } = options;
  if (existsSync(out)) {
    if (existsSync(apk) && realpathSync(out) === realpathSync(apk)) {
      throw new InputError(`${out}: that is the input, which is never changed. Give another --out.`);
    }
    if (!force) throw new InputError(`${out}: it exists. Add --force to replace it, or give another --out.`);
  }
  const app = await instrument(apk, { keystore, onProgress: console.error });
  await writeFileAtomic(out, await readFile(app.apk), { overwrite: force });
  for (const line of describeLeftAlone(apk, app.clients)) console.error(line);
  console.error('This copy sends all its traffic to a test server and trusts that server. Never ship it.');
  console.log(out);
  return 0;
}
