import { existsSync, realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../../common/errors.js';
import { writeFileAtomic } from '../../common/files.js';
import { clientsJson, describeHooked, describeLeftAlone } from '../instrument/clients.js';
import { instrument } from '../instrument/instrument.js';

interface Options {
  out?: string;
  force?: boolean;
  keystore?: string;
  mapping?: string;
  json?: boolean;
}

export async function run(apk: string, options: Options): Promise<number> {
  const { out = `${basename(apk).replace(/\.apk$/i, '')}-backcourt.apk`, force = false, keystore, mapping } = options;
  if (existsSync(out)) {
    if (existsSync(apk) && realpathSync(out) === realpathSync(apk)) {
      throw new InputError(`${out}: that is the input, which is never changed. Give another --out.`);
    }
    if (!force) throw new InputError(`${out}: it exists. Add --force to replace it, or give another --out.`);
  }
  const app = await instrument(apk, { keystore, mapping, onProgress: console.error });
  await writeFileAtomic(out, await readFile(app.apk), { overwrite: force });
  console.error(describeHooked(apk, app.clients));
  for (const line of describeLeftAlone(apk, app.clients)) console.error(line);
  console.error('This copy sends all its traffic to a test server and trusts that server. Never ship it.');
  console.log(options.json ? JSON.stringify({ v: 1, out, clients: clientsJson(app.clients) }, null, 2) : out);
  return 0;
}
