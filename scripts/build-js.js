// Strips types file by file, which takes a fraction of a second. Type checking is `npm run typecheck`.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');
const files = ['common', 'server', 'harness'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && basename(entry.parentPath) !== 'browser')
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

// A page is one file, so what is in the browser/ folders is bundled, for common/page/document.ts to inline.
const pages = { dashboard: 'server/dashboard', report: 'harness/report', open: 'harness/open' };
// The libraries' code has no notices of its own, and their licences ask for one in every copy.
const licences = ['preact', '@tanstack/virtual-core'].map(
  (name) => `/*! ${name}\n${readFileSync(join(root, 'node_modules', name, 'LICENSE'), 'utf8')}*/\n`,
);
await build({
  entryPoints: Object.entries(pages).map(([out, folder]) => ({ out, in: join(root, folder, 'browser', 'main.tsx') })),
  outdir: join(root, 'dist', 'pages'),
  tsconfig: join(root, 'tsconfig.browser.json'),
  banner: { js: licences.join('') },
  bundle: true,
  minify: true,
  target: 'es2023',
  logLevel: 'warning',
});
