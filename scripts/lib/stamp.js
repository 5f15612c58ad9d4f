import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { root } from './process.js';

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Remembers in `file` the content of the `inputs` (files or folders) from which something was last built. */
export function stamp(file, inputs) {
  const hash = createHash('sha256');
  for (const input of inputs.flatMap(filesUnder)) hash.update(`${relative(root, input)}\0`).update(readFileSync(input));
  const digest = hash.digest('hex');
  return {
    isCurrent: existsSync(file) && readFileSync(file, 'utf8') === digest,
    save() {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, digest);
    },
  };
}
