import { join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { execaNode } from 'execa';
import { cacheDir, digest } from '../../../common/cache-dir.js';
import { isSound, writeChecksums } from '../../../common/cache/checksums.js';
import { markInUse } from '../../../common/cache/prune.js';
import { built, packageRoot } from '../../../common/paths.js';
import { ownNodeOptions } from './node-options.js';
import { readPack, stampOf } from './pack.js';

/** The file of a pack that is true to the installed modules. It is made if there is none, which takes a few seconds. */
export async function ensurePack(): Promise<string> {
  const folder = join(cacheDir(), 'workers', digest(packageRoot, process.version, String(cachedDataVersionTag())));
  const [file, checksums] = [join(folder, 'modules.pack'), join(folder, 'checksums')];
  markInUse(folder);
  if ((await isSound(checksums)) && isCurrent(file)) return file;
  const env = { NODE_OPTIONS: ownNodeOptions(process.env).join(' ') };
  await execaNode(built('harness/wdio/workers/packer.js'), [file], { env, nodeOptions: [] });
  await writeChecksums(checksums, [file]);
  return file;
}

function isCurrent(file: string): boolean {
  return [...readPack(file).stamps].every(([source, stamp]) => stampOf(source) === stamp);
}
