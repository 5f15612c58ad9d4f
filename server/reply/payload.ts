import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import { isInside } from '../../common/files.js';

/** Where payload names are looked up, and the folder that they may not leave. */
export interface PayloadFolder {
  base: string;
  root: string;
}

export interface PayloadFile {
  path: string;
  sizeBytes: number;
}

/** Looks in each folder, then in its `payloads/`. Links are followed before the check, so none leads outside. */
export function findPayload(name: string, folders: readonly PayloadFolder[]): PayloadFile {
  const outside = (root: string): InputError =>
    new InputError(`The payload file ${JSON.stringify(name)} is outside ${root}. Move it into that folder.`);
  const portable = name.replaceAll('\\', '/');
  for (const { base, root } of name.includes('\0') ? [] : folders) {
    if (!isInside(root, resolve(base, portable))) throw outside(root);
    for (const candidate of [resolve(base, portable), resolve(base, 'payloads', portable)]) {
      const sizeBytes = sizeOfFile(candidate);
      if (sizeBytes === undefined) continue;
      const path = realpathSync(candidate);
      if (!isInside(realpathSync(root), path)) throw outside(root);
      return { path, sizeBytes };
    }
  }
  const places = folders.map((folder) => folder.base).join(' or ');
  throw new InputError(
    `The payload file ${JSON.stringify(name)} ` +
      (places ? `is not in ${places}.` : 'has no folder to be in. Start the server with payloadDir or fixtures.'),
  );
}

function sizeOfFile(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}
