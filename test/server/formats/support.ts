import { join } from 'node:path';
import { loadFixtures } from '../../../server/fixtures/load.js';
import { importFixtures, type ImportOptions } from '../../../server/formats/native/import.js';
import { folderWith } from '../support.js';

/** Imports a folder, and gives the new one. */
export async function imported(source: string, options: Partial<ImportOptions> = {}) {
  const out = options.out ?? join(folderWith({}), 'fixtures');
  const { fixtures } = await loadFixtures([source], 'base');
  await importFixtures(
    fixtures.map(({ fixture }) => fixture),
    { ...options, out },
    () => {},
  );
  return out;
}

/** A folder as it is, and after an import. Both must answer the same. */
export const forms = { 'as it is': async (folder: string) => folder, imported };

/** Each problem as `LINE severity: message`. */
export async function problemsIn(name: string, content: string | Buffer) {
  const { problems } = await loadFixtures([join(folderWith({ [name]: content }), name)], 'base');
  return problems.map(({ line, severity, message }) => `${line} ${severity}: ${message}`).join('\n');
}
