// Strips types file by file, which takes a fraction of a second. Type checking is `npm run typecheck`.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');
const files = ['server', 'harness'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name)),
);

await build({
  entryPoints: files.filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts')),
  outbase: root,
  outdir: join(root, 'dist'),
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
for (const asset of files.filter((file) => !file.endsWith('.ts'))) {
  cpSync(asset, join(root, 'dist', asset.slice(root.length)));
}
